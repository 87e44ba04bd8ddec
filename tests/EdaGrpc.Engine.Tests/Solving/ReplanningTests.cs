using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Solving;

public class ReplanningTests
{
    [Fact]
    public void TheResultIsNeverWorseThanAFeasibleStartingPlan() => Assert.All(Enumerable.Range(0, 25), seed =>
    {
        var problem = RandomProblems.Whole(seed, 15);
        var earlier = Solve(problem, 3000).Front;

        var later = Solve(new SolveRequest { Problem = problem, StartingPlans = { earlier }, Options = new() { MaxSchedules = 5, Seed = seed } }).Front;

        Assert.All(earlier, plan => Assert.Contains(later, other => other.Makespan <= plan.Makespan && other.Cost <= plan.Cost));
    });

    [Fact]
    public void WhatHasStartedStaysAndTheRestComesAfterNow()
    {
        var solved = Enumerable.Range(0, 25).Select(seed => RandomProblems.Whole(seed, 15))
            .SelectMany(problem => Solve(problem).Front.Take(1), (problem, plan) => (problem, plan)).ToList();

        Assert.InRange(solved.Count, 10, 25);
        Assert.All(solved, each => AssertReplansAround(each.problem, each.plan));
    }

    private static void AssertReplansAround(Problem problem, Plan earlier)
    {
        problem.Now = Math.Max(problem.Now, earlier.Makespan / 2);
        foreach (var (activity, planned) in problem.Activities.Zip(earlier.Activities).Where(pair => pair.Second.Start < problem.Now))
        {
            activity.Pin = new Pin { Start = planned.Start, Mode = planned.Mode, Assignees = { planned.Assignees } };
        }

        var later = Solve(problem, 10_000).Front;

        Assert.NotEmpty(later);
        Assert.All(later.SelectMany(plan => plan.Activities.Zip(earlier.Activities)), pair =>
            Assert.True(pair.Second.Start < problem.Now ? pair.First.Start == pair.Second.Start : pair.First.Start >= problem.Now));
    }

    [Fact]
    public void AnActivityPausesWhileItsPersonIsAway()
    {
        var problem = new Problem
        {
            Resources = { new Resource { Id = "ana", Skills = { new Skill { Name = "test" } }, PricePerUnitPeriod = 10, Windows = { new CapacityWindow { Start = 2, End = 5 } } } },
            Activities = { new Activity { Id = "a", MayPause = true, Modes = { new Mode { Duration = 4, SkillNeeds = { new SkillNeed { Skill = "test" } } } } } },
        };

        var plan = Solve(problem).Front.Single();

        Assert.Equal((7, 40.0, "ana"), (plan.Makespan, plan.Cost, plan.Activities[0].Assignees.Single()));
        Assert.Equal(new Pause { Start = 2, End = 5 }, plan.Activities[0].Pauses.Single());
    }

    [Fact]
    public void SlackCountsResourcesAsWellAsLinks()
    {
        var problem = new Problem
        {
            Resources = { new Resource { Id = "crane", Capacity = 1 } },
            Activities = { Task("a", Mode(2, ("crane", 1))), Task("b", Mode(3, ("crane", 1))), Task("c", Mode(1)) },
        };

        var plan = Solve(problem).Front.Single();

        Assert.Equal([(0, true), (0, true), (4, false)], plan.Activities.Select(activity => (activity.Slack, activity.Critical)));
    }
}
