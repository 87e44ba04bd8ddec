using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>
/// The most bytes that the engine's work holds at once, beside the request, so that a host can refuse or queue what
/// would not fit. The estimates err on the high side.
/// </summary>
public static class MemoryEstimate
{
    // An effort becomes a mode for each size of its crew, each a copy of the activity's first mode.
    private const long CrewModeBytes = 500, BytesPerSentByte = 14;
    private const int MostCrewSizes = 64;

    /// <summary>What validating adds to a problem: the modes that its efforts stand for.</summary>
    /// <param name="problem">It need not be valid.</param>
    public static long OfEfforts(Problem problem) => problem.Activities.Sum(OfEffort);

    /// <summary>Set this aside before asking <see cref="OfSearch"/>: to estimate, a strategy may compile.</summary>
    public static long OfCompiling(PreparedSolve search) => SearchMemory.OfCompiling(search.SpelledProblem);

    /// <summary>The whole run: compiling, the threads, the strategy's own memory, and the plans.</summary>
    public static long OfSearch(PreparedSolve search) =>
        SearchMemory.Of(search.SpelledProblem, search.Options)
        + Math.Max(0, search.Strategy.EstimateMemory(search.SentProblem, search.Options));

    /// <summary>A plan's ledger, as objects and again as it is sent.</summary>
    /// <param name="problem">It need not be valid.</param>
    /// <param name="plan">It need not be feasible.</param>
    public static long OfLedger(Problem problem, Plan plan) => LedgerMemory.Of(problem, plan);

    /// <summary>A plan's look-ahead, as objects and again as it is sent.</summary>
    /// <param name="problem">It need not be valid.</param>
    /// <param name="plan">It need not be feasible.</param>
    /// <param name="options">Which weeks.</param>
    public static long OfLookAhead(Problem problem, Plan plan, LookAheadOptions options) =>
        LookAheadMemory.Of(problem, plan, options);

    /// <summary>Both plans as they are checked, and one simulation at a time.</summary>
    /// <param name="request">It need not be valid.</param>
    public static long OfComparison(ComparePlansRequest request) =>
        new[] { request.Problem, request.SecondProblem ?? request.Problem }.OfType<Problem>()
            .Sum(problem => SearchMemory.OfComparing(problem, hasRisk: request.Risk is not null));

    private static long OfEffort(Activity activity)
    {
        if (activity.Effort is not { } effort)
        {
            return 0;
        }

        var sizes = Math.Clamp(1L + effort.MaxCrew - Math.Max(1, effort.MinCrew), 0, MostCrewSizes);
        var copied = activity.Modes.FirstOrDefault()?.CalculateSize() ?? 0;
        return sizes * (CrewModeBytes + (BytesPerSentByte * copied));
    }
}
