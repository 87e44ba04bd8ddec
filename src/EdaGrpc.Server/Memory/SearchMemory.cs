using EdaGrpc.Engine.Search;

namespace EdaGrpc.Server.Memory;

/// <summary>
/// Estimates the most that a search holds at once, beside its request. The constants are rounded up from the heaps that
/// the load benchmark <c>estimates</c> measures; run it after changing what the engine or a strategy keeps.
/// </summary>
internal sealed class SearchMemory(IReadOnlyList<IStrategy> strategies)
{
    public const string Advice =
        "Lower max_front_size, threads or population, choose another strategy, or give the server more memory.";

    // The compiled problem and the checker's index, which all threads share.
    private const long SharedPerActivity = 600, SharedPerMode = 300, SharedPerUse = 40, SharedPerLink = 150;
    private const long SharedPerResource = 1_500, SharedPerPlace = 60;

    // With cycles, the links are kept twice, and each cycle has a table of distances while they are small enough.
    private const long CyclesPerLink = 48, PerDistance = 24, LargestCycleBytes = 6 << 20, CyclesPerActivity = 1_400;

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

    /// <summary>Lease this before asking <see cref="Of"/>: to estimate, a strategy may compile.</summary>
    public static long OfCompiling(Problem problem) => Shared(problem, new ProblemSize(problem));

    /// <param name="problem">A valid problem.</param>
    /// <param name="options">With every default filled in.</param>
    public long Of(Problem problem, SolveOptions options)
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

        var strategy = strategies.First(known => known.Info.Name == options.Strategy).EstimateMemory(problem, options);
        return shared + profile + (options.Threads * thread) + population + kept + plans + Math.Max(0, strategy);
    }

    private static long Shared(Problem problem, ProblemSize size) =>
        (SharedPerActivity * size.Activities) + (SharedPerMode * size.Modes)
        + (SharedPerUse * size.Uses) + (SharedPerLink * problem.Links.Count)
        + (SharedPerResource * problem.Resources.Count) + (SharedPerPlace * size.PlacesOfModes) + size.PoolBytes
        + (MayHaveCycles(problem) ? OfCycles(problem) : 0);

    private static bool MayHaveCycles(Problem problem) =>
        problem.Links.Any(link => link.HasMaxLag || link.Lag < 0 || link.Type > LinkType.FinishStart);

    private static long OfCycles(Problem problem)
    {
        long activities = problem.Activities.Count;
        var distances = Math.Min(
            PerDistance * activities * activities, LargestCycleBytes + (CyclesPerActivity * activities));
        return distances + (CyclesPerLink * problem.Links.Count);
    }

    /// <summary>
    /// The counts that a search's memory follows, with efforts, paces, overtime and repeats as the engine expands them.
    /// </summary>
    private sealed class ProblemSize
    {
        private const int ModesWithOvertime = 5;

        private readonly PoolMemory pools;

        public ProblemSize(Problem problem)
        {
            pools = new(problem);
            Activities = problem.Activities.Count;
            Windows = problem.Resources.SelectMany(resource => resource.Windows)
                .Sum(window => Math.Max(1L, window.Occurrences));
            foreach (var activity in problem.Activities)
            {
                Add(activity, (activity.Overtime ?? problem.Overtime)?.Speedup > 0 ? ModesWithOvertime : 1);
            }
        }

        public long Activities { get; }

        public long Windows { get; }

        public long Modes { get; private set; }

        /// <summary>Demands and places for people, over all modes.</summary>
        public long Uses { get; private set; }

        /// <summary>The places alone.</summary>
        public long PlacesOfModes { get; private set; }

        public long PoolBytes => pools.Bytes;

        /// <summary>The people of each activity's largest team.</summary>
        public long Places { get; private set; }

        /// <summary>The periods that the activities take one after another, in their slowest modes.</summary>
        public long Horizon { get; private set; }

        public long IdLength { get; private set; }

        private void Add(Activity activity, int overtimeModes)
        {
            var sizes = Math.Max(1, CallMemory.CrewSizes(activity));
            var (team, longest) = (0L, 0);
            foreach (var mode in activity.Effort is null ? activity.Modes : (IList<Mode>)[LargestCrewOf(activity)])
            {
                var variants = overtimeModes * sizes * pools.Add(activity, mode);
                var places = mode.SkillNeeds.Sum(need => Math.Max(1L, need.Count));
                Modes += variants;
                Uses += variants * (mode.Demands.Count + places);
                PlacesOfModes += variants * places;
                team = Math.Max(team, places);
                longest = Math.Max(longest, mode.Duration);
            }

            Places += team;
            Horizon += longest;
            IdLength += activity.Id.Length;
        }

        /// <summary>No mode of the effort takes longer, or has more people.</summary>
        private static Mode LargestCrewOf(Activity activity)
        {
            var effort = activity.Effort;
            var mode = activity.Modes.FirstOrDefault()?.Clone() ?? new Mode();
            mode.Duration = effort.Work;
            if (effort.Skill.Length > 0)
            {
                var crew = new SkillNeed { Skill = effort.Skill, Level = effort.Level, Count = effort.MaxCrew };
                mode.SkillNeeds.Add(crew);
            }
            else
            {
                mode.Demands.Add(new Demand { ResourceId = effort.ResourceId });
            }

            return mode;
        }
    }
}
