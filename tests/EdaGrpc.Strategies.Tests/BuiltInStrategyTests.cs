namespace EdaGrpc.Strategies.Tests;

/// <summary>What every built-in strategy, and every variant of one, promises.</summary>
public sealed class BuiltInStrategyTests
{
    public static TheoryData<string> Runs =>
    [
        "eda", "eda-classic", "ga",
        "ga crossover=horizontal mutation=reassignment", "ga crossover=vertical mutation=reassignment", "ga crossover=heuristic mutation=reassignment",
    ];

    [Theory, MemberData(nameof(Runs))]
    public void Plans_pass_the_checker_on_problems_with_every_feature(string run)
    {
        var solved = 0;
        for (var seed = 0; seed < 70; seed++)
        {
            var problem = RandomProblems.Whole(seed, activities: 4 + (seed % 12));
            var result = Solve(problem, OptionsOf(run, schedules: 500, threads: 1 + (seed % 2), ObjectiveSets[seed % ObjectiveSets.Length]));

            Assert.All(result.Front, plan => Assert.Empty(AllStrategies.Check(new CheckPlanRequest { Problem = problem, Plan = plan }).Violations));
            solved += Math.Min(1, result.Front.Count);
        }

        Assert.InRange(solved, 35, 70);
    }

    [Theory, MemberData(nameof(Runs))]
    public void Plans_keep_maximum_lags_and_a_schedule_budget(string run)
    {
        var solved = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = RandomProblems.Lagged(seed, activities: 4 + (seed % 12));
            problem.Resources.ToList().ForEach(resource => resource.ExtraUnits = 0);

            var result = Solve(problem, OptionsOf(run, schedules: 300));

            Assert.All(result.Front, plan => Assert.Empty(AllStrategies.Check(new() { Problem = problem, Plan = plan }).Violations));
            Assert.InRange(result.Summary.Schedules, 0, 300);
            solved += Math.Min(1, result.Front.Count);
        }

        Assert.InRange(solved, 12, 40);
    }

    [Theory, MemberData(nameof(Runs))]
    public void A_seed_and_a_thread_count_repeat_a_search(string run)
    {
        var (problem, options) = (RandomProblems.Plain(seed: 3, activities: 30), OptionsOf(run, schedules: 1500, threads: 3));

        var front = Solve(problem, options).Front;

        Assert.NotEmpty(front);
        Assert.Equal(front, Solve(problem, options).Front);
        Assert.NotEqual(front, Solve(problem, new SolveOptions(options) { Seed = 2 }).Front);
    }

    [Theory, MemberData(nameof(Runs))]
    public void A_schedule_budget_is_spent_and_never_passed(string run)
    {
        foreach (var (schedules, threads, population) in new[] { (1, 1, 100), (1, 3, 100), (250, 2, 100), (41, 4, 2) })
        {
            var options = new SolveOptions(OptionsOf(run, schedules, threads)) { Population = population };

            var summary = Solve(RandomProblems.Plain(seed: 3, activities: 30), options).Summary;

            Assert.Equal(StopReason.Schedules, summary.StopReason);
            Assert.InRange(summary.Schedules, Math.Max(1, schedules - threads), schedules);
        }
    }

    [Theory, MemberData(nameof(Runs))]
    public void A_problem_of_one_activity_gets_its_whole_front(string run)
    {
        var modes = new[] { new Mode { Duration = 2, FixedCost = 9 }, new Mode { Duration = 5, FixedCost = 4 } };

        var result = Solve(new Problem { Activities = { new Activity { Id = "a", Modes = { modes } } } }, OptionsOf(run, schedules: 400));

        Assert.Equal([(2, 9.0), (5, 4.0)], result.Front.Select(plan => (plan.Makespan, plan.Cost)));
    }

    [Theory, MemberData(nameof(Runs))]
    public void Evolving_beats_as_many_random_plans(string run)
    {
        var problem = RandomProblems.Plain(seed: 3, activities: 40);
        var oneRandomGeneration = new SolveOptions(OptionsOf("ga", schedules: 2000, threads: 1, Objective.Makespan)) { Population = 2000 };

        var evolved = Solve(problem, OptionsOf(run, schedules: 2000, threads: 1, Objective.Makespan)).Front.Single();

        Assert.InRange(evolved.Makespan, 1, Solve(problem, oneRandomGeneration).Front.Single().Makespan - 1);
    }

    [Theory]
    [InlineData("eda-classic")]
    [InlineData("ga")]
    public void A_starting_plan_that_no_longer_fits_is_the_first_individual(string run)
    {
        var problem = RandomProblems.Plain(seed: 3, activities: 40);
        var good = Solve(problem, OptionsOf(run, schedules: 3000, threads: 1, Objective.Makespan)).Front.Single();
        problem.Now = 5;

        var replanned = Solve(problem, OptionsOf(run, schedules: 1, threads: 1, Objective.Makespan), good).Front.Single();

        Assert.Equal(good.Activities.Select(activity => activity.Mode), replanned.Activities.Select(activity => activity.Mode));
        Assert.InRange(replanned.Makespan, 5, good.Makespan + 5);
    }

    [Theory]
    [InlineData("eda-classic")]
    [InlineData("ga")]
    public void The_papers_settings_are_the_defaults(string run)
    {
        var options = AllStrategies.Prepare(new SolveRequest { Problem = RandomProblems.Plain(seed: 3, activities: 10), Options = new() { Strategy = run } }).Options;

        Assert.Equal((100, 100), (options.Population, options.Generations));
        Assert.Equal("0.3", AllStrategies.Strategies.Single(info => info.Name == run).Options.Single(option => option.Name == "selection").DefaultValue);
    }
}
