using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EdaGrpc.Engine.Bounds;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>A validated <see cref="Problem"/> with indexes for ids. Activities keep their order. Immutable once built.</summary>
public sealed class CompiledProblem
{
    private readonly Network forward;
    private readonly Network backward;
    private readonly WorkMask[] lagCalendars;

    // Flat copies for the sums that a search takes of every schedule.
    private readonly long[] modeCosts;
    private readonly int[] activityProjects;
    private readonly int[] activitiesWithDues;
    private readonly ResourceUse[] stockUses;
    private readonly int[] firstStockUses;

    /// <summary>Compiles a problem that has passed validation.</summary>
    /// <param name="source">The problem.</param>
    /// <param name="objectives">Decide which modes are not worth trying.</param>
    public CompiledProblem(Problem source, IReadOnlyCollection<Objective> objectives)
        : this(new ResolvedProblem(source), objectives)
    {
    }

    internal CompiledProblem(ResolvedProblem resolved, IReadOnlyCollection<Objective> objectives, int leastHorizon = 0)
    {
        Resolved = resolved;
        OwnCalendar = resolved.Own;
        OverheadPerPeriod = Money.ToMinor(Source.OverheadPerPeriod, Source.Decimals());
        var resources = CompileResources();
        Renewables = resources.RemoveAll(resource => !resource.Source.IsRenewable());
        Stocks = resources.RemoveAll(resource => resource.Source.IsRenewable());
        ResourceIndex = IndexResources();
        Staffing = new Staffing(Renewables);
        HasExtraUnits = Renewables.Any(resource => resource.Source.ExtraUnits > 0);

        var activities = new ActivityCompiler(this);
        var links = new LinkCompiler(resolved, activities);
        Activities = [.. activities.Activities];
        Modes = [.. activities.Modes];
        PlaceCount = activities.PlaceCount;
        lagCalendars = [.. links.LagCalendars];
        forward = new Network(Activities.Length, links.Links, links.ClosingLinks);
        backward = new Network(
            Activities.Length, links.Links.ConvertAll(TurnedRound), links.ClosingLinks.ConvertAll(TurnedRound));
        LinkCycles = new LinkCycles(this);
        Features = ProblemFeatures.Of(resolved, objectives).Keys.ToImmutableHashSet();
        DropNeedlessModes(objectives.Contains(Objective.Cost));
        if (!Cycles.IsEmpty)
        {
            CycleModes.DropImpossible(this);
        }

        activityProjects = resolved.ProjectOf;
        activitiesWithDues =
            [.. Enumerable.Range(0, Activities.Length)
                .Where(index => Activities[index] is { Due: not null, Weight: > 0 })];
        modeCosts = new long[Modes.Length];
        firstStockUses = new int[Modes.Length + 1];
        List<ResourceUse> uses = [];
        for (var mode = 0; mode < Modes.Length; mode++)
        {
            modeCosts[mode] = Modes[mode].Cost;
            MostUses = Math.Max(MostUses, Modes[mode].Uses.Length + Modes[mode].Places.Length);
            uses.AddRange(Modes[mode].StockUses.AsSpan());
            firstStockUses[mode + 1] = uses.Count;
        }

        stockUses = [.. uses];
        FirstChoices = new(this);
        Projects = CompileProjects();
        Horizon = Math.Max(leastHorizon, new Horizons(this).Find());
        WorkSpans = new WorkSpanTables(this);
        IsReversible = Source.Baseline is null
            && !Features.Overlaps(
                [Feature.CapacityWindows, Feature.Pins, Feature.Deadlines, Feature.Calendars, Feature.Outline,
                Feature.DueDates])
            && !(Features.Contains(Feature.TotalDelay) && Projects.Length > 1);
    }

    /// <summary>
    /// The problem as the user sent it, with a period beside each date and modes for each effort. Do not change it.
    /// </summary>
    public Problem Source => Resolved.Problem;

    /// <summary>
    /// Those of the source, in its order. Markers may follow: milestones that no plan lists, for the ends and costs of
    /// summaries and the actual starts of work under way.
    /// </summary>
    public ImmutableArray<CompiledActivity> Activities { get; }

    /// <summary>Every mode of every activity. A mode's index here stands for it everywhere.</summary>
    public ImmutableArray<CompiledMode> Modes { get; }

    /// <summary>The renewable resources, people included.</summary>
    public ImmutableArray<CompiledResource> Renewables { get; }

    /// <summary>The non-renewable resources.</summary>
    public ImmutableArray<CompiledResource> Stocks { get; }

    /// <summary>
    /// At least one. One that has no due time has the weight 0. Markers do not count in a project's finish.
    /// </summary>
    public ImmutableArray<CompiledProject> Projects { get; }

