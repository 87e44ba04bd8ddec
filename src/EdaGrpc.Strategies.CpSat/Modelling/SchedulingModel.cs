using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.CpSat.Timing;
using EdaGrpc.V1;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat.Modelling;

/// <summary>
/// The problem as a CP-SAT model, for one step: its limits narrow the horizon, and its incumbent is the hint.
/// </summary>
internal sealed class SchedulingModel
{
    private readonly CompiledProblem problem;
    private readonly Step step;
    private readonly int horizon;
    private readonly FrontPlan? hint;
    private readonly Objective[] objectives;
    private readonly Time makespan;
    private readonly WayTable ways;
    private readonly ExtraUnits?[] extras;
    private readonly RenewableLoad[] renewables;
    private readonly LinearExprBuilder[] stockUses;
    private readonly List<ActivityVariables> activities = [];
    private readonly Dictionary<IncomingLink, Staircase> lags = [];
    private bool hasPeriodLoads;

    private SchedulingModel(SearchContext context, Step step)
    {
        problem = context.Problem;
        this.step = step;
        horizon = (int)Math.Min(step.LimitOf(Objective.Makespan), problem.Horizon);

        // A starting plan may wait needlessly, past the engine's horizon. It then only bounds the objective.
        hint = step.Incumbent?.Values.Makespan <= horizon ? step.Incumbent : null;

        // An objective that the step leaves free only adds its lower bound, which is not worth a variable for each
        // period.
        var bounded = problem.Features.Contains(Feature.Extra) ? [] : context.Objectives;
        objectives = [.. bounded.Union(Enum.GetValues<Objective>().Where(step.Concerns))];
        makespan = new(Model.NewInteger(0, horizon, hint?.Values.Makespan), hint?.Values.Makespan);
        ways = new WayTable(problem, horizon);
        var allowsExtra = step.LimitOf(Objective.Extra) > 0;
        extras = [.. problem.Renewables.Select(resource =>
            allowsExtra && CountsExtraUnits(resource, objectives)
                ? new ExtraUnits(Model, resource, horizon, IsHinted)
                : null)];
        renewables = [.. problem.Renewables.Select((resource, index) =>
            new RenewableLoad(
                Model, resource, index, allowsExtra ? resource.Steps : resource.RegularSteps, extras[index]))];
        stockUses = [.. problem.Stocks.Select(_ => LinearExpr.NewBuilder())];
    }

    /// <summary>Listed one by one, so that a feature that is added later is refused until it is modelled.</summary>
    public static IReadOnlyList<Feature> Features { get; } =
    [
        Feature.Projects, Feature.People, Feature.GeneralLinks, Feature.CapacityWindows, Feature.Pauses, Feature.Pins,
        Feature.Releases, Feature.Deadlines, Feature.TotalDelay, Feature.Calendars, Feature.History, Feature.Outline,
        Feature.DueDates, Feature.Extra, Feature.Changes, Feature.MaximumLags,
    ];

    public HintedModel Model { get; } = new();

    /// <summary>Whether it is known to hold a plan.</summary>
    public bool IsHinted => hint is not null;

    /// <summary>
    /// Whether to search without the linear relaxation. With a sum for each period it is large and weak: on PSPLIB's
    /// j30, proofs come several times sooner without it. Only a choice of modes by their cost needs it.
    /// </summary>
    public bool PrefersClauses =>
        hasPeriodLoads
            && (step.Objective != Objective.Cost || activities.TrueForAll(activity => activity.Ways.Length == 1));

    /// <summary>Extra units that no objective counts are simply capacity.</summary>
    public static bool CountsExtraUnits(CompiledResource resource, IReadOnlyCollection<Objective> objectives) =>
        resource.Source.ExtraUnits > 0
        && (objectives.Contains(Objective.Extra) || (objectives.Contains(Objective.Cost) && resource.ExtraPrice > 0));

    /// <returns>Null if <paramref name="goOn"/> said no first: a large model takes seconds to build.</returns>
    public static SchedulingModel? Build(SearchContext context, Step step, Func<bool> goOn)
    {
        var built = new SchedulingModel(context, step);
        foreach (var addPart in built.Parts(context.LowerBounds))
        {
            if (!goOn())
            {
                return null;
            }

            addPart();
        }

        return built;
    }

