using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Decoding;

/// <summary>Reorders a candidate's activities, always keeping each after its predecessors. It does not allocate; one thread uses one sorter.</summary>
public sealed class OrderSorter(CompiledProblem problem)
{
    // Keys up to this many times the number of activities are sorted by counting.
    private const int CountedKeysPerActivity = 8;

    private readonly int[] keys = new int[problem.Activities.Length];
    private readonly int[] previous = new int[problem.Activities.Length];
    private readonly long[] packed = new long[problem.Activities.Length];
    private readonly int[] counts = new int[(CountedKeysPerActivity * problem.Activities.Length) + 2];

    // Otherwise a successor never starts or finishes before its predecessor, and times are already in link order.
    private readonly bool timesMayCross = problem.Features.Overlaps([Feature.GeneralLinks, Feature.Pins, Feature.CapacityWindows]);

    /// <summary>Sorts by a priority for each activity, least first; ties keep their order. An activity waits for its last predecessor.</summary>
    public void SortBy(Candidate candidate, ReadOnlySpan<int> priorities)
    {
        priorities.CopyTo(keys);
        Sort(candidate, followLinks: true);
    }

    /// <summary>Sorts a decoded candidate by its starts.</summary>
    public void SortByStart(Candidate candidate)
    {
        candidate.Times.Starts.CopyTo(keys, 0);
        Sort(candidate, timesMayCross || candidate.Times.Lateness > 0);
    }

    /// <summary>Turns a decoded candidate round, last finish first, and clears its waits. Decoding it then justifies the schedule the other way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(Candidate candidate)
    {
        var times = candidate.Times;
        for (var activity = 0; activity < keys.Length; activity++)
        {
            keys[activity] = times.Makespan - times.Finishes[activity];
        }

        candidate.Direction = candidate.Direction == Direction.Forward ? Direction.Backward : Direction.Forward;
        candidate.Order.AsSpan().Reverse();
        Array.Clear(candidate.NotBefore);
        Sort(candidate, timesMayCross || times.Lateness > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(Candidate candidate, bool followLinks)
    {
        var order = candidate.Order;
        var network = problem.Links(candidate.Direction);
        int least = int.MaxValue, greatest = int.MinValue;
        foreach (var activity in order)
        {
            var key = keys[activity];
            foreach (var predecessor in followLinks ? network.PredecessorsOf(activity) : [])
            {
                key = Math.Max(key, keys[predecessor]);
            }

            (keys[activity], least, greatest) = (key, Math.Min(least, key), Math.Max(greatest, key));
        }

        order.CopyTo(previous, 0);
        if ((long)greatest - least + 2 <= counts.Length)
        {
            SortByCounting(order, least, greatest - least + 1);
            return;
        }

        for (var position = 0; position < order.Length; position++)
        {
            packed[position] = ((long)keys[order[position]] << 32) + position;
        }

        packed.AsSpan().Sort();
        for (var position = 0; position < order.Length; position++)
        {
            order[position] = previous[(int)packed[position]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByCounting(int[] order, int least, int range)
    {
        Array.Clear(counts, 0, range + 1);
        foreach (var key in keys)
        {
            counts[key - least + 1]++;
        }

        for (var key = 1; key < range; key++)
        {
            counts[key] += counts[key - 1];
        }

        foreach (var activity in previous)
        {
            order[counts[keys[activity] - least]++] = activity;
        }
    }
}
