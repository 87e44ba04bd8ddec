using System.Collections.Immutable;
using CsCheck;
using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Engine.Tests.Pareto;

public class ParetoTests
{
    private const string Seed = "0N0XIzNsQ0O2";
    private const int Side = 8;

    private static readonly Gen<ObjectiveValues[]> Points =
        Gen.Select(Gen.Int[0, Side - 1], Gen.Long[0, Side - 1], Gen.Long[0, Side - 1], (makespan, cost, delay) => new ObjectiveValues(makespan, cost, delay)).Array[1, 40];

    private static readonly Gen<ImmutableArray<Objective>> Objectives =
        Gen.Select(Gen.Shuffle(new[] { Objective.Makespan, Objective.Cost, Objective.TotalDelay }), Gen.Int[1, 3], (all, count) => all.Take(count).ToImmutableArray());

    [Fact]
    public void AFrontHoldsExactlyThePointsThatNothingBeats() => Gen.Select(Points, Objectives).Sample(
        (points, objectives) =>
        {
            var unbeaten = points.Where(point => !points.Any(other => other.Covers(point, [.. objectives]) && !point.Covers(other, [.. objectives])))
                .DistinctBy(point => string.Join(' ', objectives.Select(objective => point[objective])));

            var kept = FrontOf(points, objectives).Select(plan => plan.Values).ToArray();

            Assert.Equal(unbeaten.ToHashSet(), [.. kept]);
            Assert.Equal(kept.OrderBy(point => point[objectives[0]]), kept);
        },
        seed: Seed,
        threads: 1);

    [Fact]
    public void HypervolumeIsTheShareOfCellsThatAreDominated() => Gen.Select(Points, Objectives).Sample(
        (points, objectives) =>
        {
            var cells = Enumerable.Range(0, Side * Side * Side).Select(cell => new ObjectiveValues(cell % Side, cell / Side % Side, cell / Side / Side));
            var share = cells.Average(cell => points.Any(point => point.Covers(cell, [.. objectives])) ? 1.0 : 0);

            Assert.Equal(share, Hypervolume.Of(points, objectives, default, new(Side, Side, Side)), 9);
        },
        seed: Seed,
        threads: 1);

    [Fact]
    public void ThinningKeepsTheEndsAndWhatWasPromised()
    {
        ImmutableArray<Objective> objectives = [Objective.Makespan, Objective.Cost];
        var front = FrontOf(Enumerable.Range(0, 100).Select(step => new ObjectiveValues(step, 100 - step, 0)), objectives);

        var thinned = FrontThinning.Thin(front, 5, objectives, [front[1].Values]).Select(plan => plan.Values.Makespan).ToArray();

        Assert.Equal(5, thinned.Length);
        Assert.Equal([0, 1, 99], [thinned[0], thinned[1], thinned[^1]]);
    }

    private static IReadOnlyList<FrontPlan> FrontOf(IEnumerable<ObjectiveValues> points, ImmutableArray<Objective> objectives)
    {
        var front = new ParetoFront(objectives);
        foreach (var point in points)
        {
            front.Add(new FrontPlan(point, [], [], []));
        }

        return front.Plans;
    }
}
