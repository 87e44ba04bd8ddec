namespace EdaGrpc.Formats.Tests;

public class ExampleTests
{
    [Theory]
    [InlineData("clinic-fit-out.json")]
    [InlineData("portfolio.json")]
    [InlineData("task-list.csv")]
    public void An_example_reads_without_warnings_and_has_time_to_trade_for_money(string name)
    {
        var imported = ProblemReader.ReadFile(ExamplePath(name));

        Assert.Empty(imported.Warnings);
        Assert.InRange(Solve(imported.Problem, schedules: 5000).Front.Count, 5, 200);
    }

    [Fact]
    public void The_half_done_example_keeps_its_history_its_part_timer_s_week_and_its_curing_time()
    {
        var imported = ProblemReader.ReadFile(ExamplePath("half-done.csv"));

        var planned = Fastest(imported.Problem).Activities.ToDictionary(activity => activity.Id);
        Assert.Empty(imported.Warnings);
        Assert.Equal(("2027-03-09", ActivityState.Finished), (planned["1.2"].FinishDate[..10], planned["1.2"].State));
        Assert.Equal(7, (Date(planned["1.5"].FinishDate) - Date(planned["1.4"].FinishDate)).Days);
        Assert.InRange(Date(planned["3.2"].FinishDate).DayOfWeek, DayOfWeek.Monday, DayOfWeek.Wednesday);
    }

    [Fact]
    public void The_concrete_is_poured_within_two_hours_of_mixing_in_every_plan()
    {
        var imported = ProblemReader.ReadFile(ExamplePath("concrete-pour.csv"));

        var front = Solve(imported.Problem, schedules: 5000).Front;

        Assert.Empty(imported.Warnings);
        Assert.InRange(front.Count, 3, 200);
        Assert.All(front, plan =>
        {
            var planned = plan.Activities.ToDictionary(activity => activity.Id);
            Assert.InRange((Date(planned["4"].StartDate) - Date(planned["3"].FinishDate)).TotalHours, 0, 2);
        });
    }

    [Fact]
    public void The_plain_list_has_one_plan_until_extra_work_is_allowed()
    {
        var problem = Example("plain-list.csv");
        Assert.Single(Solve(problem, schedules: 2000).Front);

        problem.Overtime = new Overtime { Speedup = 0.25 };
        problem.Resources.ToList().ForEach(resource => resource.ExtraUnits = 1);

        Assert.InRange(Solve(problem, schedules: 5000).Front.Count, 8, 200);
    }

    [Fact]
    public void The_commented_template_solves_as_it_stands()
    {
        var imported = ProblemReader.ReadFile(ExamplePath("template.xlsx"));

        Assert.Empty(imported.Warnings);
        Assert.InRange(Solve(imported.Problem, schedules: 2000).Front.Count, 3, 200);
    }

    [Fact]
    public void The_two_templates_hold_the_same_project() => Assert.Equal(Example("task-list.csv"), Example("task-list.xlsx"));

    private static DateTime Date(string text) =>
        DateTime.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
