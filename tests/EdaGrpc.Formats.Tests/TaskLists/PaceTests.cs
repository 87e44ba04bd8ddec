namespace EdaGrpc.Formats.Tests.TaskLists;

public class PaceTests
{
    [Theory]
    [InlineData("welding pace 1.5", 0, 1.5)]
    [InlineData("welding:3 pace 80%", 3, 0.8)]
    [InlineData("welding:3 (Pace 2)", 3, 2)]
    [InlineData("welding\u00A0pace=1,5", 0, 1.5)]
    [InlineData("welding ritmo 1,25", 0, 1.25)]
    public void A_person_s_skill_may_end_in_a_pace(string cell, int level, double pace)
    {
        var skills = Import(ListWith($"{cell}, driving")).Problem.Resources[0].Skills;

        Skill[] expected = [new() { Name = "welding", Level = level, Pace = pace }, new() { Name = "driving" }];
        Assert.Equal(expected, skills);
    }

    [Theory]
    [InlineData("welding pace 0")]
    [InlineData("welding pace 150")]
    [InlineData("welding pace 2 days")]
    public void A_pace_out_of_range_is_refused_in_its_cell(string cell) =>
        Assert.Matches("row 5.* is not a pace from 0.1 to 10", Refusal(ListWith(cell)));

    [Fact]
    public void A_pace_on_a_task_is_sent_to_the_person() =>
        Assert.Contains("belongs to a person", Refusal(ListWith("welding", need: "welding pace 2")));

    [Theory]
    [InlineData("driving", 1.0 / 3)]
    [InlineData("driving", 1.125)]
    [InlineData("driving", 1.0)]
    [InlineData("keeping pace 2", 10.0)]
    [InlineData("keeping pace 2", null)]
    public void A_written_skill_reads_back_exactly(string name, double? pace)
    {
        var problem = Import(ListWith("welding")).Problem;
        problem.Resources[0].Skills.Add(
            pace is null ? new Skill { Name = name } : new() { Name = name, Pace = pace.Value });

        var read = Import(Upload(ProblemWriter.Write(problem, PlanFormat.Csv))).Problem;

        Assert.Equal(problem.Resources, read.Resources);
    }

    private static string ListWith(string skills, string need = "welding") =>
        $"Task,Duration,Skills\nWeld,6,{need}\n\nResource,Rate,Skills\nAna,100,\"{skills}\"";
}
