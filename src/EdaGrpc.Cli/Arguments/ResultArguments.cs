using System.CommandLine;
using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that say what to do with a search's result.</summary>
internal sealed class ResultArguments(Command command)
{
    private readonly Option<bool> _json =
        Flag.Json(command, "Print one line of JSON for each result, and nothing else.");

    private readonly Option<string[]> _outputs = Flag.Add<string[]>(
        command, "--output", "FILE", $"Write the chosen plan as {PlanFile.Extensions}. Repeatable.");

    private readonly ChoiceArguments _choice = new(command, byDefault: "balanced");

    /// <summary>Refuses now what would otherwise fail after the search.</summary>
    public Delivery Read(ParseResult parsed, IReadOnlyList<string> inputs) => new(
        parsed.GetValue(_json),
        _choice.Read(parsed),
        [.. (parsed.GetValue(_outputs) ?? []).Select(path => new PlanFile(new OutputFile(path, inputs)))]);
}
