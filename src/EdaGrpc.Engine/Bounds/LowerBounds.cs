using System.Numerics;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Engine.Bounds;

/// <summary>Values that no plan can be below.</summary>
internal static class LowerBounds
{
    // Bounds worked out in floating point are lowered by this share before they are rounded up.
    private const double RoundingMargin = 1e-9;

    public static ObjectiveValues Of(CompiledProblem problem, EarliestTimes heads, List<Workload> workloads)
    {
        var tails = new EarliestTimes(problem, Direction.Backward);
        var makespan = Math.Max(heads.Finishes.Max(), problem.Activities.Min(activity => activity.Release) + RoundUp(LagrangianRelaxation.LeastMakespan(problem)));
        foreach (var workload in workloads)
        {
            makespan = Math.Max(makespan, Math.Max(WorkBound(workload, heads.Starts, tails.Starts), WorkBound(workload, tails.Starts, heads.Starts)));
        }

        makespan = Math.Min(makespan, problem.Horizon);
        var delay = problem.Projects is [var only]
            ? only.Weight * Math.Max(0, makespan - only.Due)
            : problem.TotalDelayOf(heads.Finishes, new int[problem.Projects.Length]);
        return new((int)makespan, LeastCost(problem) + (problem.OverheadPerPeriod * makespan), delay);
    }

    /// <summary>For each head: the activities that cannot begin before it need their work's worth of periods, and then the shortest of their tails.</summary>
    private static long WorkBound(Workload workload, int[] heads, int[] tails)
    {
        var (bound, work, tail) = (0L, 0.0, int.MaxValue);
        foreach (var item in workload.Items.OrderByDescending(item => heads[item.Activity]))
        {
            (work, tail) = (work + item.Work, Math.Min(tail, tails[item.Activity]));
            bound = Math.Max(bound, heads[item.Activity] + RoundUp(work / workload.Capacity) + tail);
        }

        return bound;
    }

    private static long LeastCost(CompiledProblem problem)
    {
        var (cheapest, step) = (0L, BigInteger.Zero);
        foreach (var activity in problem.Activities)
        {
            var least = activity.Modes.Min(mode => problem.Modes[mode].LeastCost);
            cheapest += least;
            step = activity.Modes.Aggregate(step, (divisor, mode) => BigInteger.GreatestCommonDivisor(divisor, problem.Modes[mode].LeastCost - least));
        }

        // Any choice of modes costs the cheapest choice plus a multiple of the step.
        return step.IsZero || problem.Stocks.IsEmpty ? cheapest
            : cheapest + (Math.Max(0, RoundUp(((LagrangianRelaxation.LeastCost(problem) * (1 - RoundingMargin)) - cheapest) / (long)step)) * (long)step);
    }

    private static long RoundUp(double bound) => (long)Math.Ceiling(bound * (1 - RoundingMargin));
}
