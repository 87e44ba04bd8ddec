using CsCheck;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Strategies.Populations;

namespace EdaGrpc.Strategies.Tests.Populations;

public sealed class ParetoRankingTests
{
    private static readonly CompiledProblem Problem = new(RandomProblems.Plain(seed: 1, activities: 4), [Objective.Makespan]);

    [Fact]
    public void The_order_is_that_of_peeling_off_fronts() =>
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5], Gen.Int[0, 5]).Array[1, 40].Sample(points =>
        {
            Objective[] objectives = [Objective.Makespan, Objective.Cost, Objective.TotalDelay];
            foreach (var count in new[] { 1, 2, 3 })
            {
                var used = objectives[..count];
                var left = points.Select((point, index) => Make(index, new(point.Item1, point.Item2, point.Item3)))
                    .DistinctBy(individual => string.Join(' ', used.Select(objective => individual.Values[objective]))).ToList();
                var ranked = ParetoRanking.Rank(left, [.. used]);
                while (left.Count > 0)
                {
                    var front = left.Where(individual => !left.Any(other => other != individual && other.Values.Covers(individual.Values, used))).ToHashSet();
                    Assert.True(front.SetEquals(ranked[..front.Count]));
                    left.RemoveAll(front.Contains);
                    ranked.RemoveRange(0, front.Count);
                }
            }
        }, seed: "0000000000a1", threads: 1);

    [Fact]
    public void The_ends_of_a_front_come_first_and_the_infeasible_and_copies_last()
    {
        Individual fastest = Make(1, new(1, 9, 0)), middle = Make(2, new(5, 5, 0)), cheapest = Make(3, new(9, 1, 0)), copy = Make(1, new(1, 9, 0));
        Individual nearlyFeasible = Make(4, default, violation: 1), farOff = Make(5, default, violation: 8);

        var ranked = ParetoRanking.Rank([farOff, middle, fastest, copy, nearlyFeasible, cheapest], [Objective.Makespan, Objective.Cost]);

        Assert.Equal([fastest, cheapest, middle, nearlyFeasible, farOff, copy], ranked);
    }

    private static Individual Make(int start, ObjectiveValues values, long violation = 0)
    {
        var candidate = new Candidate(Problem);
        candidate.Times.Starts[0] = start;
        return new(candidate, values, violation);
    }
}
