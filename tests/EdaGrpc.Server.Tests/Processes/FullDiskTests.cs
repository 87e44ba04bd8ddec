namespace EdaGrpc.Server.Tests.Processes;

public sealed class FullDiskTests
{
    [Fact]
    public async Task A_full_disk_is_named_and_deleting_jobs_makes_room()
    {
        using var scratch = new Scratch();
        var unshare = TestEnvironment.Tool("unshare");

        // A small disk that only this one process sees.
        const string Script = """mount -t tmpfs -o size=10m none "$EDA_DATA_DIR" && exec dotnet "$0" """;
        string[] arguments = ["--map-root-user", "--mount", "sh", "-c", Script, typeof(ServerProcess).Assembly.Location];
        using (var trial = System.Diagnostics.Process.Start(unshare, [.. arguments[..2], "true"]))
        {
            await trial.WaitForExitAsync(Soon);
            Assert.SkipUnless(trial.ExitCode == 0, "This system lets no process have mounts of its own.");
        }

        await using var server = await ServerProcess.RunAsync(
            arguments, [$"EDA_DATA_DIR={scratch.Folder}", "EDA_JOB_WORKERS=0", Cluster.LightRuntime], unshare);
        using var client = new EdaClient(server.Grpc, new() { RetryFor = TimeSpan.Zero });
        await server.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);
        var request = Brief();
        request.Problem.Annotations["ballast"] = new string('x', 300_000);
        List<Job> jobs = [];

        var refusal = await RefusedAsync(StatusCode.Unavailable, async () =>
        {
            while (jobs.Count < 90)
            {
                jobs.Add(await client.SubmitJobAsync(request, cancellation: Soon));
            }
        });

        Assert.Contains("disk is full", refusal.Status.Detail, StringComparison.Ordinal);
        foreach (var job in jobs)
        {
            await client.DeleteJobAsync(job.Id, Soon);
        }

        Assert.Equal(JobState.Queued, (await client.SubmitJobAsync(request, cancellation: Soon)).State);
    }
}
