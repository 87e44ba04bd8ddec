namespace EdaGrpc.Cli.Tests;

public sealed class PlanFileTests : IDisposable
{
    private readonly Eda _eda = new();

    public void Dispose() => _eda.Dispose();

    [Theory]
    [InlineData("--plan cheapest", 7)]
    [InlineData("--plan 3", 6)]
    [InlineData("--finish-by 2027-03-08", 6)]
    [InlineData("--finish-by 2027-03-08T12:00", 4)]
    [InlineData("--max-cost 399.99", 6)]
    [InlineData("--finish-by 6 --max-cost 400 --plan fastest", 4)]
    public async Task The_chosen_plan_is_printed_and_written(string choice, int makespan)
    {
        var result = Result(await _eda.RunAsync(["solve", Small, "--json", "--output", "plan.json", .. choice.Split(' '), .. Quick]));

        Assert.Equal(makespan, Assert.Single(result.Front).Makespan);
        Assert.Equal(result.Front[0], Plan.Parser.ParseJson(_eda.Read("plan.json")));
    }

    [Fact]
    public async Task A_start_date_gives_dates_to_a_list_that_has_none()
    {
        _eda.Write("list.csv", "Task,Duration\nDig,6");

        var solved = await _eda.RunAsync(["solve", "list.csv", "--start-date", "2027-03-01", "--json", .. Quick]);
        var refused = await _eda.RunAsync("solve", "list.csv", "--start-date", "soon");

        Assert.StartsWith("2027-03-08", Assert.Single(Result(solved).Front).FinishDate, StringComparison.Ordinal);
        Says("The start date, 'soon', must be written as 2027-03-01.", refused.Error);
    }

    [Fact]
    public async Task When_no_plan_suits_the_front_is_still_printed_and_the_old_file_stays()
    {
        _eda.Write("plan.csv", "old");

        var outcome = await _eda.RunAsync(["solve", Small, "--finish-by", "2", "--output", "plan.csv", .. Quick]);

        Says("The fastest is done by 2027-03-03", outcome.Expect(3).Error);
        Says("4 plans", outcome.Output);
        Assert.Equal("old", _eda.Read("plan.csv"));
    }

    [Fact]
    public async Task The_knee_is_written_in_every_format_and_check_reads_it_back()
    {
        string[] plans = ["plan.json", "plan.CSV", "plan.xlsx", "plan.xml"];

        (await _eda.RunAsync(["solve", Small, .. plans.Append("plan.html").SelectMany(name => new[] { "--output", name }), .. Quick])).Expect(0);

        Says("<html", _eda.Read("plan.html"));
        Assert.Equal(7, Directory.GetFiles(_eda.Folder).Length);
        foreach (var plan in plans[..3])
        {
            Assert.Equal(["The plan is feasible: makespan 4 (2027-03-04), cost 400."], (await _eda.RunAsync("check", Small, plan)).Expect(0).Lines);
        }

        Says("schemas.microsoft.com/project", _eda.Read("plan.xml"));
    }

    [Fact]
    public async Task Check_lists_what_an_edited_plan_breaks()
    {
        _eda.Write("plan.json", """{ "activities": [{ "id": "dig", "mode": "1" }, { "id": "pour", "start": 4 }, { "id": "x" }] }""");

        var text = (await _eda.RunAsync("check", Small, "plan.json")).Expect(3);
        var json = (await _eda.RunAsync("check", Small, "plan.json", "--json")).Expect(3);

        Assert.Equal("The plan breaks 2 rules: makespan 6 (2027-03-08), cost 100.", text.Lines[0]);
        Says("'pour' starts on 2027-03-05, but cannot before 2027-03-08", text.Lines[2]);
        Assert.StartsWith("""{"feasible":false,""", json.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Check_takes_a_whole_front()
    {
        _eda.Write("front.json", (await _eda.RunAsync(["solve", Small, "--json", .. Quick])).Output);

        Assert.Equal(4, (await _eda.RunAsync("check", Small, "front.json")).Expect(0).Lines.Length);
    }

    [Fact]
    public async Task A_converted_problem_has_the_same_front()
    {
        (await _eda.RunAsync("convert", Small, "--output", "tasks.csv")).Expect(0);

        var front = Result(await _eda.RunAsync(["solve", "tasks.csv", "--json", .. Quick])).Front;

        Assert.Equal([900, 400, 200, 100], front.Select(plan => plan.Cost));
    }
}
