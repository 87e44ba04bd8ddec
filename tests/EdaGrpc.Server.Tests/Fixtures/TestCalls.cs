using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;

// These tests mostly wait, so many more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 8)]
[assembly: AssemblyFixture(typeof(EdaGrpc.Server.Tests.SharedPostgres))]

namespace EdaGrpc.Server.Tests;

/// <summary>Short ways to call a server and to judge its answers.</summary>
internal static class TestCalls
{
    /// <summary>Fires if a call hangs.</summary>
    public static CancellationToken Soon => new CancellationTokenSource(Wait.Longest).Token;

    /// <summary>A search that outlasts any test.</summary>
    public static SolveRequest Endless() => PacedStrategy.Request(seconds: 3600);

    /// <summary>A search of a few generations, whose length does not depend on the clock.</summary>
    public static SolveRequest Brief(int generations = 3, int pause = 0, Problem? problem = null)
    {
        var request = PacedStrategy.Request(seconds: 3600, pause, problem: problem);
        request.Options.Generations = generations;
        return request;
    }

    public static async Task<RpcException> RefusedAsync(StatusCode code, Func<Task> call)
    {
        var error = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(error.StatusCode == code, $"Expected {code}, but got {error.Status}");
        return error;
    }

    public static async Task<T> ReadUntilAsync<T>(this AsyncServerStreamingCall<T> call, Func<T, bool> isWanted) =>
        await call.ResponseStream.ReadAllAsync(Soon).FirstAsync(isWanted, Soon);

    public static async Task<List<T>> ReadRestAsync<T>(this AsyncServerStreamingCall<T> call) =>
        await call.ResponseStream.ReadAllAsync(Soon).ToListAsync(Soon);

    /// <summary>The updates up to the wanted one, and that one.</summary>
    public static async Task<List<SearchUpdate>> TakeUntilAsync(this IAsyncEnumerable<SearchUpdate> updates, Func<SearchUpdate, bool> isWanted)
    {
        List<SearchUpdate> taken = [];
        await foreach (var update in updates)
        {
            taken.Add(update);
            if (isWanted(update))
            {
                return taken;
            }
        }

        throw new InvalidOperationException("The stream ended without the wanted update.");
    }

    public static Task<Job> UntilAsync(this EdaClient client, string id, Func<Job, bool> isWanted) =>
        Wait.UntilAsync(() => client.GetJobAsync(id, Soon), isWanted);

    public static Task<SolveResult> ResultOfAsync(this EdaClient client, string id) =>
        client.WatchJobAsync(id, cancellation: Soon).ResultAsync(Soon);

    public static StringContent Json(IMessage message) => Json($"{message}");

    public static StringContent Json(string text) => new(text, null, "application/json");

    public static async Task<JsonNode> BodyAsync(this HttpResponseMessage response) =>
        (await response.Content.ReadFromJsonAsync<JsonNode>(Soon))!;

    public static void AssertNoWorse(IEnumerable<Plan> front, IEnumerable<Point> saved) => Assert.All(
        saved, point => Assert.Contains(front, plan => plan.Makespan <= point.Makespan && plan.Cost <= point.Cost));

    public static void AssertFeasible(Problem problem, IEnumerable<Plan> front)
    {
        Assert.NotEmpty(front);
        Assert.All(front, plan => Assert.Empty(new Engine.Checking.PlanChecker(problem).Check(plan).Violations));
    }
}
