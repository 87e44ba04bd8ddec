using EdaGrpc.Engine.Search;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies.Plugins;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Strategies.Tests;

/// <summary>Runs strategies through the real solver, with cp-sat loaded from its plug-in folder.</summary>
internal static class Searches
{
    public static readonly Objective[][] ObjectiveSets =
    [
        [Objective.Makespan], [Objective.Cost], [Objective.TotalDelay], [Objective.Makespan, Objective.Cost], [Objective.Cost, Objective.TotalDelay],
        [Objective.TotalDelay, Objective.Makespan], [Objective.Makespan, Objective.Cost, Objective.TotalDelay],
    ];

    public static string CpSatFolder { get; } = Path.Combine(TestEnvironment.RepositoryRoot, "artifacts", "plugins", "cp-sat");

    private static IStrategy[] Strategies { get; } = [.. BuiltInStrategies.All, .. StrategyPlugins.Load(CpSatFolder)];

    public static Solver AllStrategies { get; } = new(Strategies);

    public static IStrategy StrategyNamed(string name) => Strategies.Single(strategy => strategy.Info.Name == name);

    /// <summary>From <c>strategy option=value ...</c>. The time limit is only a guard against a search that never ends.</summary>
    public static SolveOptions OptionsOf(string run, long? schedules = null, int threads = 1, params Objective[] objectives)
    {
        var words = run.Split(' ');
        var options = new SolveOptions { Strategy = words[0], Seed = 1, Threads = threads, Objectives = { objectives }, TimeLimit = new Duration { Seconds = 120 } };
        options.StrategyOptions.Add(words.Skip(1).Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]));
        if (schedules is { } count)
        {
            options.MaxSchedules = count;
        }

        return options;
    }

    public static SolveResult Solve(Problem problem, SolveOptions options, params IEnumerable<Plan> startingPlans) =>
        AllStrategies.Solve(new SolveRequest { Problem = problem, Options = options, StartingPlans = { startingPlans } }, TestContext.Current.CancellationToken);

    /// <summary>Gives a test the context that a strategy gets.</summary>
    /// <returns>False if the problem was proven infeasible first.</returns>
    public static bool WithContext(Problem problem, Action<SearchContext> search) =>
        new Solver([new Probe(search)]).Solve(new SolveRequest { Problem = problem, Options = OptionsOf("probe") }).Status != SolveStatus.Infeasible;

    public static bool Covers(Plan plan, Plan other, IEnumerable<Objective> objectives) => objectives.All(objective => objective switch
    {
        Objective.Makespan => plan.Makespan <= other.Makespan,
        Objective.Cost => plan.Cost <= other.Cost,
        _ => plan.TotalDelay <= other.TotalDelay,
    });

    private sealed class Probe(Action<SearchContext> search) : IStrategy
    {
        public StrategyInfo Info { get; } = new() { Name = "probe", Features = { System.Enum.GetValues<Feature>() }, DefaultPopulation = 20 };

        public void Search(SearchContext context) => search(context);
    }
}
