using System.CommandLine;
using EdaGrpc.Cli.Searching;
using EdaGrpc.Engine.Solving;

namespace EdaGrpc.Cli.Arguments;

/// <summary>
/// Chooses between this process and a server. Only <c>--server</c> sends a problem away, never a variable.
/// </summary>
internal sealed class EndpointArguments(Command command)
{
    private readonly PluginArguments _plugins = new(command);
    private readonly ServerArguments _server = new(command, isOptional: true);

    public ISolverEndpoint Open(ParseResult parsed) =>
        _server.NamesServer(parsed) ? OpenRemote(parsed) : new LocalSolver(new Solver(_plugins.Strategies(parsed)));

    // A method of its own, so that a local run never loads the client.
    private RemoteSolver OpenRemote(ParseResult parsed) => _plugins.NamesFolder(parsed)
        ? throw new CommandException("--plugins cannot go with --server: a server has its own plug-ins.")
        : new RemoteSolver(_server.Connect(parsed));
}
