using EdaGrpc.Formats;

namespace EdaGrpc.Strategies.Tests.Eda;

/// <summary>What real plans have and benchmarks lack must not hold the search back.</summary>
public sealed class RealPlanTests
{
    private const string Hours = "hours";

    private static readonly Dictionary<string, string> Additions = new()
    {
        [Hours] = """{ "activities": [{ "id": "side", "modes": [{ "duration": 1 }] }] }""",
        ["curing"] = """{ "activities": [{ "id": "side", "modes": [{ "duration": 1, "elapsed": true }] }] }""",
        ["progress"] = """
            { "activities": [{ "id": "side", "modes": [{ "duration": 2 }], "progress": { "actualStart": 0, "remainingDuration": 1 } }] }
            """,
        ["team"] = """
            { "resources": [{ "id": "ana", "skills": [{ "name": "lift" }] }, { "id": "bo", "skills": [{ "name": "lift" }] }],
              "activities": [{ "id": "side", "modes": [{ "duration": 1, "skillNeeds": [{ "skill": "lift", "count": 2 }] }] }] }
            """,
        ["no wait"] = """
            { "activities": [{ "id": "mix", "modes": [{ "duration": 1 }] }, { "id": "side", "modes": [{ "duration": 1 }] }],
              "links": [{ "predecessor": "mix", "successor": "side", "maxLag": 0 }] }
            """,
    };

    public static TheoryData<string> AdditionNames => [.. Additions.Keys];

    [Theory, MemberData(nameof(AdditionNames))]
    public void An_unrelated_task_changes_neither_the_methods_nor_the_plan(string addition)
    {
        var plain =
            new Problem(Teams.JobShop(seed: 1, jobs: 6, machines: 5)) { Calendar = new() { StartDate = "2027-03-01" } };
        var problem = plain.Clone();
        if (addition == Hours)
        {
            problem.Calendar.Unit = PeriodUnit.Hour;
            problem.Activities.SelectMany(activity => activity.Modes).ToList().ForEach(mode => mode.Duration *= 8);
        }

        problem.MergeFrom(Problem.Parser.ParseJson(Additions[addition]));
        var options = OptionsOf("eda", schedules: 3000, objectives: Objective.Makespan);

        var (before, after) = (Solve(plain, options), Solve(problem, options));

        Assert.Equal(["simplified problem", "tabu search", "vector decoder with the fast loop"], Ran(after));
        Assert.Equal(Ran(before), Ran(after).Skip(1));
        Assert.Equal(before.Front[0].FinishDate, after.Front[0].FinishDate);
    }

    [Fact]
    public void One_task_on_two_machines_leaves_the_others_to_tabu_search()
    {
        var problem = Teams.JobShop(seed: 1, jobs: 6, machines: 5);
        var both =
            new Mode { Duration = 20, Demands = { new Demand { ResourceId = "m0", Amount = 1 }, new Demand { ResourceId = "m1", Amount = 1 } } };
        problem.Activities.Add(new Activity { Id = "both", Modes = { both } });

        var result = Solve(problem, OptionsOf("eda", schedules: 30_000, objectives: Objective.Makespan));

        Assert.Superset(new HashSet<string> { "annealing", "tabu search" }, Ran(result).ToHashSet());
        Assert.Equal(Solve(problem, OptionsOf("cp-sat", objectives: Objective.Makespan)).Front[0].Makespan,
            result.Front[0].Makespan);
    }

    [Fact]
    public void The_summary_says_why_a_method_did_not_run()
    {
        var result = Solve(RandomProblems.Plain(seed: 3, activities: 20), OptionsOf("auto", schedules: 100));

        Assert.Equal(["CP-SAT", "tabu search"], result.Summary.Methods
            .Where(method => !method.Ran && method.Note.Length > 0).Select(method => method.Name));
    }

    [Fact]
    public void A_simplified_search_that_does_not_hold_gives_way_to_the_real_one()
    {
        // The long wait after the first task counts in days that the simplified problem has no way to say.
        var problem =
            new Problem(Teams.JobShop(seed: 2, jobs: 5, machines: 4)) { Calendar = new() { StartDate = "2027-03-01" } };
        (problem.Links[0].Lag, problem.Links[0].Elapsed) = (250, true);

        var result = Solve(problem, OptionsOf("eda", schedules: 20_000, objectives: Objective.Makespan));

        Assert.Contains("simplified problem", Ran(result));
        Assert.InRange(result.Summary.Schedules, 1, 20_000);
        Assert.Equal(Solve(problem, OptionsOf("cp-sat", objectives: Objective.Makespan)).Front[0].Makespan,
            result.Front[0].Makespan);
    }

    [Theory]
    [InlineData("eda", "inst_set1a_sf0.5_nc1.5_n20_m10_00.dzn", 61, SolveStatus.Feasible)]
    [InlineData("auto", "inst_set1a_sf0.5_nc1.5_n20_m13_00.dzn", 48, SolveStatus.Optimal)]
    public void Teams_of_people_with_several_skills_get_the_published_optimum(
        string strategy, string file, int optimum, SolveStatus status)
    {
        var problem = ProblemReader.ReadFile(TestEnvironment.PublicData($"teams/{file}")).Problem;

        var result =
            Solve(problem, OptionsOf(strategy, strategy == "eda" ? 200_000 : null, threads: 2, Objective.Makespan));

        Assert.Equal((optimum, status), (result.Front[0].Makespan, result.Status));
    }