    /// <summary>Whether some renewable may be used beyond its regular capacity.</summary>
    public bool HasExtraUnits { get; }

    /// <summary>The length of a candidate's people.</summary>
    public int PlaceCount { get; }

    /// <summary>In minor units, for each period of <see cref="OwnCalendar"/>.</summary>
    public long OverheadPerPeriod { get; }

    /// <summary>The periods that the problem's own calendar works, in which overhead and delay are counted.</summary>
    public WorkMask OwnCalendar { get; }

    /// <summary>No plan without needless waiting finishes later.</summary>
    public int Horizon { get; }

    /// <summary>The parts of the model that the problem and its objectives use.</summary>
    public ImmutableHashSet<Feature> Features { get; }

    /// <summary>
    /// Whether a backward schedule, mirrored, is a plan as good. Otherwise backward decoding leaves out pins,
    /// deadlines, calendars and capacity windows, and serves only to reorder activities.
    /// </summary>
    public bool IsReversible { get; }

    /// <summary>
    /// The sets of activities that maximum lags or other cycles of links tie together, each in link order. None of a
    /// set can be put off for long without all the others.
    /// </summary>
    internal ImmutableArray<ImmutableArray<int>> Cycles => LinkCycles.Members;

    internal LinkCycles LinkCycles { get; }

    internal ResolvedProblem Resolved { get; }

    internal WorkSpanTables WorkSpans { get; }

    internal FirstChoices FirstChoices { get; }

    /// <summary>The renewables that one mode can use, its people included.</summary>
    internal int MostUses { get; }

    internal Dictionary<string, int> ActivityIndex => Resolved.ActivityById;

    internal Dictionary<string, (bool IsRenewable, int Index)> ResourceIndex { get; }

    internal Staffing Staffing { get; }

    /// <summary>The links, as they stand or turned round.</summary>
    public Network Links(Direction direction) => direction == Direction.Forward ? forward : backward;

    /// <summary>The periods that a link's lag counts.</summary>
    public WorkMask CalendarOf(IncomingLink link) => lagCalendars[Math.Abs(link.LagCalendar)];

    /// <summary>
    /// The earliest time that a link allows its successor's end, in forward time, with its predecessor's end at this
    /// one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(IncomingLink link, int time) =>
        link.LagCalendar == 0 ? time + link.Lag
        : link.LagCalendar < 0 ? Math.Min(Horizon, CalendarOf(link).Add(time, link.Lag - 1)) + 1
        : Math.Min(Horizon + 1, CalendarOf(link).Add(time, link.Lag));

    /// <summary>
    /// The inverse of <see cref="After"/>: the latest time for the predecessor's end that allows the successor's this
    /// one.
    /// </summary>
    public int Before(IncomingLink link, int time) =>
        link.LagCalendar == 0 ? time - link.Lag
        : link.LagCalendar < 0 ? CalendarOf(link).Add(time, 1 - link.Lag) - 1
        : link.Lag > 0 ? CalendarOf(link).Add(time, -link.Lag)
        : CalendarOf(link).Add(time + 1, -link.Lag) - 1;

