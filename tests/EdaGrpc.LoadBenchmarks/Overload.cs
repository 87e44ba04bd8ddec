using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Rpc;
using Grpc.Core;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>Far more clients than places, each on its own connection, while a probe times health checks and reads the memory.</summary>
internal static class Overload
{
    private const int Clients = 200;
    private const string Solved = "results";
    private const string Refused = "RESOURCE_EXHAUSTED";

    private static readonly SolveRequest Request = Subject.Request(TimeSpan.FromSeconds(1));
    private static readonly EdaClientOptions NoRetries = new() { RetryFor = TimeSpan.Zero };

    public static async Task<Finding[]> RunAsync(TimeSpan time)
    {
        using var scratch = new Scratch();
        using var guard = Subject.Guard(time);
        await using var server = await Subject.StartAsync($"EDA_DATA_DIR={scratch.Folder}");
        using var probe = new EdaClient(server.Grpc, NoRetries);
        await probe.IsReadyAsync(guard.Token);
        await probe.SolveAsync(Request, guard.Token).ResultAsync(guard.Token);

        var (outcomes, clock) = (new ConcurrentDictionary<string, int>(), Stopwatch.StartNew());
        var clients = Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => Task.Run(CallAsync)));
        List<(double Milliseconds, double Megabytes)> samples = [];
        for (; clock.Elapsed < time; await Task.Delay(50))
        {
            var began = Stopwatch.GetTimestamp();
            var isReady = await probe.IsReadyAsync(guard.Token);
            samples.Add((isReady ? Stopwatch.GetElapsedTime(began).TotalMilliseconds : double.PositiveInfinity, server.Process.ResidentBytes / 1e6));
        }

        await clients;
        var p99 = samples.Select(sample => sample.Milliseconds).Order().ElementAt((int)Math.Ceiling(samples.Count * 0.99) - 1);
        var (early, late) = (Memory(quarter: 1), Memory(quarter: 3));
        return
        [
            new($"{Clients} clients for {time.TotalSeconds:0} s", string.Join(", ", outcomes.OrderBy(pair => pair.Value).Select(pair => $"{pair.Value:N0} {pair.Key}")),
                $"only {Solved} or {Refused}", outcomes.ContainsKey(Solved) && outcomes.Keys.All(outcome => outcome is Solved or Refused)),
            new($"health p99, of {samples.Count:N0} checks", $"{p99:0.0} ms", "under 100 ms", p99 < 100),
            new("mean resident memory, second and last quarter", $"{early:0} MB, {late:0} MB", "at most 10% more", late <= early * 1.1),
        ];

        double Memory(int quarter) => samples.Skip(quarter * samples.Count / 4).Take(Math.Max(1, samples.Count / 4)).Average(sample => sample.Megabytes);

        async Task CallAsync()
        {
            using var client = new EdaClient(server.Grpc, NoRetries);
            for (var pause = TimeSpan.FromSeconds(Random.Shared.NextDouble()); clock.Elapsed + pause < time;)
            {
                await Task.Delay(pause);
                (var outcome, pause) = await SolveAsync(client, guard.Token);
                outcomes.AddOrUpdate(outcome, 1, (_, count) => count + 1);
            }
        }
    }

    private static async Task<(string Outcome, TimeSpan Pause)> SolveAsync(EdaClient client, CancellationToken cancellation)
    {
        try
        {
            var result = await client.SolveAsync(Request, cancellation).ResultAsync(cancellation);
            return (result.Front.Count > 0 ? Solved : "empty fronts", TimeSpan.Zero);
        }
        catch (RpcException error)
        {
            return error.StatusCode == StatusCode.ResourceExhausted && error.GetRpcStatus()?.GetDetail<RetryInfo>() is { } retry
                ? (Refused, retry.RetryDelay.ToTimeSpan())
                : ($"{error.StatusCode}", TimeSpan.FromSeconds(1));
        }
    }
}
