namespace EdaGrpc.Cli;

/// <summary>Ends a command with a sentence for the user.</summary>
internal sealed class CommandException(string message, ExitCode code = ExitCode.BadInput) : Exception(message)
{
    public ExitCode Code { get; } = code;
}
