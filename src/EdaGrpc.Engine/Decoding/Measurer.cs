using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
    private readonly bool makespanSetsDelay = problem.Projects.Length == 1 && !problem.Features.Contains(Feature.DueDates);
    private readonly int[] bound = [.. Enumerable.Range(0, problem.Activities.Length)
        .Where(activity => problem.Activities[activity] is { PinnedStart: not null, IsFinished: false } or { Deadline: < int.MaxValue })];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Direction direction, Timetable times)
    {
        // Backward, an activity's release is time that must follow it.
        times.Makespan = GreatestSum(times.Finishes, direction == Direction.Forward ? zeros : releases);
        times.TotalDelay = !delayCounts ? 0
            : makespanSetsDelay ? (long)problem.Projects[0].Weight * problem.DelayOf(times.Makespan, problem.Projects[0].Due)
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

    /// <summary>In vector registers throughout, since a scalar maximum in a loop is a branch that mispredicts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int GreatestSum(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        var greatest = Vector128<int>.Zero;
        for (; first.Length >= 4 && second.Length >= 4; first = first[4..], second = second[4..])
        {
            greatest = Vector128.Max(greatest, Vector128.Create(first) + Vector128.Create(second));
        }

        for (var index = 0; index < first.Length; index++)
        {
            greatest = Vector128.Max(greatest, Vector128.Create(first[index] + second[index]));
        }

        greatest = Vector128.Max(greatest, Vector128.Shuffle(greatest, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(greatest[0], greatest[1]);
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
                var required = (long)problem.After(link, (link.FromStart ? times.Starts : times.Finishes)[link.Predecessor]);
                lateness += Math.Max(0, required - (link.ToFinish ? times.Finishes : times.Starts)[activity]);
            }
        }

        return lateness;
    }
}
