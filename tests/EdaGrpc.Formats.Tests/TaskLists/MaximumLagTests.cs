using static EdaGrpc.Formats.Tests.TaskLists.Lists;

namespace EdaGrpc.Formats.Tests.TaskLists;

public class MaximumLagTests
{
    [Theory]
    [InlineData("1 max 2", "1>2 max 2")]
    [InlineData("Mix within 1 week", "1>2 max 5")]
    [InlineData("1SS+1d max 3d", "1>2SS+1 max 3")]
    [InlineData("1FF-3 max -1", "1>2FF-3 max -1")]
    [InlineData("1 (max. 2 days)", "1>2 max 2")]
    [InlineData("1CC+1 MÁX 2 días", "1>2SS+1 max 2")]
    [InlineData("1 max 1,5d", "1>2 max 12")]
    [InlineData("1SS max 50%", "1>2SS max 2")]
    [InlineData("1\u00A0max:\u00A02", "1>2 max 2")]
    [InlineData("1 no wait", "1>2 max 0")]
    [InlineData("Mix no-wait", "1>2 max 0")]
    [InlineData("1 sin espera", "1>2 max 0")]
    [InlineData("1+2d no wait", "1>2+2 max 2")]
    [InlineData("1, 1SS max 9", "1>2 1>2SS max 9")]
    public void A_link_may_end_in_its_maximum(string cell, string links) =>
        Assert.Equal(links, Links(Import(PourAfter(cell)).Problem));

    [Theory]
    [InlineData("1 max 2ed", true)]
    [InlineData("1 max 0 calendar days", true)]
    [InlineData("1-2ed max 0", true)]
    [InlineData("1+1d max 2d", false)]
    [InlineData("1 no wait", false)]
    public void The_maximum_may_run_round_the_clock(string cell, bool isElapsed) =>
        Assert.Equal(isElapsed, Import(PourAfter(cell) + From1March).Problem.Links[0].Elapsed);

    [Theory]
    [InlineData("1+3d max 2d", "The maximum lag '2d' is less than the lag, '+3d'.")]
    [InlineData("1 max -1", "is less than the lag, 0.")]
    [InlineData("1+1d max 3ed", "Write both in one way")]
    [InlineData("1 max 2 furlongs", "'2 furlongs' is not a length of time")]
    [InlineData("7 max 2", "There is no task '7 max 2'")]
    [InlineData("1 max", "There is no task '1 max'")]
    public void A_wrong_maximum_is_refused_in_its_cell(string cell, string cause)
    {
        var refusal = Refusal(PourAfter(cell) + From1March);

        Assert.Contains("row 3", refusal);
        Assert.Contains(cause, refusal);
    }

    [Fact]
    public void A_maximum_is_rounded_down_since_it_must_not_be_passed()
    {
        var imported = Import(PourAfter("1 max 20h") + From1March + "Period,day\n");

        Assert.Equal("1>2 max 2", Links(imported.Problem));
        AssertWarns(imported.Warnings, "rounded down", "'20h'");
    }

    [Fact]
    public void Tasks_with_such_names_are_still_found_and_written_apart_from_a_maximum()
    {
        const string List = "ID,Duration,Predecessors\nTest,1,\nTest max 5,1,\nMax,1,\n5,1,\n"
            + "A,1,Test max 5\nB,1,Max 5\nC,1,\"\"\"Test\"\" max 5\"\nD,1,\"\"\"5\"\" max 5\"";

        var problem = Import(List).Problem;

        Assert.Equal("Test max 5>A Max>B 5>B Test>C max 5 5>D max 5", Links(problem));
        Assert.Equal(problem.Links, Import(Upload(ProblemWriter.Write(problem, PlanFormat.Csv))).Problem.Links);
    }

    [Fact]
    public void Row_numbers_take_a_maximum_too() => Assert.Equal(
        "1>2 max 0", Links(Import("Task,Duration,Predecessors\nMix,1,\nPour,1,1 no wait").Problem));

    [Fact]
    public void A_maximum_from_an_inactive_task_is_not_lost_in_silence() => AssertWarns(
        Import("ID,Task,Duration,Predecessors,Active\n1,Mix,1,,No\n2,Pour,1,1 max 2,Yes").Warnings,
        "Maximum lags",
        "Mix");

    private static string PourAfter(string cell) => $"ID,Task,Duration,Predecessors\n1,Mix,4,\n2,Pour,1,\"{cell}\"";
}
