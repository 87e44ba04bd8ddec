using System.Collections.Immutable;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>A resource with prices in minor units and its capacity as a step function.</summary>
public sealed class CompiledResource
{
    internal CompiledResource(Resource source, int decimals)
    {
        Source = source;
        PricePerUnit = Money.ToMinor(source.PricePerUnit, decimals);
        PricePerUnitPeriod = Money.ToMinor(source.PricePerUnitPeriod, decimals);
        Steps = StepsOf(source);
        Capacity = Steps.Max(step => step.Capacity);
    }

    /// <summary>As the user sent it.</summary>
    public Resource Source { get; }

    /// <summary>A stock's size, or a renewable's greatest capacity.</summary>
    public int Capacity { get; }

    /// <summary>Each capacity holds from its period until the next step's. The first is at 0; the last never ends.</summary>
    public ImmutableArray<(int From, int Capacity)> Steps { get; }

    private long PricePerUnit { get; }

    internal long PricePerUnitPeriod { get; }

    /// <summary>What one unit costs for one activity, in minor units.</summary>
    public long PriceFor(int duration) => PricePerUnit + (PricePerUnitPeriod * duration);

    private static ImmutableArray<(int From, int Capacity)> StepsOf(Resource resource)
    {
        var windows = new List<(int Start, int End, int Capacity)>();
        foreach (var window in resource.Windows)
        {
            for (var repeat = 0; repeat < Math.Max(1, window.Occurrences); repeat++)
            {
                var shift = repeat * window.RepeatEvery;
                windows.Add((window.Start + shift, window.HasEnd ? window.End + shift : int.MaxValue, window.Capacity));
            }
        }

        windows.Sort();
        var edges = windows.SelectMany(window => new[] { window.Start, window.End }).Append(0).Where(edge => edge < int.MaxValue);
        var endsByCapacity = new PriorityQueue<int, int>();
        var steps = ImmutableArray.CreateBuilder<(int From, int Capacity)>();
        var next = 0;
        foreach (var edge in edges.Order())
        {
            for (; next < windows.Count && windows[next].Start <= edge; next++)
            {
                endsByCapacity.Enqueue(windows[next].End, windows[next].Capacity);
            }

            while (endsByCapacity.TryPeek(out var end, out _) && end <= edge)
            {
                endsByCapacity.Dequeue();
            }

            var capacity = endsByCapacity.TryPeek(out _, out var smallest) ? smallest : resource.BaseCapacity();
            if (steps.Count == 0 || steps[^1].Capacity != capacity)
            {
                steps.Add((edge, capacity));
            }
        }

        return steps.ToImmutable();
    }
}
