using EdaGrpc.V1;

namespace EdaGrpc.Formats;

/// <summary>
/// A file cannot be read or written. The message has a line for each fault, which names the file, the place in it and
/// the cause.
/// </summary>
public sealed class ProblemFormatException : Exception
{
    /// <summary>One fault, whose place is given by the message alone.</summary>
    public ProblemFormatException(string message, Exception? innerException = null)
        : this([new FileFault { Message = message, Cause = message }], innerException)
    {
    }

    internal ProblemFormatException(IReadOnlyList<FileFault> faults, Exception? innerException)
        : base(string.Join('\n', faults.Select(fault => fault.Message)), innerException) =>
        Failure = new ImportFailure { Faults = { faults } };

    /// <summary>The faults one by one, in the file's order, and how a task list's columns were understood.</summary>
    public ImportFailure Failure { get; }
}