    /// <summary>The cost of these modes and people in minor units, without overhead and extra units.</summary>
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
                cost += Renewables[people[Activities[mode.Activity].FirstPlace + place]].PriceFor(mode);
            }
        }

        return cost;
    }

    /// <summary>The overhead of a plan of this makespan, in minor units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long OverheadOf(int makespan) =>
        OverheadPerPeriod == 0 ? 0 : OverheadPerPeriod * OwnCalendar.CountBefore(makespan);

    /// <summary>A mode's <see cref="CompiledMode.StockUses"/>, for loops over many modes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ResourceUse> StockUsesOf(int mode) => stockUses.AsSpan(firstStockUses[mode], firstStockUses[mode + 1] - firstStockUses[mode]);

    /// <summary>
    /// How late a finish is, in periods of <see cref="OwnCalendar"/>. A finish outside them counts as one in the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DelayOf(int finish, int due) =>
        finish <= due ? 0 : OwnCalendar.CountBefore(finish - 1) + 1 - OwnCalendar.CountBefore(due);

    /// <summary>The weighted delay of these forward finishes. <paramref name="projectFinishes"/> receives each project's finish.</summary>
    public long TotalDelayOf(ReadOnlySpan<int> finishes, Span<int> projectFinishes)
    {
        projectFinishes.Clear();
        for (var activity = 0; activity < activityProjects.Length; activity++)
        {
            ref var finish = ref projectFinishes[activityProjects[activity]];
            finish = Math.Max(finish, finishes[activity]);
        }

        var delay = 0L;
        for (var project = 0; project < Projects.Length; project++)
        {
            delay += (long)Projects[project].Weight * DelayOf(projectFinishes[project], Projects[project].Due);
        }

        foreach (var activity in activitiesWithDues)
        {
            delay += (long)Activities[activity].Weight * DelayOf(finishes[activity], Activities[activity].Due!.Value);
        }

        return delay;
    }

    internal int RenewableIndexOf(string id) => ResourceIndex.TryGetValue(id, out var place) && place.IsRenewable ? place.Index : -1;

    internal bool IsMarker(int activity) => activity >= activityProjects.Length;

    /// <summary>How messages name an activity, or what a marker stands for.</summary>
    internal string LabelOf(int activity) => Resolved.Outline.LabelOf(Activities[activity].Row);

    internal string IdOf(int activity) => Resolved.Outline.IdOf(Activities[activity].Row);

    /// <summary>With those that cannot run or are not worth trying.</summary>
    internal IEnumerable<CompiledMode> AllModesOf(int activity)
    {
        for (var mode = Activities[activity].FirstMode; mode < Modes.Length && Modes[mode].Activity == activity; mode++)
        {
            yield return Modes[mode];
        }
    }

    private static (int, IncomingLink) TurnedRound((int Successor, IncomingLink Link) edge) =>
        (edge.Link.Predecessor,
            edge.Link with { Predecessor = edge.Successor, FromStart = edge.Link.ToFinish, ToFinish = edge.Link.FromStart });

    private ImmutableArray<CompiledResource> CompileResources()
    {
        var hasHistory = Array.Exists(Resolved.Histories, history => history is not null);
        var history = hasHistory ? PastUses().ToLookup(use => use.Id, use => (use.Start, use.End, use.Amount)) : null;
        return [.. Source.Resources.Select(resource => new CompiledResource(
            resource, Source.Decimals(), Resolved.MaskOf(resource.CalendarId), history?[resource.Id].ToArray() ?? []))];
    }

    private Dictionary<string, (bool IsRenewable, int Index)> IndexResources()
    {
        Dictionary<string, (bool, int)> places = new(Renewables.Length + Stocks.Length);
        for (var index = 0; index < Renewables.Length; index++)
        {
            places[Renewables[index].Source.Id] = (true, index);
        }

        for (var index = 0; index < Stocks.Length; index++)
        {
            places[Stocks[index].Source.Id] = (false, index);
        }

        return places;
    }

    private ImmutableArray<CompiledProject> CompileProjects()
    {
        var projects = new CompiledProject[Resolved.Projects.Length];
        for (var index = 0; index < projects.Length; index++)
        {
            var project = Resolved.Projects[index];
            var due = Resolved.ProjectDues[index];
            projects[index] = new(project.Release, due ?? 0, due is null ? 0 : project.DelayWeight());
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(projects);
    }

    /// <summary>What work that has begun has taken: renewables while it was worked, and stocks for good.</summary>
    private IEnumerable<(string Id, int Start, int End, int Amount)> PastUses()
    {
        foreach (var (activity, history) in Source.Activities.Zip(Resolved.Histories)
            .Where(pair => pair.Second is not null))
        {
            var demands = activity.Modes[history!.Mode].Demands.Select(
                demand => (demand.ResourceId, demand.Amount - demand.Overbooked));
            foreach (var (id, amount) in demands.Concat(activity.Pin?.Assignees.Select(person => (person, 1)) ?? []))
            {
                yield return Resolved.ResourceOf(id).IsRenewable()
                    ? (id, history.Start, history.Stop, amount)
                    : (id, 0, int.MaxValue, amount);
            }
        }
    }

    private void DropNeedlessModes(bool costCounts)
    {
        for (var index = 0; index < Activities.Length; index++)
        {
            // A link into the finish can make a longer mode the better one, and so can pausing, which follows the demands.
            // A pinned activity keeps its modes, so that a reserved one has the same mode in every feasible starting
            // plan, and one in the baseline keeps them because another mode is a change.
            var activity = Activities[index];
            var finishIsHeld = false;
            foreach (var link in forward.AllLinksInto(index))
            {
                finishIsHeld |= link.ToFinish;
            }

            if (activity is { MayPause: false, PinnedStart: null, Baseline: null })
            {
                activity.Modes = ModeReduction.WithoutDominated(Modes, activity.Modes, costCounts, shorterIsBetter: !finishIsHeld);
            }

            activity.IsReserved = activity is { PinnedStart: not null, Modes: [var only] } && Modes[only].Places.All(place => place.Length == 1);
        }
    }
}
