using System.Text.Json;

namespace EdaGrpc.Cli.Tests;

public sealed class SolveTests : IDisposable
{
    private readonly Eda _eda = new();

    public void Dispose() => _eda.Dispose();

    [Fact]
    public async Task Json_is_one_compact_line_with_zeros_written_out()
    {
        var outcome = await _eda.RunAsync(["solve", Small, "--json", .. Quick]);

        Assert.Equal([(3, 900), (4, 400), (6, 200), (7, 100)], Result(outcome).Front.Select(plan => (plan.Makespan, plan.Cost)));
        Says("""
            "front":[{"makespan":3,"cost":900,"totalDelay":0,"activities":[{"id":"dig","mode":"4","start":0,"finish":1,"assignees":[]
            """, outcome.Output);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public async Task Each_file_is_tried_and_gets_its_line_and_the_highest_code_wins()
    {
        var outcome = await _eda.RunAsync(["solve", "a \"missing\\\" file", Impossible, Small, "--json", .. Quick]);

        var lines = outcome.Expect(3).Lines.Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal([0, 0, 4], lines.Select(line => line.GetProperty("front").GetArrayLength()));
        Assert.Equal("SOLVE_STATUS_INFEASIBLE", lines[1].GetProperty("status").GetString());
        Says("Activity 'lift'", outcome.Lines[1]);
        Assert.Equal($"eda: {lines[0].GetProperty("error").GetString()}", outcome.Error.TrimEnd());
    }

    [Fact]
    public async Task A_pipe_gets_plain_text_with_the_price_of_each_day_saved()
    {
        var outcome = await _eda.RunAsync(["solve", Small, "--plan", "fastest", .. Quick]);

        Assert.Equal(
            [
                "Plan  Makespan (days)  Finish        Cost  Per day saved",
                "   1                3  2027-03-03  900.00         500.00  chosen",
                "   2                4  2027-03-04  400.00         100.00  balanced",
                "   3                6  2027-03-08  200.00         100.00",
                "   4                7  2027-03-09  100.00",
            ],
            outcome.Expect(0).Lines[1..6]);
        Says("[red]Dig[/] \ufffd[2J\"deep\" \\ año", outcome.Output);
        Assert.DoesNotContain('\e', outcome.Output);
    }

    [Fact]
    public async Task Plans_pass_the_benchmark_data_s_own_checker()
    {
        var file = Directory.GetFiles(TestEnvironment.PublicData("imopse"), "*.def").Min(StringComparer.Ordinal)!;
        var solved = await _eda.RunAsync("solve", file, "--json", "--max-schedules", "300");

        string[] check = [TestEnvironment.Tool("python3"), TestEnvironment.Script("check_plans.py"), file];

        Says("no fault", (await RunningCommand.RunAsync(check, _eda.Folder, input: solved.Expect(0).Output)).Expect(0).Output);
    }

    [Fact]
    public async Task Every_search_flag_reaches_the_search()
    {
        var result = Result(await _eda.RunAsync(
            "solve", Example("clinic-fit-out.json"), "--json", "--strategy", "ga", "--objectives", "cost,makespan", "--seed", "7",
            "--threads", "1", "--generations", "3", "--population", "20", "--time-limit", "1.5m", "--max-front-size", "2"));

        var summary = result.Summary;
        Assert.Equal(("ga", 7, 1, 3, StopReason.Generations), (summary.Strategy, summary.Seed, summary.Threads, summary.Generations, summary.StopReason));
        Assert.Equal([Objective.Cost, Objective.Makespan], summary.Objectives);
        Assert.Equal(2, result.Front.Count);
    }

    [Theory]
    [InlineData("solve", "Required argument missing")]
    [InlineData("solv small.json", "'solv'")]
    [InlineData("solve small.json --time-limt 1s", "There is no option '--time-limt'.")]
    [InlineData("solve small.json --time-limit soon", "--time-limit takes a time such as")]
    [InlineData("solve small.json --strategy --json", "--strategy needs a value")]
    [InlineData("solve small.json --objectives speed", "total-delay, extra and changes")]
    [InlineData("solve small.json --threads 0 --time-limit 0", "--time-limit: The time limit is 0 s")]
    [InlineData("solve small.json --option colour=red", "--option: The strategy 'eda' has no option 'colour'")]
    [InlineData("solve small.json --option colour", "NAME=VALUE")]
    [InlineData("solve small.json --plugins nowhere", "'nowhere' does not exist")]
    [InlineData("solve small.json --server ftp://localhost", "--server takes a URL")]
    [InlineData("solve small.json small.json --output plan.csv", "the plan of one file")]
    [InlineData("solve small.json --time-limit 1h --output ./small.json", "would be lost")]
    [InlineData("solve small.json --time-limit 1h --output plan.pdf", "must end in .json, .csv")]
    [InlineData("solve small.json --time-limit 1h --output nowhere/plan.csv", "folder does not exist")]
    [InlineData("solve impossible.json --finish-by 2027-03-01", "has no calendar")]
    [InlineData("solve @small.json", "@small.json: There is no such file.")]
    [InlineData("solve \e[2J", "eda: \ufffd[2J: ")]
    [InlineData("serve --grpc-port 70000", "a port from 0 to 65535")]
    [InlineData("serve --host 0.0.0.0", "EDA_ALLOW_ANONYMOUS")]
    public async Task Bad_usage_exits_with_2_and_says_why(string arguments, string words)
    {
        var outcome = (await _eda.RunAsync(arguments.Split(' '))).Expect(2);

        Says(words, outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public async Task A_faulty_problem_from_standard_input_gets_every_fault()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs /dev/stdin.");

        var outcome = await _eda.PipeAsync("""{ "now": -1, "activities": [{ "id": "a" }] }""", "solve", "-");

        Says("eda: -: problem.now: ", outcome.Expect(2).Error);
        Says("eda: -: problem.activities[0].modes: ", outcome.Error);
    }

    [Theory]
    [InlineData("--time-limit 1s", "auto")]
    [InlineData("--time-limit 1s --max-schedules 100", "eda")]
    public async Task Only_a_timed_search_goes_to_auto_by_default(string flags, string strategy)
    {
        var result = Result(await _eda.RunAsync(["solve", Small, "--json", .. flags.Split(' ')]));

        Assert.Equal(strategy, result.Summary.Strategy);
    }

    [Fact]
    public async Task Strategies_are_listed_with_their_options()
    {
        var listed = ListStrategiesResponse.Parser.ParseJson((await _eda.RunAsync("strategies", "--json")).Expect(0).Output);
        var text = (await _eda.RunAsync("strategies")).Expect(0).Output;

        Assert.Equal(["eda", "eda-classic", "ga", "auto", "cp-sat"], listed.Strategies.Select(strategy => strategy.Name));
        Assert.All(listed.Strategies.SelectMany(strategy => strategy.Options), option => Says(option.Description, text));
    }
}
