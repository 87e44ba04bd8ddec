namespace EdaGrpc.Cli;

/// <summary>With several files, the highest wins.</summary>
internal enum ExitCode
{
    Success = 0,
    Failure = 1,
    BadInput = 2,
    NoPlan = 3,
}