    /// <summary>
    /// A solution as a decoded candidate. Held to a feasible plan's starts, the decoder gives that very plan.
    /// </summary>
    public Candidate Decode(IReadOnlyList<long> solution, SearchWorker worker)
    {
        var candidate = new Candidate(problem);
        activities.ForEach(activity => activity.Read(solution, candidate));
        worker.Sorter.SortBy(candidate, candidate.NotBefore);

        // The model lets a marker wait, and the engine has it follow its activities.
        candidate.NotBefore.AsSpan(problem.Source.Activities.Count).Clear();
        worker.Decoder.Decode(candidate);
        return candidate;
    }

    private IEnumerable<Action> Parts(ObjectiveValues lowerBounds)
    {
        var indexes = Enumerable.Range(0, problem.Activities.Length);
        foreach (var index in indexes)
        {
            yield return () => AddActivity(index);
        }

        foreach (var index in indexes)
        {
            yield return () => AddLinksInto(index);
        }

        var afterwards = step.Objective != Objective.Makespan ? null
            : Model.NewIntervalVar(
                makespan.Variable, horizon + 1 - makespan.Variable, LinearExpr.Constant(horizon + 1), "");
        foreach (var load in renewables)
        {
            yield return () => load.Constrain(makespan.Variable, horizon, afterwards);
        }

        foreach (var (use, stock) in stockUses.Zip(problem.Stocks))
        {
            yield return () => Model.Add(use <= stock.Capacity);
        }

        if (extras.Any(extra => extra is not null))
        {
            yield return () => hasPeriodLoads = new PeriodLoads(Model, problem, activities, horizon).TryAdd(extras);
        }

        var sums = new ObjectiveSums(Model, problem, activities, extras, makespan, horizon);
        foreach (var objective in objectives)
        {
            yield return () => AddObjective(objective, sums.Of(objective), lowerBounds[objective]);
        }
    }

    private void AddActivity(int index)
    {
        var activity = new ActivityVariables(Model, problem, ways, index, horizon, hint);
        activities.Add(activity);
        foreach (var (way, isChosen) in activity.Ways.Zip(activity.Choices))
        {
            foreach (var use in way.Mode.StockUses)
            {
                stockUses[use.Resource].AddTerm(isChosen, use.Amount);
            }
        }

        foreach (var resource in activity.Ways.SelectMany(way => way.Mode.Uses).Select(use => use.Resource).Distinct())
        {
            renewables[resource].AddDemand(activity);
        }

        foreach (var seat in activity.Seats)
        {
            renewables[seat.Person].AddSeat(activity, seat);
        }
    }

    private void AddLinksInto(int index)
    {
        var activity = activities[index];
        var links = problem.Links(Direction.Forward).AllLinksInto(index).ToArray();
        if (problem.Activities[index].StartsWithFirst)
        {
            Model.AddMinEquality(
                activity.Start.Variable, links.Select(link => activities[link.Predecessor].Start.Variable));
        }
        else
        {
            Array.ForEach(links, link => AddLink(link, activities[link.Predecessor], activity));
        }

        if (ObjectiveSums.MayFinishLast(problem, index))
        {
            Model.Add(makespan.Variable >= activity.Finish.Variable);
        }
    }

    private void AddLink(IncomingLink link, ActivityVariables predecessor, ActivityVariables successor)
    {
        var from = link.FromStart ? predecessor.Start : predecessor.Finish;
        var held = (link.ToFinish ? successor.Finish : successor.Start).Variable;
        var countsEveryPeriod = !Lags.FollowsCalendar(problem, link);

        // Breaks only lengthen a lag.
        if (countsEveryPeriod || link.Lag > 0)
        {
            Model.Add(held >= from.Variable + link.Lag);
        }

        if (!countsEveryPeriod)
        {
            var kind = Lags.KindOf(link);
            if (!lags.TryGetValue(kind, out var end))
            {
                lags[kind] = end = new Staircase(time => problem.After(link, time), horizon);
            }

            Model.AddAtLeast(held, end, from);
        }
    }

    private void AddObjective(Objective objective, LinearExpr value, long lowerBound)
    {
        Model.Add(value >= lowerBound);
        if (step.LimitOf(objective) < Step.Unlimited[objective])
        {
            Model.Add(value <= step.LimitOf(objective));
        }

        if (objective == step.Objective)
        {
            Model.Minimize(value);
        }
    }
}
