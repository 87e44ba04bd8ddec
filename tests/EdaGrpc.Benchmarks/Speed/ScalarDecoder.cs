using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>
/// The yardstick: serial schedule generation as a careful programmer writes it without vectors, for modes, renewables and
/// finish-start links. It keeps flat arrays, tests only the resources that a mode uses, scans a window from its end so as to
/// jump past a conflict, never tests a period twice, resets only what it used, and allocates nothing.
/// </summary>
internal sealed class ScalarDecoder(CompiledProblem problem)
{
    private readonly int[][] predecessors = [.. Enumerable.Range(0, problem.Activities.Length).Select(activity => problem.Links(Direction.Forward).PredecessorsOf(activity).ToArray())];
    private readonly int[] durations = [.. problem.Modes.Select(mode => mode.Duration)];
    private readonly ResourceUse[][] uses = [.. problem.Modes.Select(mode => mode.Uses.ToArray())];
    private readonly int[] capacities = [.. Enumerable.Range(0, problem.Horizon).SelectMany(_ => problem.Renewables.Select(resource => resource.Capacity))];
    private readonly int[] freeCapacity = new int[problem.Horizon * problem.Renewables.Length];
    private readonly int resourceCount = problem.Renewables.Length;
    private int periodsUsed = problem.Horizon;

    public int[] Starts { get; } = new int[problem.Activities.Length];

    public int[] Finishes { get; } = new int[problem.Activities.Length];

    /// <returns>The makespan.</returns>
    public int Decode(Candidate candidate)
    {
        capacities.AsSpan(0, periodsUsed * resourceCount).CopyTo(freeCapacity);
        var makespan = 0;
        foreach (var activity in candidate.Order)
        {
            var start = 0;
            foreach (var predecessor in predecessors[activity])
            {
                start = Math.Max(start, Finishes[predecessor]);
            }

            var (duration, demands) = (durations[candidate.Modes[activity]], uses[candidate.Modes[activity]]);
            start = EarliestFit(demands, start, duration);
            foreach (var use in demands)
            {
                var free = freeCapacity.AsSpan(start * resourceCount, duration * resourceCount);
                for (var cell = use.Resource; (uint)cell < (uint)free.Length; cell += resourceCount)
                {
                    free[cell] -= use.Amount;
                }
            }

            (Starts[activity], Finishes[activity]) = (start, start + duration);
            makespan = Math.Max(makespan, start + duration);
        }

        return periodsUsed = makespan;
    }

    private int EarliestFit(ResourceUse[] demands, int start, int duration)
    {
        var (free, untested) = (freeCapacity, start);
        for (var period = start + duration - 1; period >= untested; period--)
        {
            foreach (var use in demands)
            {
                if (free[(period * resourceCount) + use.Resource] < use.Amount)
                {
                    (untested, start) = (start + duration, period + 1);
                    period = start + duration;
                    break;
                }
            }
        }

        return start;
    }
}
