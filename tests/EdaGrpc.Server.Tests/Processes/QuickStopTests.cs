using Npgsql;

namespace EdaGrpc.Server.Tests.Processes;

public sealed class QuickStopTests(SharedPostgres postgres)
{
    /// <summary>
    /// A stop just after the start meets Quartz's slow first transactions. Here a lock holds one open instead.
    /// </summary>
    [Fact]
    public async Task A_stop_in_the_middle_of_a_check_in_logs_no_error()
    {
        TestEnvironment.Require(!OperatingSystem.IsWindows(), "POSIX signals");
        var database = await postgres.CreateDatabaseAsync();
        await using var server = await ServerProcess.StartAsync(
            $"EDA_DATABASE={database}", "EDA_FAILOVER_AFTER=5s", Cluster.LightRuntime);
        await server.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);
        await using var connections = NpgsqlDataSource.Create(database);
        await using var holder = await connections.OpenConnectionAsync(Soon);
        await using var hold = new NpgsqlCommand("BEGIN; LOCK TABLE qrtz_scheduler_state", holder);
        await hold.ExecuteNonQueryAsync(Soon);
        await using var waiters = connections.CreateCommand("""
            SELECT COUNT(*) FROM pg_stat_activity
            WHERE datname = current_database() AND wait_event_type = 'Lock'
            """);
        await Wait.UntilAsync(() => waiters.ExecuteScalarAsync(Soon), count => (long)count! > 0);

        await server.Process.SignalAsync("TERM");

        Assert.Equal(0, await server.Process.ExitAsync());
        Assert.True(server.Process.Log.Trim().Length == 0, server.Process.Log);
    }
}
