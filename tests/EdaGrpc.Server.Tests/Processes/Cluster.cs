namespace EdaGrpc.Server.Tests.Processes;

/// <summary>Two server processes on a PostgreSQL of their own. One that a test ends is replaced for the next test.</summary>
public sealed class Cluster : IAsyncDisposable
{
    public const int WorkersEach = 12;

    /// <summary>Short-lived servers gain nothing from compiling their code a second time.</summary>
    public const string LightRuntime = "DOTNET_TC_CallCounting=0";

    private readonly List<ServerProcess> started = [];
    private string[] settings = [];

    public PostgresServer Postgres { get; private set; } = null!;

    public ServerProcess Survivor => started[0];

    public ServerProcess Victim => started[^1];

    public string Logs => string.Join("\n\n", started.Select(server => server.Process.Log));

    public async Task ReadyAsync()
    {
        TestEnvironment.Require(PostgresServer.IsInstalled && !OperatingSystem.IsWindows(), "PostgreSQL and POSIX signals");
        if (started.Count == 0)
        {
            Postgres = await PostgresServer.CreateAsync();
            settings =
            [
                $"EDA_DATABASE={await Postgres.CreateDatabaseAsync()}", $"EDA_JOB_WORKERS={WorkersEach}",
                "EDA_FAILOVER_AFTER=4s", "EDA_SAVE_INTERVAL=500ms", LightRuntime,
            ];
            started.AddRange(await Task.WhenAll(ServerProcess.StartAsync(settings), ServerProcess.StartAsync(settings)));
        }
        else if (Victim.Process.HasExited)
        {
            started.Add(await ServerProcess.StartAsync(settings));
        }

        await Survivor.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);
        await Victim.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in started)
        {
            await server.DisposeAsync();
        }

        await (Postgres?.DisposeAsync() ?? default);
    }
}
