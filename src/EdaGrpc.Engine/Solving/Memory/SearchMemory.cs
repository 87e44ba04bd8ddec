using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Simplifying;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>
/// Estimates the most that a search holds at once, beside its request. The constants are rounded up from the heaps that
/// the load benchmark <c>estimates</c> measures; run it after changing what the engine or a strategy keeps.
/// </summary>
internal static class SearchMemory
{
    // The compiled problem and the checker's index, which all threads share.
    private const long SharedPerActivity = 600, SharedPerMode = 300, SharedPerUse = 40, SharedPerLink = 150;
    private const long SharedPerResource = 1_500, SharedPerPlace = 60;

    // With cycles, the links are kept twice, and each cycle has a table of distances while they are small enough.
    private const long CyclesPerLink = 48, PerDistance = 24, LargestCycleBytes = 6 << 20, CyclesPerActivity = 1_400;

    // The solver's table of travel times, and the checker's.
    private const long PerPairOfLocations = 2 * 4;

    // A thread's stack, decoder and model.
    private const long PerThread = 1 << 20, ThreadPerActivity = 500, ThreadPerMode = 100;

    // A profile holds blocks of periods, or else steps. A decoder keeps snapshots of it.
    private const long MostBlockBytesPerActivity = 4_096, StepBytes = 16, StepsPerResourceBytes = 150;
    private const long MostSnapshots = 16, MostSnapshotBytes = 16 << 20;

    // An order, modes, waits, starts and finishes; parents and children are kept together.
    private const long CandidatePerActivity = 2 * 20, CandidatePerPlace = 2 * 4;

    // The search keeps more plans than it returns.
    private const long KeptPlanPerActivity = 8, KeptPlans = 200;

    // A planned activity as an object with its dates, and again as it is sent or saved.
    private const long PlannedActivityBytes = 450, ChangeBytes = 200, RiskBytes = 60, CopiesOfAnId = 3;

    /// <param name="problem">With its efforts spelled out as modes.</param>
    public static long OfCompiling(Problem problem) => Shared(problem, new ProblemSize(problem));

    /// <summary>One plan as it is checked and sent, and the problem as it is compiled for its risk.</summary>
    public static long OfComparing(Problem problem, bool hasRisk) =>
        ((PlannedActivityBytes + ChangeBytes) * problem.Activities.Count)
        + (hasRisk ? (SharedPerActivity + SharedPerMode + ThreadPerActivity) * problem.Activities.Count : 0)
        + (hasRisk ? SharedPerLink * problem.Links.Count : 0);

    /// <summary>Without what the strategy keeps of its own.</summary>
    /// <param name="problem">With its efforts spelled out as modes.</param>
    /// <param name="options">With every default filled in.</param>
    public static long Of(Problem problem, SolveOptions options)
    {
        var size = new ProblemSize(problem);
        var shared = Shared(problem, size);

        var blocks = Math.Min(size.Horizon * problem.Resources.Count, MostBlockBytesPerActivity * size.Activities);
        var steps = (StepBytes * (size.Uses + size.Windows)) + (StepsPerResourceBytes * problem.Resources.Count);
        var profile = Math.Max(blocks, steps);
        var thread = PerThread + (ThreadPerActivity * size.Activities) + (ThreadPerMode * size.Modes)
            + profile + Math.Clamp(MostSnapshotBytes, profile, MostSnapshots * profile);

        var candidate = (CandidatePerActivity * size.Activities) + (CandidatePerPlace * size.Places);
        var population = options.Population * candidate;

        var hasFront = options.Objectives.Count > 1;
        var kept = (hasFront ? KeptPlans : 1) * KeptPlanPerActivity * (size.Activities + size.Places);
        var perActivity = PlannedActivityBytes
            + (problem.Baseline is null ? 0 : ChangeBytes)
            + (options.Risk is null ? 0 : RiskBytes);
        var plan = (perActivity * (size.Activities + problem.Summaries.Count)) + (CopiesOfAnId * size.IdLength);
        var plans = (hasFront ? options.MaxFrontSize : 1) * plan;

        // A simplified problem is written and compiled beside the real one, and its workers have decoders of their own.
        var decoders = options.Threads * (thread - PerThread);
        var simplified = SimplifiedProblem.MayBeMadeOf(problem) ? (2 * shared) + decoders : 0;

        // Each selection of options is compiled and searched on its own, and some are kept to build their plans.
        var searches = hasFront ? AlternativeSearch.MostKeptSearches(size.Activities) : 1;
        var selections = problem.HasAlternatives() ? (1 + Math.Min(searches, KeptPlans)) * (shared + decoders) : 0;
        return shared + profile + (options.Threads * thread) + population + kept + plans + simplified + selections;
    }

    private static long Shared(Problem problem, ProblemSize size) =>
        (SharedPerActivity * size.Activities) + (SharedPerMode * size.Modes)
        + (SharedPerUse * size.Uses) + (SharedPerLink * problem.Links.Count)
        + (SharedPerResource * problem.Resources.Count) + (SharedPerPlace * size.PlacesOfModes) + size.PoolBytes
        + (MayHaveCycles(problem) ? OfCycles(problem) : 0) + OfTravel(problem);

    /// <summary>A table of all pairs of locations, and one more for each resource with times of its own.</summary>
    private static long OfTravel(Problem problem)
    {
        long locations = problem.Travel.SelectMany(time => new[] { time.From, time.To }).Distinct().Count();
        var tables = problem.Travel.Select(time => time.ResourceId).Append("").Distinct().Count();
        return PerPairOfLocations * locations * locations * tables;
    }

    private static bool MayHaveCycles(Problem problem) =>
        problem.Links.Any(link => link.HasMaxLag || link.Lag < 0 || link.Type > LinkType.FinishStart);

    private static long OfCycles(Problem problem)
    {
        long activities = problem.Activities.Count;
        var distances = Math.Min(
            PerDistance * activities * activities, LargestCycleBytes + (CyclesPerActivity * activities));
        return distances + (CyclesPerLink * problem.Links.Count);
    }
}
