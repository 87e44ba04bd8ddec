using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>The only way out for a plan: back into the user's ids, through the checker, and on with its slack. Thread-safe.</summary>
internal sealed class PlanBuilder(CompiledProblem problem, ProfileLayout layout, string strategy)
{
    private const int MostViolationsReported = 20;

    private readonly Lazy<PlanChecker> checker = new(() => new(problem.Source));

    public PlanChecker Checker => checker.Value;

    public IReadOnlyList<Plan> Build(IReadOnlyList<FrontPlan> front)
    {
        var candidate = new Candidate(problem);
        return [.. front.Select(plan => Build(plan, candidate))];
    }

    public IEnumerable<Violation> ViolationsOf(Candidate candidate) =>
        Checker.Check(Describe(candidate)).Violations.Take(MostViolationsReported);

    private Plan Build(FrontPlan found, Candidate candidate)
    {
        found.Modes.CopyTo(candidate.Modes);
        found.People.CopyTo(candidate.People);
        found.Starts.CopyTo(candidate.Times.Starts);
        var verdict = Checker.Check(Describe(candidate));
        var plan = verdict.Plan;
        if (!verdict.Feasible)
        {
            throw new StrategyFailedException(strategy, $"it offered an infeasible plan. {verdict.Violations[0].Message}");
        }

        var claimed = found.Values.ToPoint(problem.Source.Decimals());
        if ((plan.Makespan, plan.Cost, plan.TotalDelay) != (claimed.Makespan, claimed.Cost, claimed.TotalDelay))
        {
            throw new StrategyFailedException(strategy, $"it offered a plan as {claimed} that has makespan {plan.Makespan}, cost {plan.Cost} and total delay {plan.TotalDelay}.");
        }

        candidate.Times.Makespan = plan.Makespan;
        for (var activity = 0; activity < plan.Activities.Count; activity++)
        {
            candidate.Times.Finishes[activity] = plan.Activities[activity].Finish;
        }

        foreach (var (activity, slack) in plan.Activities.Zip(layout.SlackOf(candidate)))
        {
            (activity.Slack, activity.Critical) = (slack, slack == 0);
        }

        return plan;
    }

    private Plan Describe(Candidate candidate)
    {
        var plan = new Plan { Activities = { Capacity = problem.Activities.Length } };
        for (var activity = 0; activity < problem.Activities.Length; activity++)
        {
            var source = problem.Source.Activities[activity];
            var planned = new PlannedActivity
            {
                Id = source.Id,
                Mode = source.ModeId(candidate.Modes[activity] - problem.Activities[activity].FirstMode),
                Start = candidate.Times.Starts[activity],
            };
            foreach (var person in candidate.TeamOf(activity))
            {
                planned.Assignees.Add(problem.Renewables[person].Source.Id);
            }

            plan.Activities.Add(planned);
        }

        return plan;
    }
}
