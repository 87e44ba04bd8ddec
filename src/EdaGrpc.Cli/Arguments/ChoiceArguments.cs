using System.CommandLine;
using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that pick one plan of a front.</summary>
internal sealed class ChoiceArguments(Command command, string byDefault)
{
    private readonly Option<string?> _plan = Flag.Add(
        command, "--plan", "WHICH", $"Choose {ChoiceFlags.Names} or a number from the table. Default: {byDefault}.",
        text => ChoiceFlags.IsKnown(text) ? text : null, $"{ChoiceFlags.Names} or a plan's number");

    private readonly Option<FinishLimit?> _finishBy = Flag.Add(
        command, "--finish-by", "WHEN[@N%]", "Choose the cheapest plan that is done by then, or has that chance of it.",
        FinishLimit.Parse, FinishLimit.Expected);

    private readonly Option<double?> _maxCost = Flag.Add<double?>(
        command, "--max-cost", "AMOUNT", "Choose the fastest plan that costs no more.",
        text => Amounts.Number(text) is >= 0 and var cost ? cost : null, "an amount such as 1250.50");

    public ChoiceFlags Read(ParseResult parsed) =>
        new(parsed.GetValue(_plan), parsed.GetValue(_finishBy), parsed.GetValue(_maxCost));
}
