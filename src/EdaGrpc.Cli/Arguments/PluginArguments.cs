using System.CommandLine;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies;
using EdaGrpc.Strategies.CpSat;
using EdaGrpc.Strategies.Plugins;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The strategies of this process: the built-in ones, and those in the operator's plug-in folder.</summary>
internal sealed class PluginArguments(Command command)
{
    private readonly Option<string?> _folder = Flag.Add<string?>(
        command, "--plugins", "DIR", "Load more strategies from this folder. Default: EDA_PLUGINS.");

    public bool NamesFolder(ParseResult parsed) => parsed.GetValue(_folder) is not null;

    /// <param name="parsed">The command line.</param>
    /// <param name="processes">Where CP-SAT runs; by default in this process.</param>
    public IReadOnlyList<IStrategy> Strategies(ParseResult parsed, CpSatProcesses? processes = null)
    {
        // The first is the default of a request that names none.
        IStrategy[] included =
        [
            .. BuiltInStrategies.All,
            new AutoStrategy { Processes = processes },
            new CpSatStrategy { Processes = processes },
        ];
        return (parsed.GetValue(_folder) ?? Environment.GetEnvironmentVariable("EDA_PLUGINS")) is { Length: > 0 } folder
            ? [.. included, .. StrategyPlugins.Load(folder, included)]
            : included;
    }
}
