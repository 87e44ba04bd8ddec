using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Commands;

/// <summary>For scripts, and for the health check of an image that has no other program in it.</summary>
internal sealed class HealthCommand : Command
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public HealthCommand()
        : base("health", "Ask a server whether it is ready. It needs no key.")
    {
        var server = new ServerArguments(this, isOptional: false);
        SetAction(async (parsed, _) =>
        {
            using var client = server.Connect(parsed);
            using var patience = new CancellationTokenSource(Patience);
            try
            {
                var isReady = await client.IsReadyAsync(patience.Token);
                Terminal.Print(isReady ? "ready" : "not ready");
                return (int)(isReady ? ExitCode.Success : ExitCode.Failure);
            }
            catch (OperationCanceledException)
            {
                throw new CommandException(
                    $"The server did not answer in {Patience.TotalSeconds} s.", ExitCode.Failure);
            }
        });
    }
}
