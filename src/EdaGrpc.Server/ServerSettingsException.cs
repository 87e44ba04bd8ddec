namespace EdaGrpc.Server;

/// <summary>
/// A server cannot start with its settings. The message names the variable and never quotes a secret.
/// </summary>
public sealed class ServerSettingsException(string message) : Exception(message);
