namespace EdaGrpc.Server.Tests.Jobs;

public abstract partial class JobTests
{
    [Fact]
    public async Task After_a_restart_a_job_and_its_watch_go_on_with_the_remaining_budget()
    {
        // One attempt is allowed, and a rollout must not use it up. Failover is too slow to help.
        string[] settings = [$"EDA_GRPC_PORT={Scratch.FreePort()}", "EDA_MAX_JOB_ATTEMPTS=1", "EDA_FAILOVER_AFTER=1h"];
        await using var first = await StartAsync(settings);
        var job = await first.Client.SubmitJobAsync(Brief(generations: 60, pause: 100), cancellation: Soon);
        var watch = first.PatientClient.WatchJobAsync(job.Id, cancellation: Soon).ToListAsync(Soon);
        var saved = (await first.Client.UntilAsync(job.Id, state => state.Progress?.Number >= 5)).Progress;

        await first.StopAsync();
        Assert.Equal(1, await QueryAsync("SELECT queued FROM eda_queue"));
        await using var second = await StartAsync(settings);

        var updates = await watch;
        var (result, numbers) = (updates[^1].Result!, updates.Select(update => update.Generation?.Number).OfType<int>().ToList());
        Assert.Equal((60, StopReason.Generations), (result.Summary.Generations, result.Summary.StopReason));
        Assert.Equal(numbers.Order(), numbers);
        Assert.Equal((await second.Client.GetJobInputAsync(job.Id, Soon)).Options.Seed, result.Summary.Seed);
        Assert.Equal(2, (await second.Client.GetJobAsync(job.Id, Soon)).Attempts);
        AssertNoWorse(result.Front, saved.Front);
    }

    /// <summary>The dumps are of servers that were killed with one job in each state. Add to them; never make them anew.</summary>
    [Fact]
    public async Task A_database_of_the_first_release_opens_and_its_jobs_finish()
    {
        var dump = Path.Combine(TestEnvironment.RepositoryRoot, "tests", "EdaGrpc.Server.Tests", "Jobs", "Releases", $"0.1.0.{Dialect}.sql");
        await QueryAsync(await File.ReadAllTextAsync(dump, Soon));
        await QueryAsync($"UPDATE eda_jobs SET ended_at = {DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()} WHERE ended_at IS NOT NULL");

        await using var server = await StartAsync($"EDA_API_KEYS=ana:{Key}", "EDA_JOB_WORKERS=2");

        var client = server.Connect(new() { Credential = Key });
        var jobs = await client.ListJobsAsync(cancellation: Soon).ToDictionaryAsync(job => job.Name, cancellationToken: Soon);
        foreach (var (name, reason) in new[] { ("succeeded", StopReason.Generations), ("cancelled", StopReason.Cancelled), ("running", StopReason.Generations), ("queued", StopReason.Generations) })
        {
            var (input, result) = (await client.GetJobInputAsync(jobs[name].Id, Soon), await client.ResultOfAsync(jobs[name].Id));
            Assert.Equal(reason, result.Summary.StopReason);
            AssertFeasible(input.Problem, result.Front);
            AssertNoWorse(result.Front, jobs[name].Progress?.Front ?? []);
        }

        var repeated = await client.GetJobInputAsync(jobs["succeeded"].Id, Soon);
        Assert.Equal(jobs["succeeded"], await client.SubmitJobAsync(repeated, "succeeded", "succeeded", Soon));
    }

    [Fact]
    public async Task A_job_that_was_stored_but_never_queued_still_runs()
    {
        await using var front = await StartAsync("EDA_JOB_WORKERS=0", "EDA_FAILOVER_AFTER=1h");
        var job = await front.Client.SubmitJobAsync(Brief(), cancellation: Soon);
        await QueryAsync("DELETE FROM qrtz_simple_triggers; DELETE FROM qrtz_triggers; DELETE FROM qrtz_job_details");
        await front.StopAsync();

        await using var worker = await StartAsync("EDA_FAILOVER_AFTER=3s");

        Assert.NotEmpty((await worker.Client.ResultOfAsync(job.Id)).Front);
    }

    [Fact]
    public async Task An_attempt_that_has_lost_its_job_writes_nothing_more()
    {
        await using var server = await StartAsync("EDA_FAILOVER_AFTER=1h");
        var job = await server.Client.SubmitJobAsync(Endless(), cancellation: Soon);
        var next = await server.Client.SubmitJobAsync(Brief(), cancellation: Soon);
        await server.Client.UntilAsync(job.Id, state => state.Progress is not null);

        await QueryAsync($"UPDATE eda_jobs SET worker = 'another', lost_workers = 1 WHERE id = '{job.Id}'");

        var taken = await server.Client.GetJobAsync(job.Id, Soon);
        await server.Client.ResultOfAsync(next.Id);
        Assert.Equal(taken, await server.Client.GetJobAsync(job.Id, Soon));
        Assert.Equal(0, await QueryAsync("SELECT MAX(lost_workers) FROM eda_jobs"));
    }
}
