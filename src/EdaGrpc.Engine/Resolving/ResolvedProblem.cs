using System.Collections.Immutable;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// What a valid problem says, with nothing left to a default: dates as periods, efforts as modes, progress as history.
/// It plans nothing, so the decoder and the checker may both start from it. Read-only once built.
/// </summary>
internal sealed class ResolvedProblem
{
    private readonly Lazy<int?[]> projectDues;
    private readonly Lazy<Bill?[]> bills;
    private HashSet<int>? closingLinks;
    private ImmutableArray<LateCharge> lateCharges;

    public ResolvedProblem(Problem sent)
        : this(sent, Timeline.Of(sent))
    {
    }

    /// <param name="sent">Is left as it is, unless it is in periods already.</param>
    /// <param name="timeline">The problem's.</param>
    /// <param name="isInPeriods">It has no efforts and its periods count, so it is used itself, and not a copy.</param>
    public ResolvedProblem(Problem sent, Timeline? timeline, bool isInPeriods = false)
    {
        Timeline = timeline;
        Text = new TimeText(Timeline, sent.Calendar?.Unit ?? PeriodUnit.Day);
        var isSpelledOut = Timeline is null
            && sent.Activities.All(activity => activity is { Effort: null, Progress: null });
        Problem = isInPeriods || isSpelledOut ? sent : sent.Clone();
        Projects = Problem.Projects.Count > 0 ? [.. Problem.Projects] : [new Project()];
        ActivityById = IndexOf(Problem.Activities, activity => activity.Id);
        ResourceById = IndexOf(Problem.Resources, resource => resource.Id);
        var projectById = IndexOf(Projects, project => project.Id);
        ProjectOf = [.. Problem.Activities.Select(activity => projectById.GetValueOrDefault(activity.ProjectId))];
        Outline = new Outline(Problem, ActivityById);
        HasPaces = Paces.AreIn(Problem);
        HasShares = Shares.AreIn(Problem);
        SpellOutEfforts();
        DateWarnings = [];
        if (Timeline is not null && !isInPeriods)
        {
            ProblemDates.AddPeriods(Problem, Timeline);
            MovePinsToWorkingTime();
            DateWarnings = WrittenPeriods.Warnings(sent, Timeline);
        }

        Agreed = AgreedPlaces.Match(this);
        Histories = HistoryResolver.Resolve(this, Agreed);
        Baseline = Problem.Baseline is null ? Agreed : AgreedPlaces.OfOpenWork(this, Agreed);
        bills = new(DrawUpBills);
        projectDues = new(() => DefaultDues.Of(this));
    }

    /// <summary>The same activities and history under other rules, for a problem that has been eased.</summary>
    public ResolvedProblem(ResolvedProblem other, Problem eased)
    {
        Problem = eased;
        Projects = eased.Projects.Count > 0 ? [.. eased.Projects] : [new Project()];
        Timeline = other.Timeline;
        Text = other.Text;
        ActivityById = other.ActivityById;
        ResourceById = other.ResourceById;
        ProjectOf = other.ProjectOf;
        Outline = other.Outline;
        HasPaces = other.HasPaces;
        HasShares = other.HasShares;
        Selected = other.Selected;
        Histories = other.Histories;
        DateWarnings = other.DateWarnings;
        Agreed = other.Agreed;
        Baseline = other.Baseline;
        EarlierOvertime = other.EarlierOvertime;
        bills = other.bills;
        projectDues = new(() => DefaultDues.Of(this));
    }

    public Problem Problem { get; }

    public Timeline? Timeline { get; }

    /// <summary>The periods that the problem's own calendar works.</summary>
    public WorkMask Own => Timeline?.Own ?? WorkMask.All;

    public TimeText Text { get; }

    /// <summary>At least one: the implied project when the problem lists none.</summary>
    public Project[] Projects { get; }

    public Dictionary<string, int> ActivityById { get; }

    public Dictionary<string, int> ResourceById { get; }

    /// <summary>By activity.</summary>
    public int[] ProjectOf { get; }

    public Outline Outline { get; }

    /// <summary>Whether anyone works at a pace other than 1.</summary>
    public bool HasPaces { get; }

    /// <summary>Whether anyone with skills is counted in parts.</summary>
    public bool HasShares { get; }

    /// <summary>Set if this is what a selection has left of a problem with alternatives.</summary>
    public Selected? Selected { get; init; }

    /// <summary>Null if there is nothing to select.</summary>
    public Alternatives? Alternatives => field ??= Selected is null && Problem.HasAlternatives() ? new(this) : null;

    /// <summary>Null if nothing travels.</summary>
    public Travels? Travels => field ??= Problem.Travel.Count > 0 ? new(this) : null;

