using System.CommandLine;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies;
using EdaGrpc.Strategies.CpSat;
using EdaGrpc.Strategies.Plugins;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The strategies of this process: the built-in ones, and those in the operator's plug-in folder.</summary>
internal sealed class PluginArguments(Command command)
{
    // The first is the default of a request that names none.
    private static readonly IStrategy[] Included = [.. BuiltInStrategies.All, new AutoStrategy(), new CpSatStrategy()];

    private readonly Option<string?> _folder = Flag.Add<string?>(
        command, "--plugins", "DIR", "Load more strategies from this folder. Default: EDA_PLUGINS.");

    public bool NamesFolder(ParseResult parsed) => parsed.GetValue(_folder) is not null;

    public IReadOnlyList<IStrategy> Strategies(ParseResult parsed) =>
        (parsed.GetValue(_folder) ?? Environment.GetEnvironmentVariable("EDA_PLUGINS")) is { Length: > 0 } folder
            ? [.. Included, .. StrategyPlugins.Load(folder, Included)]
            : Included;
}
