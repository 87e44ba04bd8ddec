using EdaGrpc.Engine.Model;

namespace EdaGrpc.Benchmarks.Data;

/// <summary>A problem and what is known of it. Only the problem ever reaches a solver.</summary>
/// <param name="Set">The set that it was sampled from.</param>
/// <param name="File">Its path below the data folder, with forward slashes.</param>
/// <param name="Problem">As read.</param>
internal sealed record Instance(string Set, string File, Problem Problem)
{
    public int? CriticalPath { get; init; }

    public int? LowerBound { get; init; }

    public int? BestMakespan { get; init; }

    public bool IsInfeasible { get; init; }

    /// <summary>The proven makespan-cost front; empty when it is not known.</summary>
    public IReadOnlyList<Point> ExactFront { get; init; } = [];

    /// <summary>From the exact front, or, where nothing can force a dearer choice, from each activity's cheapest mode and team. Otherwise null.</summary>
    public double? LeastCost()
    {
        if (ExactFront.Count > 0)
        {
            return ExactFront.Min(point => point.Cost);
        }

        var compiled = new CompiledProblem(Problem, [Objective.Cost]);
        return compiled.Stocks.IsEmpty && compiled.OverheadPerPeriod == 0 && !compiled.Features.Overlaps([Feature.Deadlines, Feature.Pins, Feature.CapacityWindows])
            ? Money.ToMajor(compiled.Activities.Sum(activity => activity.Modes.Select(mode => compiled.Modes[mode].LeastCost).DefaultIfEmpty().Min()), Problem.Decimals())
            : null;
    }
}
