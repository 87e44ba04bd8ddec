using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>Takes from an earlier plan whatever still applies to the problem.</summary>
internal sealed class StartingPlanReader(CompiledProblem problem, PlanChecker checker, OrderSorter sorter)
{
    /// <returns>The plan's order, modes and people; and the plan itself if it is feasible.</returns>
    public (Candidate Candidate, FrontPlan? Plan) Read(Plan plan)
    {
        var candidate = new Candidate(problem);
        var starts = new int[problem.Activities.Length];
        foreach (var planned in plan.Activities)
        {
            if (problem.ActivityIndex.TryGetValue(planned.Id, out var activity))
            {
                starts[activity] = planned.Start;
                Adopt(planned, activity, candidate);
            }
        }

        sorter.SortBy(candidate, starts);
        var verdict = checker.Check(plan);
        if (!verdict.Feasible || verdict.Plan.Makespan > SolverLimits.MaxHorizon)
        {
            return (candidate, null);
        }

        var cost = problem.CostOf(candidate.Modes, candidate.People) + (problem.OverheadPerPeriod * verdict.Plan.Makespan);
        var values = new ObjectiveValues(verdict.Plan.Makespan, cost, (long)verdict.Plan.TotalDelay);
        return (candidate, new FrontPlan(values, [.. starts], [.. candidate.Modes], [.. candidate.People]) { HasWaits = true });
    }

    private void Adopt(PlannedActivity planned, int activity, Candidate candidate)
    {
        var source = problem.Source.Activities[activity];
        var wanted = source.Pin is { Mode.Length: > 0 } ? source.Pin.Mode : planned.Mode;
        for (var index = 0; index < source.Modes.Count; index++)
        {
            var mode = problem.Activities[activity].FirstMode + index;
            if (source.ModeId(index) == wanted && problem.Modes[mode].Obstacle is null)
            {
                candidate.SetMode(mode);
            }
        }

        if (planned.Assignees.Count > 0)
        {
            var places = problem.Modes[candidate.Modes[activity]].Places;
            problem.Staffing.Seat(places, [.. planned.Assignees.Select(problem.RenewableIndexOf)])?.CopyTo(candidate.TeamOf(activity));
        }
    }
}
