using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>A validated <see cref="Problem"/> with indexes for ids. Activities keep their order. Immutable once built.</summary>
public sealed class CompiledProblem
{
    private readonly Network forward;
    private readonly Network backward;

    // Flat copies for the sums that a search takes of every schedule.
    private readonly long[] modeCosts;
    private readonly int[] activityProjects;
    private readonly ResourceUse[] stockUses;
    private readonly int[] firstStockUses;

    /// <summary>Compiles a problem that has passed validation.</summary>
    /// <param name="source">The problem.</param>
    /// <param name="objectives">Decide which modes are not worth trying.</param>
    public CompiledProblem(Problem source, IReadOnlyCollection<Objective> objectives)
    {
        Source = source;
        var decimals = source.Decimals();
        OverheadPerPeriod = Money.ToMinor(source.OverheadPerPeriod, decimals);
        Renewables = [.. source.Resources.Where(resource => resource.IsRenewable()).Select(resource => new CompiledResource(resource, decimals))];
        Stocks = [.. source.Resources.Where(resource => !resource.IsRenewable()).Select(resource => new CompiledResource(resource, decimals))];
        ResourceIndex = Renewables.Select((resource, index) => (resource.Source.Id, Place: (true, index)))
            .Concat(Stocks.Select((resource, index) => (resource.Source.Id, Place: (false, index))))
            .ToDictionary(entry => entry.Id, entry => entry.Place);
        Staffing = new Staffing(Renewables);
        ActivityIndex = new(source.Activities.Count);
        foreach (var activity in source.Activities)
        {
            ActivityIndex.Add(activity.Id, ActivityIndex.Count);
        }

        (forward, backward) = CompileLinks();
        Features = ProblemFeatures.Of(source, objectives).Keys.ToImmutableHashSet();
        IReadOnlyList<Project> projects = source.Projects.Count > 0 ? source.Projects : [new Project()];
        CompileActivities(projects, objectives.Contains(Objective.Cost));
        (modeCosts, activityProjects) = ([.. Modes.Select(mode => mode.Cost)], [.. Activities.Select(activity => activity.Project)]);
        firstStockUses = new int[Modes.Length + 1];
        List<ResourceUse> uses = [];
        for (var mode = 0; mode < Modes.Length; mode++)
        {
            uses.AddRange(Modes[mode].StockUses.AsSpan());
            firstStockUses[mode + 1] = uses.Count;
        }

        stockUses = [.. uses];
        Projects = CompileProjects(projects);
        Horizon = LatestFinish();
        IsReversible = !Features.Overlaps([Feature.CapacityWindows, Feature.Pins, Feature.Deadlines])
            && !(Features.Contains(Feature.TotalDelay) && Projects.Length > 1);
    }

    /// <summary>The problem as the user sent it. Do not change it.</summary>
    public Problem Source { get; }

    /// <summary>In the order of the source.</summary>
    public ImmutableArray<CompiledActivity> Activities { get; private set; }

    /// <summary>Every mode of every activity. A mode's index here stands for it everywhere.</summary>
    public ImmutableArray<CompiledMode> Modes { get; private set; }

    /// <summary>The renewable resources, people included.</summary>
    public ImmutableArray<CompiledResource> Renewables { get; }

    /// <summary>The non-renewable resources.</summary>
    public ImmutableArray<CompiledResource> Stocks { get; }

    /// <summary>At least one.</summary>
    public ImmutableArray<CompiledProject> Projects { get; }

    /// <summary>The length of a candidate's people.</summary>
    public int PlaceCount { get; private set; }

    /// <summary>In minor units.</summary>
    public long OverheadPerPeriod { get; }

    /// <summary>No plan without needless waiting finishes later.</summary>
    public int Horizon { get; }

    /// <summary>The parts of the model that the problem and its objectives use.</summary>
    public ImmutableHashSet<Feature> Features { get; }

    /// <summary>
    /// Whether a backward schedule, mirrored, is a plan as good. Otherwise backward decoding leaves out pins, deadlines and
    /// capacity windows, and serves only to reorder activities.
    /// </summary>
    public bool IsReversible { get; }

    internal Dictionary<string, int> ActivityIndex { get; }

    internal Dictionary<string, (bool IsRenewable, int Index)> ResourceIndex { get; }

    internal Staffing Staffing { get; }

    /// <summary>The links, as they stand or turned round.</summary>
    public Network Links(Direction direction) => direction == Direction.Forward ? forward : backward;

    /// <summary>The cost of these modes and people in minor units, without overhead.</summary>
    public long CostOf(ReadOnlySpan<int> modes, ReadOnlySpan<int> people)
    {
        var cost = 0L;
        foreach (var index in modes)
        {
            cost += modeCosts[index];
        }

        foreach (var index in PlaceCount > 0 ? modes : [])
        {
            var mode = Modes[index];
            for (var place = 0; place < mode.Places.Length; place++)
            {
                cost += Renewables[people[Activities[mode.Activity].FirstPlace + place]].PriceFor(mode.Duration);
            }
        }

        return cost;
    }

    /// <summary>A mode's <see cref="CompiledMode.StockUses"/>, for loops over many modes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ResourceUse> StockUsesOf(int mode) => stockUses.AsSpan(firstStockUses[mode], firstStockUses[mode + 1] - firstStockUses[mode]);

    /// <summary>The weighted delay of these forward finishes. <paramref name="projectFinishes"/> receives each project's finish.</summary>
    public long TotalDelayOf(ReadOnlySpan<int> finishes, Span<int> projectFinishes)
    {
        projectFinishes.Clear();
        for (var activity = 0; activity < finishes.Length; activity++)
        {
            ref var finish = ref projectFinishes[activityProjects[activity]];
            finish = Math.Max(finish, finishes[activity]);
        }

        var delay = 0L;
        for (var project = 0; project < Projects.Length; project++)
        {
            delay += (long)Projects[project].Weight * Math.Max(0, projectFinishes[project] - Projects[project].Due);
        }

        return delay;
    }

