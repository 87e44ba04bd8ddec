using System.Numerics;
using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Decoding;

/// <summary>Works out a timetable's makespan, delay and lateness from its times.</summary>
internal sealed class Measurer(CompiledProblem problem)
{
    private readonly int[] releases = [.. problem.Activities.Select(activity => activity.Release)];
    private readonly int[] zeros = new int[problem.Activities.Length];
    private readonly int[] projectFinishes = new int[problem.Projects.Length];
    private readonly bool delayCounts = problem.Features.Contains(Feature.TotalDelay);
    private readonly int[] bound = [.. Enumerable.Range(0, problem.Activities.Length)
        .Where(activity => problem.Activities[activity] is { PinnedStart: not null } or { Deadline: < int.MaxValue })];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Direction direction, Timetable times)
    {
        // Backward, an activity's release is time that must follow it.
        times.Makespan = GreatestSum(times.Finishes, direction == Direction.Forward ? zeros : releases);
        times.TotalDelay = !delayCounts ? 0
            : projectFinishes.Length == 1 ? (long)problem.Projects[0].Weight * Math.Max(0, times.Makespan - problem.Projects[0].Due)
            : direction == Direction.Forward ? problem.TotalDelayOf(times.Finishes, projectFinishes) : 0;
        times.Lateness = times.Makespan > problem.Horizon ? Unplaced(times) : 0;
        if (direction == Direction.Forward)
        {
            foreach (var activity in bound)
            {
                times.Lateness += LatenessOf(activity, times);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int GreatestSum(int[] first, int[] second)
    {
        var greatestLanes = Vector<int>.Zero;
        var index = 0;
        for (; index + Vector<int>.Count <= first.Length; index += Vector<int>.Count)
        {
            greatestLanes = Vector.Max(greatestLanes, new Vector<int>(first, index) + new Vector<int>(second, index));
        }

        var greatest = 0;
        for (var lane = 0; lane < Vector<int>.Count; lane++)
        {
            greatest = Math.Max(greatest, greatestLanes[lane]);
        }

        for (; index < first.Length; index++)
        {
            greatest = Math.Max(greatest, first[index] + second[index]);
        }

        return greatest;
    }

    private long Unplaced(Timetable times)
    {
        var lateness = 0L;
        foreach (var start in times.Starts)
        {
            lateness += start > problem.Horizon ? problem.Horizon + 1 : 0;
        }

        return lateness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long LatenessOf(int activity, Timetable times)
    {
        long lateness = Math.Max(0, times.Finishes[activity] - problem.Activities[activity].Deadline);
        if (problem.Activities[activity].PinnedStart is { } pinned)
        {
            lateness += Math.Abs(times.Starts[activity] - pinned);
            foreach (var link in problem.Links(Direction.Forward).LinksInto(activity))
            {
                var required = (long)(link.FromStart ? times.Starts : times.Finishes)[link.Predecessor] + link.Lag;
                lateness += Math.Max(0, required - (link.ToFinish ? times.Finishes : times.Starts)[activity]);
            }
        }

        return lateness;
    }
}
