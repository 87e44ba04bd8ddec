namespace EdaGrpc.Formats;

/// <summary>A file cannot be read or written. The message names the file, the place in it and the cause.</summary>
public sealed class ProblemFormatException(string message, Exception? innerException = null)
    : Exception(message, innerException);
