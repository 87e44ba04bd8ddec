using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Commands;

internal sealed class StrategiesCommand : Command
{
    private readonly Option<bool> _json;
    private readonly EndpointArguments _endpoint;

    public StrategiesCommand()
        : base("strategies", "List the search strategies and their options.")
    {
        _json = Flag.Json(this, "Print one line of JSON.");
        _endpoint = new(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void Print(StrategyInfo strategy, bool isDefault)
    {
        Terminal.Print($"{strategy.Name}{(isDefault ? " (the API's default)" : "")}: {strategy.Description}");
        if (Enum.GetValues<Feature>().Except([Feature.Unspecified, .. strategy.Features]).ToList() is { Count: > 0 } lacking)
        {
            Terminal.Print(
                $"Does not support: {string.Join(", ", lacking.Select(feature => Figures.Words(feature)))}.");
        }

        if (strategy.Options.Count > 0)
        {
            new TextTable<StrategyOption>(strategy.Options)
                .Text("Option", option => option.Name)
                .Text("Values", Values)
                .Text("Default", option => option.DefaultValue)
                .Text("Meaning", option => option.Description)
                .Print();
        }

        Terminal.Print("");
    }

    private static string Values(StrategyOption option) => option switch
    {
        { Type: OptionType.Choice } => string.Join(", ", option.Choices),
        { Type: OptionType.Boolean } => "true, false",
        { HasMinimum: true, HasMaximum: true } => $"{option.Minimum} to {option.Maximum}",
        { HasMinimum: true } => $"{option.Minimum} or more",
        { HasMaximum: true } => $"up to {option.Maximum}",
        _ => Figures.Words(option.Type),
    };

    private async Task RunAsync(ParseResult parsed)
    {
        using var solver = _endpoint.Open(parsed);
        var strategies = await solver.ListStrategiesAsync();
        if (parsed.GetValue(_json))
        {
            JsonLine.Print(new ListStrategiesResponse { Strategies = { strategies } });
            return;
        }

        foreach (var (index, strategy) in strategies.Index())
        {
            Print(strategy, isDefault: index == 0);
        }
    }
}