    [Fact]
    public void Teams_from_a_very_large_pool_leave_nobody_idle()
    {
        var problem = new Problem();
        problem.Resources.Add(Enumerable.Range(0, 300).Select(index =>
            new Resource { Id = $"p{index}", PricePerUnitPeriod = 1 + (index % 7), Skills = { new Skill { Name = "fit" } } }));
        problem.Activities.Add(Enumerable.Range(0, 1200).Select(index => new Activity
        {
            Id = $"a{index}",
            Modes = { new Mode { Duration = 1 + (index % 6), SkillNeeds = { new SkillNeed { Skill = "fit", Count = 3 } } } },
        }));

        var result = Solve(problem, OptionsOf("eda", schedules: 1));

        Assert.Contains("team dispatcher", Ran(result));
        Assert.Equal(1200 * 3 * 3.5 / 300, result.Front[0].Makespan);
    }

    [Fact]
    public void Where_no_resource_binds_the_first_plan_starts_everything_as_early_as_it_can()
    {
        var problem = Problem.Parser.ParseJson("""
            { "calendar": { "startDate": "2027-03-01" }, "calendars": [{ "id": "mondays", "week": [{ "day": "WEEKDAY_MONDAY" }] }] }
            """);
        var random = new Random(1);
        for (var index = 0; index < 3000; index++)
        {
            var mode = new Mode { Duration = random.Next(1, 9) };
            problem.Activities.Add(
                new Activity { Id = $"{index}", CalendarId = index % 3 == 0 ? "mondays" : "", Modes = { mode } });
            if (index % 50 > 0 && index % (2 + (index / 300)) > 0)
            {
                problem.Links.Add(new Link { Predecessor = $"{index - 1}", Successor = $"{index}" });
            }
        }

        var result = Solve(problem, OptionsOf("eda", schedules: 1));

        Assert.Equal(result.Summary.LowerBounds.Makespan, result.Front[0].Makespan);
        var free = problem.Activities.Select(activity => activity.Id)
            .Except(problem.Links.Select(link => link.Successor)).ToHashSet();
        Assert.All(result.Front[0].Activities.Where(planned => free.Contains(planned.Id)),
            planned => Assert.Equal(0, planned.Start));
    }

    [Fact]
    public void Without_slack_an_overrun_displaces_a_few_activities_and_does_not_push_all()
    {
        // Ten people, each with forty tasks in a row. Links tie each one's second task to the next one's third.
        var problem = new Problem { Baseline = new() };
        foreach (var (person, turn) in from person in Enumerable.Range(0, 10)
                                       from turn in Enumerable.Range(
            0, 40)
                                       select (person, turn))
        {
            var mode =
                new Mode { Duration = (person, turn) == (0, 0) ? 5 : 2, Demands = { new Demand { ResourceId = $"p{person}", Amount = 1 } } };
            problem.Resources.Add(turn == 0 ? [new Resource { Id = $"p{person}", Capacity = 1 }] : []);
            problem.Activities.Add(new Activity { Id = $"{person}.{turn}", Modes = { mode } });
            problem.Baseline.Activities.Add(new PlannedActivity { Id = $"{person}.{turn}", Start = 2 * turn });
            problem.Links.Add(turn == 2 && person > 0
                ? [new Link { Predecessor = $"{person - 1}.1", Successor = $"{person}.2" }] : []);
        }

        var result = Solve(problem, OptionsOf("eda", schedules: 20, objectives: Objective.Changes));

        Assert.InRange(result.Front[0].Changes, 1, 3);
    }

    [Fact]
    public void A_slower_crew_is_found_with_the_right_person_and_a_cycle_through_short_work_is_proven()
    {
        var hidden = Case("six-tasks.json");
        var impossible = Case("five-tasks-no-plan.json");

        Assert.Equal(28, Solve(hidden, OptionsOf("eda", schedules: 20_000)).Front[0].Makespan);
        Assert.Equal(SolveStatus.Infeasible, Solve(impossible, OptionsOf("auto")).Status);
    }

    [Fact]
    public void In_a_shop_a_task_that_takes_a_machine_and_a_share_of_someone_gets_a_person()
    {
        var problem = Problem.Parser.ParseJson("""
            { "resources": [
                { "id": "lathe", "capacity": 1 },
                { "id": "bo", "skills": [{ "name": "file" }] }, { "id": "cy", "skills": [{ "name": "file" }] },
                { "id": "ana", "capacity": 2, "unitsPerWhole": 2, "skills": [{ "name": "check" }] }],
              "activities": [
                { "id": "turn", "modes": [{ "duration": 30, "demands": [{ "resourceId": "lathe", "amount": 1 }] }] },
                { "id": "gauge", "modes": [{ "duration": 1, "demands": [{ "resourceId": "lathe", "amount": 1 }],
                                             "skillNeeds": [{ "skill": "check", "percent": 50 }] }] },
                { "id": "file", "modes": [{ "duration": 5, "skillNeeds": [{ "skill": "file" }] }] }] }
            """);

        var result = Solve(problem, OptionsOf("eda", schedules: 100));

        Assert.Contains("dispatcher", Ran(result));
        Assert.Equal(["ana"], result.Front[0].Activities[1].Assignees);
    }

    private static Problem Case(string name) => ProblemReader.ReadFile(
        Path.Combine(TestEnvironment.RepositoryRoot, "tests", "EdaGrpc.Strategies.Tests", "Cases", name)).Problem;

    private static List<string> Ran(SolveResult result) =>
        [.. result.Summary.Methods.Where(method => method.Ran).Select(method => method.Name)];
}
