using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Dating;

/// <summary>A renewable's windows as one capacity after another.</summary>
internal static class CapacitySteps
{
    /// <summary>
    /// From period 0, each different from the last. Where windows overlap, the smallest capacity holds.
    /// </summary>
    public static List<(int Start, int Capacity)> Of(Resource resource)
    {
        var windows = resource.Windows.SelectMany(Repeats).ToLookup(window => window.Start);
        var times = windows.SelectMany(group => group.Select(window => window.End).Append(group.Key)).Append(0);
        PriorityQueue<long, int> open = new();
        List<(int Start, int Capacity)> steps = [];
        foreach (var time in times.Where(time => time < int.MaxValue).Distinct().Order())
        {
            open.EnqueueRange(windows[time].Select(window => (window.End, window.Capacity)));
            while (open.TryPeek(out var end, out _) && end <= time)
            {
                open.Dequeue();
            }

            var capacity = open.TryPeek(out _, out var smallest) ? smallest : resource.BaseCapacity();
            if (steps.Count == 0 || steps[^1].Capacity != capacity)
            {
                steps.Add(((int)time, capacity));
            }
        }

        return steps;
    }

    private static IEnumerable<(long Start, long End, int Capacity)> Repeats(CapacityWindow window) =>
        from repeat in Enumerable.Range(0, Math.Max(1, window.Occurrences))
        let shift = (long)repeat * window.RepeatEvery
        select (window.Start + shift, window.HasEnd ? window.End + shift : long.MaxValue, window.Capacity);
}
