using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>What is measured: <c>eda serve</c> with its default settings, searching 100 activities with its default strategy.</summary>
internal static class Subject
{
    private static readonly Problem Problem = SampleProblems.TradeOff(100);

    public static Task<ServerProcess> StartAsync(params string[] variables) =>
        ServerProcess.RunAsync([Path.Combine(AppContext.BaseDirectory, "eda.dll"), "serve"], variables);

    public static SolveRequest Request(TimeSpan time) => new() { Problem = Problem, Options = new() { TimeLimit = time.ToDuration() } };

    /// <summary>Ends a benchmark that hangs.</summary>
    public static CancellationTokenSource Guard(TimeSpan planned) => new(planned + Wait.Longest);
}
