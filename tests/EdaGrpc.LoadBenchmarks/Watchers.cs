using Grpc.Core;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>Many readers of one job, each on its own connection and without retries.</summary>
internal static class Watchers
{
    private const int Count = 500;

    public static async Task<Finding[]> RunAsync(TimeSpan time)
    {
        using var scratch = new Scratch();
        using var guard = Subject.Guard(time);
        await using var server = await Subject.StartAsync($"EDA_DATA_DIR={scratch.Folder}");
        var id = (await server.Client.SubmitJobAsync(Subject.Request(time), cancellation: guard.Token)).Id;

        var fronts = await Task.WhenAll(Enumerable.Range(0, Count).Select(_ => Task.Run(WatchAsync)));

        var delay = DateTimeOffset.UtcNow - (await server.Client.GetJobAsync(id, guard.Token)).EndTime.ToDateTimeOffset();
        var stored = await server.Client.WatchJobAsync(id, cancellation: guard.Token).ResultAsync(guard.Token);
        var served = fronts.Count(front => stored.Front.Count > 0 && front == stored.GetHashCode());
        return
        [
            new($"{Count} watchers of a {time.TotalSeconds:0} s job", $"{served} got its {stored.Front.Count} plans, the last {delay.TotalSeconds:0.0} s after its end", "all", served == Count),
        ];

        // Only a hash is kept, since 500 whole fronts would fill the memory.
        async Task<int?> WatchAsync()
        {
            using var client = new EdaClient(server.Grpc, new() { RetryFor = TimeSpan.Zero });
            try
            {
                return (await client.WatchJobAsync(id, cancellation: guard.Token).ResultAsync(guard.Token)).GetHashCode();
            }
            catch (RpcException)
            {
                return null;
            }
        }
    }
}
