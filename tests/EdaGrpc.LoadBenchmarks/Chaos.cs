using System.Collections.Concurrent;
using System.Diagnostics;
using Grpc.Core;
using Npgsql;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>
/// Jobs on three replicas that are killed and frozen at random, while their PostgreSQL crashes and restarts. A trigger
/// in the database records every change of a job, so that no moment escapes the audit. It counts losses, not time.
/// </summary>
internal sealed class Chaos
{
    private const int Replicas = 3;
    private const int Generations = 12;

    private const string Recorder = """
        CREATE TABLE history (step BIGSERIAL, id TEXT, state INTEGER, was INTEGER, progress BYTEA, plans BYTEA);
        CREATE FUNCTION record() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            INSERT INTO history (id, state, was, progress, plans) VALUES (
                NEW.id, NEW.state, OLD.state, NEW.progress, NEW.plans);
            RETURN NULL;
        END $$;
        CREATE TRIGGER record AFTER UPDATE ON eda_jobs FOR EACH ROW
            WHEN ((OLD.state, OLD.progress, OLD.plans, OLD.summary)
                IS DISTINCT FROM (NEW.state, NEW.progress, NEW.plans, NEW.summary))
            EXECUTE FUNCTION record();
        """;

    private static readonly TimeSpan FailoverAfter = TimeSpan.FromSeconds(2);

    private readonly ServerProcess[] replicas = new ServerProcess[Replicas];
    private readonly ConcurrentBag<string> acknowledged = [];
    private readonly SolveRequest request = PacedStrategy.Request(seconds: 3600, pause: 250);
    private readonly string[] settings;
    private readonly CancellationToken guard;
    private int faultsBegun;
    private int freezes;

    private Chaos(string database, CancellationToken guard)
    {
        this.guard = guard;
        request.Options.Generations = Generations;
        settings =
        [
            $"EDA_DATABASE={database}", $"EDA_FAILOVER_AFTER={FailoverAfter.TotalSeconds}s", "EDA_SAVE_INTERVAL=300ms",
            // A job that loses three workers fails by design, and here some lose many more.
            "EDA_JOB_WORKERS=16", "EDA_MAX_JOB_ATTEMPTS=1000", "EDA_LOG_LEVEL=none", "DOTNET_TC_CallCounting=0",
        ];
    }

    /// <param name="share">Of the full run: 1,000 jobs, 200 kills and freezes, and 5 database restarts.</param>
    public static async Task<Finding[]> RunAsync(double share)
    {
        var jobs = (int)(1_000 * share);
        var faults = (int)(200 * share);
        var restarts = (int)Math.Ceiling(5 * share);
        using var guard = Subject.Guard(TimeSpan.FromMinutes(45 * share));
        await using var postgres = await PostgresServer.CreateAsync();
        var database = await postgres.CreateDatabaseAsync();
        await using var connections = NpgsqlDataSource.Create($"{database};Pooling=false");
        var run = new Chaos(database, guard.Token);
        try
        {
            await Task.WhenAll(Enumerable.Range(0, Replicas).Select(run.StartAsync));
            await using var recorder = connections.CreateCommand(Recorder);
            await recorder.ExecuteNonQueryAsync(guard.Token);
            await Task.WhenAll([
                run.SubmitAsync(jobs, faults),
                run.RestartAsync(postgres, restarts, faults),
                .. Enumerable.Range(0, Replicas).Select(replica => run.HarassAsync(replica, faults))]);

            var ended = await run.AwaitEndsAsync();
            var audit = await ChaosAudit.ReadAsync(connections, run.request.Problem, guard.Token);
            var faultsMet = $"{faults - run.freezes} kills, {run.freezes} freezes and {restarts} database restarts";
            return run.Report(jobs, faultsMet, ended, audit);
        }
        finally
        {
            await Task.WhenAll(run.replicas.OfType<ServerProcess>().Select(replica => replica.DisposeAsync().AsTask()));
        }
    }

