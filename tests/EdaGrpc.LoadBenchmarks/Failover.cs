using System.Diagnostics;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>From killing the replica that runs a job until another has saved a further generation of it.</summary>
internal static class Failover
{
    public static async Task<Finding[]> RunAsync(TimeSpan failoverAfter)
    {
        using var guard = Subject.Guard(failoverAfter);
        await using var postgres = await PostgresServer.CreateAsync();
        string[] settings = [$"EDA_DATABASE={await postgres.CreateDatabaseAsync()}", $"EDA_FAILOVER_AFTER={failoverAfter.TotalMilliseconds:0}ms"];
        await using var victim = await Subject.StartAsync(settings);
        var id = (await victim.Client.SubmitJobAsync(Subject.Request(TimeSpan.FromMinutes(5)), cancellation: guard.Token)).Id;
        await Wait.UntilAsync(() => victim.Client.GetJobAsync(id, guard.Token), job => job.Progress is not null);
        await using var survivor = await Subject.StartAsync(settings);
        await ReadAsync();

        var clock = Stopwatch.StartNew();
        await victim.Process.SignalAsync("KILL");
        await victim.Process.ExitAsync();
        var last = await ReadAsync();
        await Wait.UntilAsync(ReadAsync, job => job.Attempts > last.Attempts && job.Progress.Number > last.Progress.Number);

        var seconds = clock.Elapsed.TotalSeconds;
        return [new($"kill -9 to the next saved front, failover after {failoverAfter.TotalSeconds:0.#} s", $"{seconds:0.0} s", "within 30 s", seconds <= 30)];

        Task<Job> ReadAsync() => survivor.Client.GetJobAsync(id, guard.Token);
    }
}
