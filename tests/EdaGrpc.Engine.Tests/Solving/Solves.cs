using EdaGrpc.Engine.Search;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies;

namespace EdaGrpc.Engine.Tests.Solving;

/// <summary>Short ways to state a problem and solve it.</summary>
internal static class Solves
{
    public static Solver BuiltIn { get; } = new(BuiltInStrategies.All);

    public static SolveResult Solve(Problem problem, long schedules = 2000, params Objective[] objectives) =>
        Solve(new SolveRequest { Problem = problem, Options = new() { MaxSchedules = schedules, Seed = 1, Threads = 1, Objectives = { objectives } } });

    public static SolveResult Solve(SolveRequest request) => BuiltIn.Solve(request, TestContext.Current.CancellationToken);

    public static Activity Task(string id, params Mode[] modes) => new() { Id = id, Modes = { modes } };

    public static Mode Mode(int duration, params (string Resource, int Amount)[] demands) =>
        new() { Duration = duration, Demands = { demands.Select(demand => new Demand { ResourceId = demand.Resource, Amount = demand.Amount }) } };

    public static Resource Stock(string id, int size) => new() { Id = id, Kind = ResourceKind.NonRenewable, Capacity = size };

    public static Link Link(string predecessor, string successor) => new() { Predecessor = predecessor, Successor = successor };

    /// <summary>A strategy that does what a test tells it to.</summary>
    public sealed class Scripted(Action<SearchContext> search) : IStrategy
    {
        public StrategyInfo Info { get; } = new() { Name = "scripted" };

        public void Search(SearchContext context) => search(context);
    }
}