    private Finding[] Report(int jobs, string faults, List<Job> ended, ChaosAudit audit)
    {
        var whole = ended.Where(job => job is { State: JobState.Succeeded, Summary.Generations: Generations })
            .Select(job => job.Id);
        var lost = acknowledged.Except(whole).Count();
        var resumed = ended.Count(job => job.Attempts > 1);
        return
        [
            new(
                $"{jobs:N0} jobs through {faults}",
                $"{resumed:N0} were resumed, one {ended.Max(job => job.Attempts) - 1} times",
                "some",
                resumed > 0),
            new("jobs lost, failed or cut short", $"{lost}", "0", lost == 0 && acknowledged.Count == jobs),
            new("jobs stored twice", $"{ended.Count - jobs}", "0", ended.Count == jobs),
            new("jobs ended twice, or changed after their end", $"{audit.EndedTwice}", "0", audit.EndedTwice == 0),
            new(
                $"saved fronts worse than the one before, of {audit.Saves:N0}",
                $"{audit.Worse}",
                "0",
                audit.Worse == 0 && audit.Saves >= jobs),
            new("saved plans that the checker refuses", $"{audit.Infeasible}", "0", audit.Infeasible == 0),
        ];
    }

    private async Task StartAsync(int replica)
    {
        var started = await ServerProcess.StartAsync(settings);
        Volatile.Write(ref replicas[replica], started);
        await started.Client.ListJobsAsync(new() { PageSize = 1 }, guard).AnyAsync(guard);
    }

    // Submissions keep pace with the faults, so that there are running jobs for every fault to hit.
    private Task SubmitAsync(int jobs, int faults) => Parallel.ForAsync(
        0,
        jobs,
        new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = guard },
        async (number, _) =>
        {
            await UntilFaultAsync((number * faults / jobs) - Replicas);
            acknowledged.Add(await SubmitOneAsync($"job {number}"));
        });

    private async Task<string> SubmitOneAsync(string key)
    {
        while (true)
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(guard);
            patience.CancelAfter(FailoverAfter);
            using var client = new EdaClient(
                Volatile.Read(ref replicas[Random.Shared.Next(Replicas)]).Grpc, new() { RetryFor = TimeSpan.Zero });
            try
            {
                return (await client.SubmitJobAsync(request, idempotencyKey: key, cancellation: patience.Token)).Id;
            }
            catch (Exception error) when (error is RpcException or OperationCanceledException)
            {
                // The replica or the database is away. As a caller would, try another with the same key.
                await Task.Delay(200, guard);
            }
        }
    }

    private async Task HarassAsync(int replica, int faults)
    {
        var random = new Random(replica);
        while (true)
        {
            await Task.Delay(random.Next(1_000, 4_000), guard);
            if (Interlocked.Increment(ref faultsBegun) > faults)
            {
                return;
            }

            var victim = replicas[replica];
            if (random.Next(2) == 0)
            {
                await victim.Process.SignalAsync("KILL");
                await StartAsync(replica);
                await victim.DisposeAsync();
            }
            else
            {
                // Some freezes end before the others take the jobs over, and most after.
                Interlocked.Increment(ref freezes);
                await victim.Process.SignalAsync("STOP");
                await Task.Delay(FailoverAfter * (0.5 + (2.5 * random.NextDouble())), guard);
                await victim.Process.SignalAsync("CONT");
            }
        }
    }

    private async Task RestartAsync(PostgresServer postgres, int restarts, int faults)
    {
        for (var restart = 1; restart <= restarts; restart++)
        {
            await UntilFaultAsync(restart * faults / (restarts + 1));
            await postgres.StopAsync();
            await Task.Delay(FailoverAfter, guard);
            await postgres.StartAsync();
        }
    }

    private async Task UntilFaultAsync(int number)
    {
        while (Volatile.Read(ref faultsBegun) < number)
        {
            await Task.Delay(100, guard);
        }
    }

    /// <summary>All jobs, once all have ended or none has for a long time.</summary>
    private async Task<List<Job>> AwaitEndsAsync()
    {
        var sinceAnEnd = Stopwatch.StartNew();
        for (var fewestOpen = int.MaxValue; ; await Task.Delay(2_000, guard))
        {
            var all = await replicas[0].Client.ListJobsAsync(new() { PageSize = 500 }, guard).ToListAsync(guard);
            var open = all.Count(job => job.EndTime is null);
            if (open < fewestOpen)
            {
                fewestOpen = open;
                sinceAnEnd.Restart();
            }

            if (open == 0 || sinceAnEnd.Elapsed > Wait.Longest)
            {
                return all;
            }
        }
    }
}
