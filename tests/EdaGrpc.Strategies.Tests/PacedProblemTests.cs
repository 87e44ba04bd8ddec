namespace EdaGrpc.Strategies.Tests;

public class PacedProblemTests
{
    [Theory]
    [InlineData("cp-sat")]
    [InlineData("ga")]
    public void A_strategy_that_knows_nothing_of_paces_finds_the_front_of_a_paced_team(string strategy)
    {
        var pair = new Mode { Duration = 6, SkillNeeds = { new SkillNeed { Skill = "weld", Count = 2 } } };
        var problem = new Problem
        {
            Resources = { Welder("ann", 10, pace: 3), Welder("bob", 10, pace: 2), Welder("cy", 1, pace: 1) },
            Activities = { new Activity { Id = "frame", Modes = { pair } } },
        };
        problem.Resources.Add(Welder("di", 2, pace: 1));
        var options = new SolveOptions { Strategy = strategy, Seed = 1, Threads = 1, Generations = 20 };

        var result = Solve(problem, options);

        Assert.Equal([(3, 60), (6, 18)], result.Front.Select(plan => (plan.Makespan, plan.Cost)));
    }

    private static Resource Welder(string id, double rate, double pace) =>
        new() { Id = id, PricePerUnitPeriod = rate, Skills = { new Skill { Name = "weld", Pace = pace } } };
}