    /// <summary>Null without a spend limit.</summary>
    public SpendAllowances? SpendAllowances => field ??= Problem.SpendLimit is null ? null : new(this);

    /// <inheritdoc cref="Resolving.Supplies.Of"/>
    public Dictionary<string, List<(int From, long Amount)>> Supplies => field ??= Resolving.Supplies.Of(this);

    public TeamTie[] TeamTies => field ??= TeamTie.AllOf(this);

    public ImmutableArray<LateCharge> LateCharges =>
        lateCharges.IsDefault ? lateCharges = LateCharge.AllOf(this) : lateCharges;

    /// <summary>By activity; null for one that has not begun.</summary>
    public History?[] Histories { get; }

    /// <summary>Of periods that did not agree with the dates beside them.</summary>
    public IReadOnlyList<string> DateWarnings { get; }

    /// <summary>By activity: its entry in the baseline. Null for one that is new.</summary>
    public PlannedActivity?[] Agreed { get; }

    /// <summary>
    /// By activity: the agreed place of what is still to be planned. Null for one that is new or finished.
    /// </summary>
    public PlannedActivity?[] Baseline { get; }

    /// <summary>
    /// By activity: the period from which an update has just followed its course, so that the extra units which it
    /// needed since were hired. Set it before the bills are asked for.
    /// </summary>
    public IReadOnlyDictionary<int, int> Followed { get; set; } = new Dictionary<int, int>();

    /// <summary>By activity id: the overtime of the plans that a search starts from, which it may keep.</summary>
    public ILookup<string, int>? EarlierOvertime { get; set; }

    /// <summary>By row of the outline; null for an activity that has not begun.</summary>
    public Bill?[] Bills => bills.Value;

    /// <summary>By project, given or default; null for one that has none.</summary>
    public int?[] ProjectDues => projectDues.Value;

    /// <summary>The indexes of the links that close cycles. The other links give the activities an order.</summary>
    public HashSet<int> ClosingLinks => closingLinks ??= Resolving.ClosingLinks.Of(this);

    /// <summary>The finished activities that do not take their people from the baseline.</summary>
    public HashSet<string> AssumedInBaseline => field ??= AssumedTeams.AgainstTies(Problem, Problem.Baseline);

    public Resource ResourceOf(string id) => Problem.Resources[ResourceById[id]];

    /// <summary>The problem without the alternatives that a plan leaves out.</summary>
    public ResolvedProblem AsChosenIn(Plan plan) => Alternatives?.Reduce(Alternatives.In(plan)) ?? this;

    /// <summary>
    /// By index: the people who are on an activity's record, also those who have since handed it over.
    /// </summary>
    public IEnumerable<int> EveryoneOn(int activity) => (Histories[activity]?.People ?? []).Union(
        Problem.Activities[activity].Progress?.Spent?.Resources.Select(paid => ResourceById[paid.ResourceId])
            .Where(resource => Problem.Resources[resource].Skills.Count > 0) ?? []);

    /// <summary>The units that each of these people, by index, gives to a mode.</summary>
    public IEnumerable<(int Resource, int Amount)> UnitsOf(Mode mode, IEnumerable<int> people) => HasShares
        ? people.Zip(Shares.UnitsOf(mode, [.. people.Select(person => Problem.Resources[person])]))
        : people.Select(person => (person, 1));

    /// <summary>Whether anyone or anything works on a mode, which overtime needs.</summary>
    public bool IsStaffed(Mode mode) => mode.SkillNeeds.Count > 0
        || mode.Demands.Any(demand => demand.Amount > 0 && ResourceOf(demand.ResourceId).IsRenewable());

    /// <summary>The earliest time that a link allows its successor's end, with its predecessor's at this one.</summary>
    public long EarliestAfter(Link link, int leaves)
    {
        var calendar = MaskOf(link);
        return calendar.IsAll ? (long)leaves + link.Lag
            : link.LandsOnStartOfPeriod() ? calendar.Add(leaves, link.Lag - 1) + 1L
            : calendar.Add(leaves, link.Lag);
    }

    public WorkMask MaskOf(string calendarId) => Timeline?.MaskOf(calendarId) ?? WorkMask.All;

    /// <summary>The periods in which an activity can be worked, in this mode and by these people.</summary>
    public WorkMask MaskOf(Activity activity, Mode mode, IEnumerable<Resource> people) =>
        Timeline is null || mode.Elapsed
            ? WorkMask.All
            : CalendarIdsOf(activity, mode, people).Select(MaskOf).Aggregate((common, mask) => common.Intersect(mask));

