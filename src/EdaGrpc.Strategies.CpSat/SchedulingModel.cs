using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>The problem as a CP-SAT model, for one step: its limits narrow the horizon, and its incumbent is the hint.</summary>
internal sealed class SchedulingModel
{
    private readonly CompiledProblem problem;
    private readonly Step step;
    private readonly int horizon;
    private readonly IntVar makespan;
    private readonly RenewableLoad[] renewables;
    private readonly LinearExprBuilder[] stockUses;
    private readonly LinearExprBuilder cost = LinearExpr.NewBuilder();
    private readonly List<ActivityVariables> activities = [];

    private SchedulingModel(CompiledProblem problem, Step step)
    {
        (this.problem, this.step) = (problem, step);

        // A starting plan may wait needlessly, past the engine's horizon.
        horizon = (int)Math.Min(step.LimitOf(Objective.Makespan), Math.Max(problem.Horizon, step.Incumbent?.Values.Makespan ?? 0));
        makespan = Model.NewInteger(0, horizon, step.Incumbent?.Values.Makespan);
        renewables = [.. problem.Renewables.Select(resource => new RenewableLoad(Model, resource))];
        stockUses = [.. problem.Stocks.Select(_ => LinearExpr.NewBuilder())];
        cost.AddTerm(makespan, problem.OverheadPerPeriod);
    }

    public HintedModel Model { get; } = new();

    /// <returns>Null if <paramref name="goOn"/> said no first: a large model takes seconds to build.</returns>
    public static SchedulingModel? Build(SearchContext context, Step step, Func<bool> goOn)
    {
        var built = new SchedulingModel(context.Problem, step);
        for (var activity = 0; activity < context.Problem.Activities.Length && goOn(); activity++)
        {
            built.AddActivity(activity);
        }

        if (built.activities.Count < context.Problem.Activities.Length)
        {
            return null;
        }

        built.AddLinks();
        built.AddCapacities();
        foreach (var objective in context.Objectives)
        {
            built.AddObjective(objective, context.LowerBounds[objective]);
        }

        return built;
    }

    /// <summary>A solution as a decoded candidate. Held to a feasible plan's starts, the decoder gives that very plan.</summary>
    public Candidate Decode(IReadOnlyList<long> solution, SearchWorker worker)
    {
        var candidate = new Candidate(problem);
        activities.ForEach(activity => activity.Read(solution, candidate));
        worker.Sorter.SortBy(candidate, candidate.NotBefore);
        worker.Decoder.Decode(candidate);
        return candidate;
    }

    private void AddActivity(int index)
    {
        var activity = new ActivityVariables(Model, problem, index, horizon, step.Incumbent);
        activities.Add(activity);
        foreach (var (mode, isChosen) in activity.Modes.Zip(activity.Choices))
        {
            cost.AddTerm(isChosen, mode.Cost);
            foreach (var use in mode.StockUses)
            {
                stockUses[use.Resource].AddTerm(isChosen, use.Amount);
            }
        }

        foreach (var resource in activity.Modes.SelectMany(mode => mode.Uses).Select(use => use.Resource).Distinct())
        {
            renewables[resource].AddDemand(activity, mode => mode.Uses.FirstOrDefault(use => use.Resource == resource).Amount);
        }

        foreach (var (person, duration, isChosen) in activity.Assignments)
        {
            renewables[person].AddAssignment(activity, duration, isChosen);
            cost.AddTerm(isChosen, problem.Renewables[person].PriceFor(duration));
        }
    }

    private void AddLinks()
    {
        foreach (var (index, activity) in activities.Index())
        {
            foreach (var link in problem.Links(Direction.Forward).LinksInto(index))
            {
                var predecessor = activities[link.Predecessor];
                Model.Add((link.ToFinish ? activity.Finish : activity.Start) >= (link.FromStart ? predecessor.Start : predecessor.Finish) + link.Lag);
            }

            if (MayFinishLast(index))
            {
                Model.Add(makespan >= activity.Finish);
            }
        }
    }

    private void AddCapacities()
    {
        var afterwards = step.Objective != Objective.Makespan ? null
            : Model.NewIntervalVar(makespan, horizon + 1 - makespan, LinearExpr.Constant(horizon + 1), "");
        Array.ForEach(renewables, load => load.Constrain(makespan, horizon, afterwards));
        foreach (var (use, stock) in stockUses.Zip(problem.Stocks))
        {
            Model.Add(use <= stock.Capacity);
        }
    }

    private void AddObjective(Objective objective, long lowerBound)
    {
        LinearExpr value = objective switch { Objective.Makespan => makespan, Objective.Cost => cost, _ => TotalDelay() };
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

    private LinearExprBuilder TotalDelay()
    {
        var total = LinearExpr.NewBuilder();
        foreach (var last in Enumerable.Range(0, activities.Count).Where(MayFinishLast).GroupBy(index => problem.Activities[index].Project, index => activities[index]))
        {
            var project = problem.Projects[last.Key];
            var hint = last.Max(activity => activity.HintedFinish) is { } finish ? Math.Max(0, finish - project.Due) : (long?)null;
            var delay = Model.NewInteger(0, Math.Max(0, horizon - project.Due), hint);
            total.AddTerm(delay, project.Weight);
            foreach (var activity in last)
            {
                Model.Add(delay >= activity.Finish - project.Due);
            }
        }

        return total;
    }

    /// <summary>False if a successor in its project always finishes no earlier.</summary>
    private bool MayFinishLast(int activity)
    {
        // Backward, a link that holds a start is one that leaves this activity's finish.
        foreach (var link in problem.Links(Direction.Backward).LinksInto(activity))
        {
            if (link is { ToFinish: false, Lag: >= 0 } && problem.Activities[link.Predecessor].Project == problem.Activities[activity].Project)
            {
                return false;
            }
        }

        return true;
    }
}
