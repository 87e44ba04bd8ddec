using Npgsql;

namespace EdaGrpc.Server.Tests.Processes;

public sealed class RecoveryOrderTests(SharedPostgres postgres)
{
    [Fact]
    public async Task A_job_that_had_run_for_an_hour_on_a_dead_replica_resumes_before_those_that_wait()
    {
        TestEnvironment.Require(!OperatingSystem.IsWindows(), "POSIX signals");
        var database = await postgres.CreateDatabaseAsync();
        string[] settings = [$"EDA_DATABASE={database}", "EDA_FAILOVER_AFTER=2s", Cluster.LightRuntime];
        await using var victim = await ServerProcess.StartAsync(settings);
        var running = await victim.Client.SubmitJobAsync(Endless(), cancellation: Soon);
        await victim.Client.UntilAsync(running.Id, job => job.Progress is not null);
        var waiting = await victim.Client.SubmitJobAsync(Endless(), cancellation: Soon);
        await victim.Process.SignalAsync("KILL");
        await victim.Process.ExitAsync();

        // As if all that had been an hour ago.
        await using var connections = NpgsqlDataSource.Create(database);
        await using var age = connections.CreateCommand($"""
            UPDATE qrtz_fired_triggers
            SET fired_time = fired_time - {TimeSpan.TicksPerHour}, sched_time = sched_time - {TimeSpan.TicksPerHour};
            UPDATE qrtz_scheduler_state SET last_checkin_time = last_checkin_time - {TimeSpan.TicksPerHour}
            """);
        await age.ExecuteNonQueryAsync(Soon);
        await using var survivor = await LocalServer.StartAsync(settings);

        var jobs = await Wait.UntilAsync(
            () => survivor.PatientClient.ListJobsAsync(cancellation: Soon)
                .ToDictionaryAsync(job => job.Id, cancellationToken: Soon).AsTask(),
            all => all.Values.Sum(job => job.Attempts) > 1);
        Assert.Equal((2, 0), (jobs[running.Id].Attempts, jobs[waiting.Id].Attempts));
    }
}
