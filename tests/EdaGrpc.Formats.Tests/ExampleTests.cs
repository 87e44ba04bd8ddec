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
    public void The_two_templates_hold_the_same_project() => Assert.Equal(Example("task-list.csv"), Example("task-list.xlsx"));
}
