using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Engine.Checking;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>Holds a result against the plan checker, and against what is known of its instance.</summary>
internal static class ResultAudit
{
    public static IEnumerable<string> FaultsOf(Instance instance, SolveResult result)
    {
        var checker = new PlanChecker(instance.Problem);
        foreach (var plan in result.Front)
        {
            var verdict = checker.Check(plan);
            if (!verdict.Feasible)
            {
                yield return $"A plan is infeasible. {verdict.Violations[0].Message}";
            }
            else if ((verdict.Plan.Makespan, verdict.Plan.Cost, verdict.Plan.TotalDelay) != (plan.Makespan, plan.Cost, plan.TotalDelay))
            {
                yield return "A plan's figures differ from the checker's.";
            }
            else if (instance.IsInfeasible || plan.Makespan < instance.LowerBound
                || (instance.ExactFront.Count > 0 && !instance.ExactFront.Any(point => point.Makespan <= plan.Makespan && point.Cost <= plan.Cost)))
            {
                yield return $"The plan of makespan {plan.Makespan} and cost {plan.Cost} is better than what is proven possible.";
            }
        }

        if (result.Status == SolveStatus.Infeasible && instance.BestMakespan is not null)
        {
            yield return "It is called infeasible, but a plan is known.";
        }

        var objectives = result.Summary.Objectives;
        if (objectives.Contains(Objective.Makespan) && result.Summary.LowerBounds?.Makespan > instance.BestMakespan)
        {
            yield return $"The makespan's lower bound is given as {result.Summary.LowerBounds.Makespan}, but a plan of {instance.BestMakespan} is known.";
        }

        if (result.Status == SolveStatus.Optimal && objectives.Contains(Objective.Makespan) && objectives.Contains(Objective.Cost)
            && instance.ExactFront.Any(point => !result.Front.Any(plan => plan.Makespan == point.Makespan && plan.Cost == point.Cost)))
        {
            yield return "The front is called optimal, but lacks a point of the exact one.";
        }
    }
}
