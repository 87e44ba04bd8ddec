using System.Net.Sockets;

namespace EdaGrpc.Server.Tests.Processes;

public sealed class FailoverTests(Cluster cluster) : IClassFixture<Cluster>
{
    private const int Generations = 16;

    [Fact]
    public async Task Jobs_survive_kill_9() => AssertMoved(await RunAsync(() => cluster.Victim.Process.SignalAsync("KILL")));

    [Fact]
    public async Task Jobs_survive_sigterm() => AssertMoved(await RunAsync(async () =>
    {
        await cluster.Victim.Process.SignalAsync("TERM");
        Assert.Equal(0, await cluster.Victim.Process.ExitAsync());
    }));

    [Fact]
    public async Task A_replica_that_wakes_up_late_changes_no_result()
    {
        var logged = 0;
        var ended = await RunAsync(() =>
        {
            logged = cluster.Victim.Process.Log.Length;
            return cluster.Victim.Process.SignalAsync("STOP");
        });
        var results = await Task.WhenAll(ended.Select(job => cluster.Survivor.Client.ResultOfAsync(job.Id)));

        await cluster.Victim.Process.SignalAsync("CONT");

        AssertMoved(ended);
        await Wait.UntilAsync(() => Task.FromResult(cluster.Victim.Process.Log[logged..]), log => log.Contains("is dropped", StringComparison.Ordinal));
        Assert.Equal(results, await Task.WhenAll(ended.Select(job => cluster.Victim.Client.ResultOfAsync(job.Id))));
        Assert.Equal(ended, await Task.WhenAll(ended.Select(job => cluster.Victim.Client.GetJobAsync(job.Id, Soon))));
    }

    [Fact]
    public Task A_database_outage_of_30_seconds_loses_nothing_and_solve_works_through_it() => RunAsync(async () =>
    {
        await cluster.Postgres.StopAsync();
        var outage = Task.Delay(TimeSpan.FromSeconds(30), Soon);

        using var impatient = new EdaClient(cluster.Survivor.Grpc, new() { RetryFor = TimeSpan.Zero });
        await RefusedAsync(StatusCode.Unavailable, () => impatient.SubmitJobAsync(Brief(), cancellation: Soon));
        Assert.NotEmpty((await impatient.SolveAsync(Brief(), Soon).ResultAsync(Soon)).Front);
        var retried = cluster.Survivor.Client.SubmitJobAsync(Brief(), cancellation: Soon);

        await outage;
        await cluster.Postgres.StartAsync();
        Assert.NotEmpty((await cluster.Survivor.Client.ResultOfAsync((await retried).Id)).Front);
    }, watchesMove: false);

    private static void AssertMoved(List<Job> ended) => Assert.Contains(ended, job => job.Attempts > 1);

    /// <summary>Submits 20 jobs, causes a fault while both replicas are searching, and sees every job and watch to its end.</summary>
    private async Task<List<Job>> RunAsync(Func<Task> fault, bool watchesMove = true)
    {
        await cluster.ReadyAsync();
        var (client, name, request) = (cluster.Survivor.Client, $"{Guid.NewGuid()}", Brief(Generations, pause: 500));
        var target = cluster.Victim.Grpc;
        using var balancer = Balancer(() => target);
        using var watcher = new EdaClient(target, new() { HttpHandler = balancer, RetryFor = Wait.Longest });
        try
        {
            var jobs = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => client.SubmitJobAsync(request, name, cancellation: Soon)));
            var watches = jobs.Select(job => watcher.WatchJobAsync(job.Id, cancellation: Soon).ToListAsync(Soon).AsTask()).ToArray();
            var before = await Wait.UntilAsync(
                ListAsync, all => all.Count(job => job is { State: JobState.Running, Progress.Number: > 0 and < Generations - 4 }) > Cluster.WorkersEach);

            target = watchesMove ? cluster.Survivor.Grpc : target;
            await fault();

            foreach (var (job, updates) in jobs.Zip(await Task.WhenAll(watches)))
            {
                var result = updates[^1].Result!;
                Assert.Equal((Generations, StopReason.Generations), (result.Summary.Generations, result.Summary.StopReason));
                AssertFeasible(request.Problem, result.Front);
                AssertNoWorse(result.Front, before.Single(saved => saved.Id == job.Id).Progress?.Front ?? []);
                AssertNoWorse(result.Front, updates.SelectMany(update => update.Generation?.Front ?? []));
            }

            var ended = await ListAsync();
            Assert.Equal(Enumerable.Repeat(JobState.Succeeded, 20), ended.Select(job => job.State));
            return ended;
        }
        finally
        {
            TestContext.Current.TestOutputHelper!.WriteLine(cluster.Logs);
        }

        async Task<List<Job>> ListAsync() => await client.ListJobsAsync(new() { Name = name }, Soon).ToListAsync(Soon);
    }

    // Like a load balancer, it sends each new connection to a replica that is up. Pings find a frozen one.
    private static SocketsHttpHandler Balancer(Func<Uri> target) => new()
    {
        KeepAlivePingDelay = TimeSpan.FromSeconds(2),
        KeepAlivePingTimeout = TimeSpan.FromSeconds(4),
        ConnectCallback = async (_, cancellation) =>
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(target().Host, target().Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        },
    };
}
