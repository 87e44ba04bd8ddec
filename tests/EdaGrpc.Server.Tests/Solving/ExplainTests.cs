using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Server.Tests.Solving;

public sealed class ExplainTests
{
    [Fact]
    public async Task The_stream_has_the_reasons_then_progress_then_the_advice()
    {
        await using var server = await LocalServer.StartAsync();

        var messages = await server.Client.ExplainPlanAsync(Queue(2), Soon).ToListAsync(Soon);

        Assert.Equal(["0", "1"], messages[0].Explanation.DrivingChain);
        Assert.Contains(messages, message => message.Progress?.Message == "Trying one more crane");
        Assert.Equal((2, 1), (messages[^1].Advice.Resource.Capacity, messages[^1].Advice.Plan.Makespan));
    }

    [Fact]
    public async Task Advice_needs_a_search_s_place_and_reasons_do_not()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        await using var running = server.Client.SolveAsync(Endless(), Soon).GetAsyncEnumerator(Soon);
        await running.MoveNextAsync();

        var reasons = await server.Client.ExplainPlanAsync(new(Queue(2)) { SkipAdvice = true }, Soon).ToListAsync(Soon);

        Assert.Equal(2, Assert.Single(reasons).Explanation.Activities.Count);
        await RefusedAsync(StatusCode.ResourceExhausted, async () =>
            await server.Client.ExplainPlanAsync(Queue(2), Soon).ToListAsync(Soon));
    }

    [Fact]
    public async Task Many_reasons_come_in_parts_that_a_default_client_takes()
    {
        await using var server = await LocalServer.StartAsync();

        var messages = await server.Client.ExplainPlanAsync(new(Queue(20_000)) { SkipAdvice = true }, Soon)
            .ToListAsync(Soon);

        var parts = messages.Select(message => message.Explanation).OfType<Explanation>().ToList();
        Assert.True(parts.Count > 1 && parts.TrueForAll(part => part.CalculateSize() < 4_000_000));
        Assert.Equal(Enumerable.Range(0, 20_000).Select(index => $"{index}"),
            parts.SelectMany(part => part.Activities).Select(entry => entry.ActivityId));
    }

    [Fact]
    public async Task A_faulty_option_is_named()
    {
        await using var server = await LocalServer.StartAsync();
        var request = Queue(2);
        request.AdviceOptions.TimeLimit = new Duration();

        using var response = await server.Http.PostAsync("v1/explain", Json(request), Soon);

        var fault = (await response.BodyAsync())["details"]![0]!["fieldViolations"]![0]!;
        Assert.Equal((400, "advice_options.time_limit"), ((int)response.StatusCode, (string?)fault["field"]));
    }

    [Fact]
    public async Task An_unreadable_file_gets_each_fault_with_its_place()
    {
        await using var server = await LocalServer.StartAsync();
        var content = Google.Protobuf.ByteString.CopyFromUtf8("ID,Task,Duration\n1,Dig,soon\n2,Pour,later\n");

        using var response = await server.Http.PostAsync(
            "v1/import", Json(new ImportProblemRequest { File = new() { Name = "a.csv", Content = content } }), Soon);

        var details = (await response.BodyAsync())["details"]!;
        Assert.Equal(2, details[0]!["fieldViolations"]!.AsArray().Count);
        Assert.Equal([2, 3], details[1]!["faults"]!.AsArray().Select(fault => (int)fault!["row"]!));
    }

    /// <summary>So many jobs of one period, in a row on one crane.</summary>
    private static ExplainPlanRequest Queue(int count) => new()
    {
        Problem = new Problem
        {
            Resources = { new Resource { Id = "crane", Capacity = 1 } },
            Activities =
            {
                Enumerable.Range(0, count).Select(index => new Activity
                {
                    Id = $"{index}",
                    Modes =
                        { new Mode { Duration = 1, Demands = { new Demand { ResourceId = "crane", Amount = 1 } } } },
                }),
            },
        },
        Plan =
            new Plan
            {
                Activities = { Enumerable.Range(0, count)
                .Select(index => new PlannedActivity { Id = $"{index}", Start = index }) }
            },
        AdviceOptions = new AdviceOptions { MaxSchedules = 50, Seed = 1, Threads = 1 },
    };
}
