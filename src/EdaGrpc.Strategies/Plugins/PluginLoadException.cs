namespace EdaGrpc.Strategies.Plugins;

/// <summary>A plug-in folder could not be loaded. The message names the file and the cause, for the operator.</summary>
public sealed class PluginLoadException(string message, Exception? cause = null) : Exception(message, cause);
