using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Pareto;

/// <summary>A plan's three figures, in whole units.</summary>
/// <param name="Makespan">In periods.</param>
/// <param name="Cost">In minor units, with overhead.</param>
/// <param name="TotalDelay">In weighted periods.</param>
public readonly record struct ObjectiveValues(int Makespan, long Cost, long TotalDelay)
{
    /// <summary>One of the three.</summary>
    public long this[Objective objective] => objective switch
    {
        Objective.Makespan => Makespan,
        Objective.Cost => Cost,
        Objective.TotalDelay => TotalDelay,
        _ => 0,
    };

    /// <summary>Whether these values are no worse than the others in any of the objectives.</summary>
    public bool Covers(ObjectiveValues other, ReadOnlySpan<Objective> objectives)
    {
        foreach (var objective in objectives)
        {
            if (this[objective] > other[objective])
            {
                return false;
            }
        }

        return true;
    }

    internal Point ToPoint(int decimals) => new() { Makespan = Makespan, Cost = Money.ToMajor(Cost, decimals), TotalDelay = TotalDelay };
}
