using System.Collections.Immutable;

namespace EdaGrpc.Engine.Model;

/// <summary>The sets of activities that links and maximum lags tie into cycles. Thread-safe.</summary>
internal sealed class LinkCycles
{
    /// <summary>The <see cref="CycleOf"/> an activity that lies on none.</summary>
    public const int None = -1;

    // Distances take the cube of a cycle's size to find. This allows one cycle of 500.
    private const long MostDistanceSteps = 125_000_000;

    private readonly Lazy<CycleDistances?[]> forward;
    private readonly Lazy<CycleDistances?[]> backward;

    public LinkCycles(CompiledProblem problem)
    {
        var network = problem.Links(Direction.Forward);
        CycleOf = new int[problem.Activities.Length];
        Array.Fill(CycleOf, None);
        Members = network.HasClosingLinks ? Find(network) : [];
        for (var cycle = 0; cycle < Members.Length; cycle++)
        {
            foreach (var activity in Members[cycle])
            {
                CycleOf[activity] = cycle;
            }
        }

        forward = new(() => Measure(problem, Direction.Forward));
        backward = new(() => Measure(problem, Direction.Backward));
    }

    /// <summary>By cycle: its activities, in link order.</summary>
    public ImmutableArray<ImmutableArray<int>> Members { get; }

    /// <summary>By activity.</summary>
    public int[] CycleOf { get; }

    /// <summary>By cycle; null for one that is too large.</summary>
    public CycleDistances?[] Distances(Direction direction) =>
        (direction == Direction.Forward ? forward : backward).Value;

    private static ImmutableArray<ImmutableArray<int>> Find(Network network)
    {
        List<(int, int)> edges = [];
        foreach (var activity in network.Order)
        {
            foreach (var link in network.AllLinksInto(activity))
            {
                edges.Add((link.Predecessor, activity));
            }
        }

        var components = StrongComponents.Of(network.Order.Length, edges);
        return [.. network.Order.GroupBy(activity => components[activity])
            .Where(members => members.Count() > 1)
            .Select(members => members.ToImmutableArray())];
    }

    private CycleDistances?[] Measure(CompiledProblem problem, Direction direction)
    {
        var distances = new CycleDistances?[Members.Length];
        var steps = 0L;
        foreach (var (cycle, members) in Members.Index().OrderBy(entry => entry.Item.Length))
        {
            steps += (long)members.Length * members.Length * members.Length;
            distances[cycle] = steps <= MostDistanceSteps ? new(problem, direction, members) : null;
        }

        return distances;
    }
}
