namespace EdaGrpc.Strategies.Tests.Eda;

public sealed class LargeAlternativesTests
{
    [Fact]
    public void A_problem_too_large_to_keep_each_selections_search_still_gets_each_ones_plan()
    {
        var side = Enumerable.Range(0, 20_001).Select(id => new Activity { Id = $"{id}", Modes = { new Mode { Duration = 1 } } });
        var ways = Enumerable.Range(1, 3).Select(way => new Activity
        {
            Id = $"way {way}",
            Option = new() { Choice = "frame", Name = $"{way}" },
            Modes = { new Mode { Duration = 10 * way, FixedCost = 600 / way } },
        });

        var result = Solve(new Problem { Activities = { side, ways } }, OptionsOf("eda", schedules: 30));

        Assert.Equal(
            [(10, 600, "1"), (20, 300, "2"), (30, 200, "3")],
            result.Front.Select(plan => (plan.Makespan, plan.Cost, plan.Options[0].Name)));
        Assert.Equal(SolveStatus.Optimal, result.Status);
    }
}