    internal int RenewableIndexOf(string id) => ResourceIndex.TryGetValue(id, out var place) && place.IsRenewable ? place.Index : -1;

    private (Network Forward, Network Backward) CompileLinks()
    {
        List<(int, IncomingLink)> along = new(Source.Links.Count), against = new(Source.Links.Count);
        foreach (var link in Source.Links)
        {
            int predecessor = ActivityIndex[link.Predecessor], successor = ActivityIndex[link.Successor];
            var fromStart = link.Type is LinkType.StartStart or LinkType.StartFinish;
            var toFinish = link.Type is LinkType.FinishFinish or LinkType.StartFinish;
            along.Add((successor, new(predecessor, link.Lag, fromStart, toFinish)));
            against.Add((predecessor, new(successor, link.Lag, FromStart: toFinish, ToFinish: fromStart)));
        }

        return (new Network(Source.Activities.Count, along), new Network(Source.Activities.Count, against));
    }

    private void CompileActivities(IReadOnlyList<Project> projects, bool costCounts)
    {
        var projectIndex = projects.Select((project, index) => (project.Id, index)).ToDictionary();
        var compiler = new ModeCompiler(this);
        var modes = ImmutableArray.CreateBuilder<CompiledMode>();
        var activities = ImmutableArray.CreateBuilder<CompiledActivity>(Source.Activities.Count);
        foreach (var activity in Source.Activities)
        {
            var project = projectIndex.GetValueOrDefault(activity.ProjectId);
            int firstMode = modes.Count, largestTeam = 0;
            var runnable = ImmutableArray.CreateBuilder<int>();
            for (var index = 0; index < activity.Modes.Count; index++)
            {
                var mode = compiler.Compile(activities.Count, index, projects[project].Id);
                if (mode.Obstacle is null && (activity.Pin is not { Mode.Length: > 0 } || activity.Pin.Mode == activity.ModeId(index)))
                {
                    runnable.Add(modes.Count);
                }

                modes.Add(mode);
                largestTeam = Math.Max(largestTeam, mode.Places.Length);
            }

            int? pinnedStart = activity.Pin is { HasStart: true } ? activity.Pin.Start : null;
            activities.Add(new CompiledActivity
            {
                Project = project,
                FirstMode = firstMode,
                Modes = runnable.ToImmutable(),
                FirstPlace = PlaceCount,
                Release = Math.Max(Math.Max(projects[project].Release, activity.EarliestStart), pinnedStart is null ? Source.Now : 0),
                Deadline = Math.Min(activity.HasDeadline ? activity.Deadline : int.MaxValue, projects[project].HasDeadline ? projects[project].Deadline : int.MaxValue),
                PinnedStart = pinnedStart,
                MayPause = activity.MayPause && Features.Contains(Feature.Pauses),
            });
            PlaceCount += largestTeam;
        }

        (Modes, Activities) = (modes.ToImmutable(), activities.MoveToImmutable());
        for (var index = 0; index < Activities.Length; index++)
        {
            // A link into the finish can make a longer mode the better one, and so can pausing, which follows the demands.
            // A pinned activity keeps its modes, so that a reserved one has the same mode in every feasible starting plan.
            var activity = Activities[index];
            var finishIsHeld = false;
            foreach (var link in forward.LinksInto(index))
            {
                finishIsHeld |= link.ToFinish;
            }

            if (activity is { MayPause: false, PinnedStart: null })
            {
                activity.Modes = ModeReduction.WithoutDominated(Modes, activity.Modes, costCounts, shorterIsBetter: !finishIsHeld);
            }

            activity.IsReserved = activity is { PinnedStart: not null, Modes: [var only] } && Modes[only].Places.All(place => place.Length == 1);
        }
    }

    private ImmutableArray<CompiledProject> CompileProjects(IReadOnlyList<Project> projects)
    {
        int[] starts = new int[Activities.Length], finishes = new int[Activities.Length], criticalPaths = new int[projects.Count];
        foreach (var activity in forward.Order)
        {
            var project = Activities[activity].Project;
            var duration = Source.Activities[activity].Modes.Min(mode => mode.Duration);
            foreach (var link in forward.LinksInto(activity))
            {
                if (Activities[link.Predecessor].Project == project)
                {
                    var bound = (link.FromStart ? starts : finishes)[link.Predecessor] + link.Lag;
                    starts[activity] = Math.Max(starts[activity], link.ToFinish ? bound - duration : bound);
                }
            }

            finishes[activity] = starts[activity] + duration;
            criticalPaths[project] = Math.Max(criticalPaths[project], finishes[activity]);
        }

        return [.. projects.Select((project, index) => new CompiledProject(
            project.Release, project.HasDue ? project.Due : project.Release + criticalPaths[index], project.DelayWeight()))];
    }

    private int LatestFinish()
    {
        var horizon = Math.Max(
            Activities.Max(activity => Math.Max(activity.Release, activity.PinnedStart ?? 0)),
            Renewables.Select(resource => resource.Steps[^1].From).DefaultIfEmpty().Max());
        for (var activity = 0; activity < Activities.Length; activity++)
        {
            var longestLag = 0;
            foreach (var link in forward.LinksInto(activity))
            {
                longestLag = Math.Max(longestLag, link.Lag);
            }

            horizon += longestLag + Source.Activities[activity].Modes.Max(mode => mode.Duration);
        }

        return horizon;
    }
}
