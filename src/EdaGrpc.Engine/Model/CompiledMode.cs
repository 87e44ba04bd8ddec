using System.Collections.Immutable;

namespace EdaGrpc.Engine.Model;

/// <summary>A mode with its ids resolved and its cost worked out.</summary>
public sealed class CompiledMode
{
    internal CompiledMode()
    {
    }

    /// <summary>The index of its activity.</summary>
    public int Activity { get; internal init; }

    /// <summary>Worked periods.</summary>
    public int Duration { get; internal init; }

    /// <summary>The fixed cost and the price of all demands, in minor units. Assignees come on top.</summary>
    public long Cost { get; internal init; }

    /// <summary><see cref="Cost"/> with the cheapest team.</summary>
    public long LeastCost { get; internal init; }

    /// <summary>Its demands on renewables. None for a milestone.</summary>
    public ImmutableArray<ResourceUse> Uses { get; internal init; }

    /// <summary>Its demands on stocks.</summary>
    public ImmutableArray<ResourceUse> StockUses { get; internal init; }

    /// <summary>For each place in its team, the renewables who may fill it, lowest rate first. A pin leaves one each.</summary>
    public ImmutableArray<ImmutableArray<int>> Places { get; internal init; }

    /// <summary>A different person for each of <see cref="Places"/>, at the least cost.</summary>
    public ImmutableArray<int> CheapestTeam { get; internal init; }

    /// <summary>Why the mode can never run, as the end of a sentence; null if it may.</summary>
    internal (string Text, string? ResourceId)? Obstacle { get; init; }
}