    /// <summary>The calendars that all have to work for the activity to be worked. There is at least one.</summary>
    public IEnumerable<string> CalendarIdsOf(Activity activity, Mode mode, IEnumerable<Resource> people)
    {
        var renewables = mode.Demands.Where(demand => demand.Amount > 0).Select(demand => ResourceOf(demand.ResourceId))
            .Where(resource => resource.IsRenewable()).Concat(people);
        return (activity.IgnoreResourceCalendars ? [] : renewables.Select(resource => resource.CalendarId))
            .Concat(activity.CalendarId.Length > 0 ? [activity.CalendarId] : [])
            .DefaultIfEmpty("");
    }

    /// <summary>The periods that a link's lag counts.</summary>
    public WorkMask MaskOf(Link link) =>
        link.Lag == 0 && !link.LandsOnStartOfPeriod() ? WorkMask.All : LagCalendarOf(link);

    /// <summary>The same even for a lag of 0, which only a maximum lag tells apart on different calendars.</summary>
    public WorkMask LagCalendarOf(Link link)
    {
        if (Timeline is null || (link.Elapsed && (link.Lag != 0 || link.HasMaxLag)))
        {
            return WorkMask.All;
        }

        return MaskOf(CalendarIdOf(link));
    }

    /// <summary>The calendar that a lag in working time counts in; empty for the problem's.</summary>
    public string CalendarIdOf(Link link) => link.HasCalendarId ? link.CalendarId
        : ActivityById.TryGetValue(link.Successor, out var successor) ? Problem.Activities[successor].CalendarId
        : "";

    private static Dictionary<string, int> IndexOf<T>(IList<T> items, Func<T, string> id)
    {
        var positions = new Dictionary<string, int>(items.Count);
        foreach (var item in items)
        {
            positions.Add(id(item), positions.Count);
        }

        return positions;
    }

    private void SpellOutEfforts()
    {
        foreach (var activity in Problem.Activities.Where(activity => activity.Effort is not null))
        {
            var crew = activity.Effort!.ResourceId;
            var modes = EffortModes.Of(activity, crew.Length > 0 ? ResourceOf(crew) : null);
            activity.Modes.Clear();
            activity.Modes.Add(modes);
            activity.Effort = null;
        }
    }

    /// <summary>
    /// A pinned date means the first working period from then on, as it does when there is one calendar.
    /// </summary>
    private void MovePinsToWorkingTime()
    {
        var holders = Problem.Resources.SelectMany(resource => resource.Skills.Select(skill => (skill.Name, resource)))
            .DistinctBy(holder => (holder.Name, holder.resource.CalendarId))
            .ToLookup(holder => holder.Name, holder => holder.resource);
        foreach (var activity in Problem.Activities.Where(activity => activity.Pin is { StartDate.Length: > 0 }))
        {
            var pin = activity.Pin;
            var modes = activity.Modes.Where((_, index) => pin.Mode.Length == 0 || pin.Mode == activity.ModeId(index));
            var first = modes.Min(
                mode => mode.Duration == 0
                    ? pin.Start
                    : TeamsOf(pin, mode).Min(team => MaskOf(activity, mode, team).Next(pin.Start)));
            if (first != pin.Start && first != WorkMask.Never)
            {
                pin.Start = first;
                pin.StartDate = "";
            }
        }

        IEnumerable<Resource[]> TeamsOf(Pin pin, Mode mode) => pin.Assignees.Count > 0 || mode.SkillNeeds.Count == 0
            ? [[.. pin.Assignees.Select(ResourceOf)]]
            : holders[mode.SkillNeeds[0].Skill].Select(person => new[] { person }).DefaultIfEmpty([]);
    }

    private Bill?[] DrawUpBills()
    {
        var drawnUp = new Bill?[Outline.Parents.Length];
        var isOpen = new bool[drawnUp.Length];
        for (var index = 0; index < Outline.ActivityCount; index++)
        {
            isOpen[index] = Histories[index] is not { IsFinished: true };
            drawnUp[index] = Histories[index] is { } history ? Billing.Of(this, Problem.Activities[index], history)
                : null;
        }

        if (Problem.Baseline is not null)
        {
            new HiredUnits(this, drawnUp).AddToBills();
        }

        foreach (var row in Outline.BottomUp)
        {
            isOpen[Outline.Parents[row]] |= isOpen[row];
        }

        foreach (var (index, summary) in Problem.Summaries.Index())
        {
            var row = Outline.ActivityCount + index;
            drawnUp[row] = Billing.Of(this, summary, fresh: isOpen[row] ? 0 : 1, open: isOpen[row] ? 1 : 0);
        }

        return drawnUp;
    }
}
