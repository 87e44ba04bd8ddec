namespace EdaGrpc.Server.Tests.Client;

public sealed class ClientTests
{
    [Fact]
    public async Task A_refused_call_is_repeated_no_sooner_than_the_server_asks_and_with_a_fresh_credential()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        using var blocker = server.Solver.Solve(Endless(), cancellationToken: Soon);
        await blocker.ReadUntilAsync(_ => true);
        List<DateTime> attempts = [];
        var client = server.Connect(new()
        {
            CredentialProvider = _ =>
            {
                attempts.Add(DateTime.UtcNow);
                if (attempts.Count == 3)
                {
                    blocker.Dispose();
                }

                return ValueTask.FromResult("token");
            },
        });

        Assert.NotEmpty((await client.SolveAsync(Brief(), Soon).ResultAsync(Soon)).Front);

        Assert.InRange(attempts.Count, 3, 60);
        Assert.All(attempts.Zip(attempts.Skip(1)), pair => Assert.True(pair.Second - pair.First > TimeSpan.FromSeconds(0.95)));
    }

    [Fact]
    public async Task Retries_end_after_the_time_allowed()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        using var blocker = server.Solver.Solve(Endless(), cancellationToken: Soon);
        await blocker.ReadUntilAsync(_ => true);

        await RefusedAsync(
            StatusCode.ResourceExhausted,
            () => server.Connect(new() { RetryFor = TimeSpan.FromSeconds(1) }).SolveAsync(Brief(), Soon).ResultAsync(Soon));
    }

    [Fact]
    public async Task A_server_that_never_answered_gets_three_tries()
    {
        var tries = 0;
        using var handler = new SocketsHttpHandler { ConnectCallback = (_, _) => throw new IOException($"Refusal {++tries}.") };
        using var client = new EdaClient(new Uri("http://127.0.0.1"), new() { HttpHandler = handler, RetryFor = TimeSpan.FromHours(1) });

        await RefusedAsync(StatusCode.Unavailable, () => client.ListStrategiesAsync(Soon));

        Assert.Equal(3, tries);
    }

    [Fact]
    public async Task Cancelling_throws_and_leaving_the_loop_ends_the_search()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        using var cancellation = new CancellationTokenSource(Wait.Longest);

        await server.PatientClient.SolveAsync(Endless(), Soon).FirstAsync(Soon);
        await using var updates = server.PatientClient.SolveAsync(Endless(), cancellation.Token).GetAsyncEnumerator(Soon);
        Assert.True(await updates.MoveNextAsync());
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await updates.MoveNextAsync());
    }
}
