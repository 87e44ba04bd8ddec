namespace EdaGrpc.Formats.Tests.Json;

public class JsonFormatTests
{
    [Theory]
    [InlineData("\"duration\": 2", "\"duraton\": 2", "line 6: 'duraton' is not a field of Mode, which has id, name, duration")]
    [InlineData("\"duration\": 2", "\"duration\": 2.5", "line 6: activities[1].modes[0].duration must be a whole number")]
    [InlineData("\"duration\": 2", "\"duration\": 2, \"duration\": 3", "line 6: 'duration' is given twice")]
    [InlineData("LINK_TYPE_START_START", "SS", "line 8: links[0].type must be one of LINK_TYPE_FINISH_START")]
    [InlineData("\"capacity\": 2 }", "\"capacity\": 2, }", "line 3: This is not valid JSON.")]
    [InlineData("{\n  \"name", "// Draft\n{\n  \"name", "line 1: This is not valid JSON.")]
    public void A_slip_gets_its_line_and_path(string right, string wrong, string message) => Assert.Contains(message, Refusal(Samples.Json.Replace(right, wrong)));

    [Fact]
    public void A_whole_request_gives_its_problem_and_says_that_its_options_are_not_read()
    {
        var imported = Import($$"""{ "problem": {{Samples.Json}}, "options": { "seed": 3 } }""");

        Assert.Equal(Import(Samples.Json).Problem, imported.Problem);
        AssertWarns(imported.Warnings, "not its options");
    }

    [Fact]
    public void Any_message_is_read_strictly()
    {
        Assert.Equal(new SolveOptions { Seed = 3 }, JsonMessages.Read(Upload("""{ "seed": 3 }"""), SolveOptions.Descriptor));
        Assert.Contains("'sed' is not a field", Assert.Throws<ProblemFormatException>(() => JsonMessages.Read(Upload("""{ "sed": 3 }"""), SolveOptions.Descriptor)).Message);
    }
}
