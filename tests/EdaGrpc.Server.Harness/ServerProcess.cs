using System.Diagnostics;
using EdaGrpc.Client;

namespace EdaGrpc.Server.Harness;

/// <summary>A server in a process of its own, on free loopback ports.</summary>
public sealed class ServerProcess(ChildProcess process, Uri grpc, Uri http) : IAsyncDisposable
{
    public ChildProcess Process => process;

    public Uri Grpc => grpc;

    public Uri Http => http;

    public EdaClient Client { get; } = new(grpc, new EdaClientOptions { RetryFor = Wait.Longest });

    /// <summary>Runs this assembly, which has <see cref="PacedStrategy"/>.</summary>
    /// <param name="variables">Each as NAME=value. The caller's own EDA_* and OTEL_* variables are not passed on.</param>
    public static Task<ServerProcess> StartAsync(params string[] variables) => RunAsync([typeof(ServerProcess).Assembly.Location], variables);

    /// <summary>Runs a program with arguments that start a server.</summary>
    public static async Task<ServerProcess> RunAsync(string[] arguments, string[] variables, string program = "dotnet")
    {
        var start = new ProcessStartInfo(program, arguments);
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "EDA" or "OTEL").ToArray())
        {
            start.Environment.Remove(name);
        }

        foreach (var variable in variables.Prepend("EDA_GRPC_PORT=0").Prepend("EDA_HTTP_PORT=0").Select(text => text.Split('=', 2)))
        {
            start.Environment[variable[0]] = variable[1];
        }

        var process = new ChildProcess(start);
        return new ServerProcess(process, await ReadAddressAsync(), await ReadAddressAsync());

        async Task<Uri> ReadAddressAsync() => new((await process.ReadLineAsync()).Split(' ')[^1]);
    }

    public ValueTask DisposeAsync()
    {
        Client.Dispose();
        return process.DisposeAsync();
    }
}
