namespace EdaGrpc.Server.Tests.Processes;

public sealed class SingleServerTests
{
    [Fact]
    public async Task On_sqlite_a_job_survives_kill_9_and_one_that_keeps_crashing_the_server_fails()
    {
        TestEnvironment.Require(!OperatingSystem.IsWindows(), "POSIX signals");
        using var scratch = new Scratch();
        string[] settings = [$"EDA_DATA_DIR={scratch.Folder}", "EDA_MAX_JOB_ATTEMPTS=2", "EDA_SAVE_INTERVAL=100ms", Cluster.LightRuntime];
        await using var first = await ServerProcess.StartAsync(settings);
        var job = await first.Client.SubmitJobAsync(PacedStrategy.Request(seconds: 8), cancellation: Soon);
        var poison = await first.Client.SubmitJobAsync(PacedStrategy.Request(3600, fault: "crash"), cancellation: Soon);
        var saved = (await first.Client.UntilAsync(job.Id, state => state.Progress?.Elapsed.Seconds >= 2)).Progress;

        await first.Process.SignalAsync("KILL");
        await first.Process.ExitAsync();
        for (var crash = 0; crash < 2; crash++)
        {
            await using var doomed = await ServerProcess.StartAsync(settings);
            Assert.NotEqual(0, await doomed.Process.ExitAsync());
        }

        await using var last = await ServerProcess.StartAsync(settings);
        var result = await last.Client.ResultOfAsync(job.Id);
        AssertNoWorse(result.Front, saved.Front);
        Assert.Equal((StopReason.TimeLimit, 2), (result.Summary.StopReason, (await last.Client.GetJobAsync(job.Id, Soon)).Attempts));
        var error = await RefusedAsync(StatusCode.Aborted, () => last.Client.ResultOfAsync(poison.Id));
        Assert.Contains("lost its worker 2 times", error.Status.Detail);
    }
}
