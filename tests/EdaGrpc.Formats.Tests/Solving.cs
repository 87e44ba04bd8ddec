using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies;

namespace EdaGrpc.Formats.Tests;

/// <summary>Small, repeatable searches.</summary>
internal static class Solving
{
    public static Solver Solver { get; } = new(BuiltInStrategies.All);

    public static SolveResult Solve(Problem problem, int schedules = 200) => Solver.Solve(
        new SolveRequest { Problem = problem, Options = new SolveOptions { Seed = 1, Threads = 1, MaxSchedules = schedules } },
        TestContext.Current.CancellationToken);

    public static Plan Fastest(Problem problem) => Solve(problem).Front[0];

    public static Problem Example(string name) => ProblemReader.ReadFile(ExamplePath(name)).Problem;

    /// <summary>What a plan decides, such as <c>dig/2@3 ana</c>.</summary>
    public static List<string> Decisions(Plan plan) =>
        [.. plan.Activities.Select(planned => $"{planned.Id}/{planned.Mode}@{planned.Start} {string.Join('+', planned.Assignees.Order())}".TrimEnd()).Order()];
}
