using System.CommandLine;
using System.Globalization;
using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that say what to do with a search's result.</summary>
internal sealed class ResultArguments(Command command)
{
    private readonly Option<bool> _json = Flag.Json(command, "Print one line of JSON for each result, and nothing else.");

    private readonly Option<string[]> _outputs = Flag.Add<string[]>(
        command, "--output", "FILE", $"Write the chosen plan as {PlanFile.Extensions}. Repeatable.");

    private readonly Option<string?> _plan = Flag.Add(
        command, "--plan", "WHICH", "Choose fastest, cheapest, least-delay, knee (the default) or a number from the table.",
        text => ChoiceFlags.IsRule(text) ? text : null, "fastest, cheapest, least-delay, knee or a plan's number");

    private readonly Option<Moment?> _finishBy = Flag.Add(
        command, "--finish-by", "WHEN", "Choose the cheapest plan that is done by this period or date.", Moment.Parse, Moment.Expected);

    private readonly Option<double?> _maxCost = Flag.Add<double?>(
        command, "--max-cost", "AMOUNT", "Choose the fastest plan that costs no more.",
        text => double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var cost) && double.IsFinite(cost) ? cost : null,
        "an amount such as 1250.50");

    /// <summary>Refuses now what would otherwise fail after the search.</summary>
    public Delivery Read(ParseResult parsed, IReadOnlyList<string> inputs) => new(
        parsed.GetValue(_json),
        new ChoiceFlags(parsed.GetValue(_plan), parsed.GetValue(_finishBy), parsed.GetValue(_maxCost)),
        [.. (parsed.GetValue(_outputs) ?? []).Select(path => new PlanFile(new OutputFile(path, inputs)))]);
}
