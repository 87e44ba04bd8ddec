using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Server.Tests.Solving;

/// <summary>The calls for those who cannot read a stream.</summary>
public sealed class UnaryTests
{
    [Fact]
    public async Task One_answer_holds_what_the_stream_gives_or_the_chosen_plan()
    {
        await using var server = await LocalServer.StartAsync();
        var request = Repeatable();
        var streamed = await server.Client.SolveAsync(request, Soon).ResultAsync(Soon);

        using var whole = await server.Http.PostAsync("v1/solve-and-wait", Json(request), Soon);
        request.Choice = new PlanChoice { Rule = ChoiceRule.Cheapest };
        var chosen = await server.Solver.SolveAndWaitAsync(request, cancellationToken: Soon);

        Assert.True(streamed.Front.Count > 1);
        Assert.Equal(streamed.Front, SolveResult.Parser.ParseJson(await whole.Content.ReadAsStringAsync(Soon)).Front);
        Assert.Equal([streamed.Front[^1]], chosen.Front);
    }

    [Fact]
    public async Task It_takes_a_place_as_a_stream_does_and_answers_a_shutdown_with_its_best_front()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        var calls = Enumerable.Range(0, 2)
            .Select(_ => server.Solver.SolveAndWaitAsync(Endless(), cancellationToken: Soon).ResponseAsync).ToList();
        var refused = await Task.WhenAny(calls);
        await RefusedAsync(StatusCode.ResourceExhausted, () => refused);

        await server.StopAsync();

        Assert.Equal(StopReason.Shutdown, (await calls.Single(call => call != refused)).Summary.StopReason);
    }

    [Fact]
    public async Task A_jobs_result_can_be_waited_for_and_chosen_from()
    {
        await using var server = await LocalServer.StartAsync();
        var id = (await server.Client.SubmitJobAsync(Repeatable(), cancellation: Soon)).Id;

        var whole = await GetAsync("wait=100s");
        var middle = whole.Result.Front[whole.Result.Front.Count / 2];
        var byThen = await GetAsync($"choice.finishBy={middle.Makespan}");
        var fastest = await GetAsync("choice.rule=CHOICE_RULE_FASTEST");
        var none = await GetAsync("choice.maxCost=1");

        Assert.Equal(await server.Client.ResultOfAsync(id), whole.Result);
        Assert.Equal([middle, whole.Result.Front[0]], byThen.Result.Front.Concat(fastest.Result.Front));
        Assert.Empty(none.Result.Front);
        Assert.Contains("No plan found", Assert.Single(none.Result.Summary.Reasons).Message);

        async Task<GetJobResultResponse> GetAsync(string query) =>
            GetJobResultResponse.Parser.ParseJson(
                await server.Http.GetStringAsync($"v1/jobs/{id}/result?{query}", Soon));
    }

    [Fact]
    public async Task A_running_job_has_no_result_a_cancelled_one_its_saved_front_and_a_failed_one_an_error()
    {
        await using var server = await LocalServer.StartAsync();
        var id = (await server.Client.SubmitJobAsync(Endless(), cancellation: Soon)).Id;
        var failing = await server.Client.SubmitJobAsync(PacedStrategy.Request(60, fault: "throw"), cancellation: Soon);
        await server.Client.UntilAsync(id, job => job.Progress is not null);

        var running = await ResultAsync(id, seconds: 0.1);
        var waiting = ResultAsync(id, seconds: 100);
        await server.Client.CancelJobAsync(id, Soon);

        Assert.Equal((JobState.Running, null), (running.Job.State, running.Result));
        AssertNoWorse((await waiting).Result.Front, running.Job.Progress.Front);
        await RefusedAsync(StatusCode.Aborted, () => ResultAsync(failing.Id, seconds: 100));

        Task<GetJobResultResponse> ResultAsync(string job, double seconds) =>
            server.Client.GetJobResultAsync(
                new() { Id = job, Wait = TimeSpan.FromSeconds(seconds).ToDuration() }, Soon);
    }

    [Theory]
    [InlineData("wait=30", "wait", "\"30s\"")]
    [InlineData("wait=2h", "wait", "\"30s\"")]
    [InlineData("wait=-1s", "wait", "\"30s\"")]
    [InlineData("choice.maxCost=-1", "choice.max_cost", "")]
    [InlineData("choice.maxCost=plenty", "choice.maxCost", "plenty")]
    [InlineData("choice.rule=fastest", "choice.rule", "CHOICE_RULE_FASTEST")]
    [InlineData("choice.budget=9", "choice.budget", "maxCost")]
    public async Task A_fault_in_the_query_is_named(string query, string field, string words)
    {
        await using var server = await LocalServer.StartAsync();
        var id = (await server.Client.SubmitJobAsync(Endless(), cancellation: Soon)).Id;

        using var response = await server.Http.GetAsync($"v1/jobs/{id}/result?{query}", Soon);

        var fault = (await response.BodyAsync())["details"]![0]!["fieldViolations"]![0]!;
        Assert.Equal((400, field), ((int)response.StatusCode, (string?)fault["field"]));
        Assert.Contains(words, (string?)fault["description"]);
    }

    private static SolveRequest Repeatable() =>
        new()
        {
            Problem = SampleProblems.TradeOff(12),
            Options = new() { Seed = 1, Threads = 1, MaxSchedules = 3_000 },
        };
}
