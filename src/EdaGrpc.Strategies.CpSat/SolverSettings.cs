namespace EdaGrpc.Strategies.CpSat;

/// <summary>How CP-SAT is run.</summary>
/// <param name="Workers">Its parallel workers.</param>
/// <param name="PresolvesLightly">
/// For searches of seconds, in which presolving every step would take much of the time. It proves the front of
/// examples/clinic-fit-out.json in less than half of the time.
/// </param>
internal readonly record struct SolverSettings(int Workers, bool PresolvesLightly);
