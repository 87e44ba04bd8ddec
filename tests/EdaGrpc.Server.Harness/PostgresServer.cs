using System.Diagnostics;
using Npgsql;

namespace EdaGrpc.Server.Harness;

/// <summary>A PostgreSQL of our own, in a temporary folder and on a loopback port.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private readonly int port = Scratch.FreePort();
    private ChildProcess? server;

    public static bool IsInstalled => Programs.Find("initdb") is not null;

    public static async Task<PostgresServer> CreateAsync()
    {
        var postgres = new PostgresServer();
        postgres.scratch.OpenToAll();
        await using var setUp = postgres.Run("initdb", "--username=eda", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C");
        if (await setUp.ExitAsync() != 0)
        {
            throw new InvalidOperationException(setUp.Log);
        }

        await postgres.StartAsync();
        return postgres;
    }

    public async Task StartAsync()
    {
        server = Run("postgres", "-h", "127.0.0.1", "-p", $"{port}", "-k", "", "-N", "300");
        await Wait.UntilAsync(() => Task.FromResult(server.Log), log => log.Contains("ready to accept", StringComparison.Ordinal) || server.HasExited);
    }

    /// <summary>As in a power cut: no checkpoint, and recovery at the next start.</summary>
    public async Task StopAsync()
    {
        if (server is { } running)
        {
            server = null;
            await running.SignalAsync("QUIT");
            await running.ExitAsync();
            await running.DisposeAsync();
        }
    }

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        var name = $"eda_{Guid.NewGuid():N}";
        await using var connections = NpgsqlDataSource.Create(ConnectionTo("postgres"));
        await using var command = connections.CreateCommand($"CREATE DATABASE {name}");
        await command.ExecuteNonQueryAsync();
        return ConnectionTo(name);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        scratch.Dispose();
    }

    private string ConnectionTo(string database) => $"Host=127.0.0.1;Port={port};Username=eda;Database={database}";

    private ChildProcess Run(string program, params string[] arguments) =>
        new(new ProcessStartInfo(Programs.Require(program), ["-D", scratch.PathOf("data"), .. arguments])
        {
            WorkingDirectory = scratch.Folder,
            UserName = Environment.IsPrivilegedProcess ? "nobody" : "",
        });
}
