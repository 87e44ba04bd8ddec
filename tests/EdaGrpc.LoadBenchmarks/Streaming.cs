using EdaGrpc.Engine.Solving;
using EdaGrpc.Server;
using EdaGrpc.Strategies;
using Microsoft.Extensions.Logging;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>
/// Schedules made in a fixed time, with every generation streamed to a client and with no observer at all. Engine, server
/// and client share this process, so that both sides run the same compiled code on the same cores.
/// </summary>
internal static class Streaming
{
    private const int WarmUpPairs = 2;
    private const int Pairs = 10;

    public static async Task<Finding[]> RunAsync(TimeSpan time)
    {
        using var scratch = new Scratch();
        using var guard = Subject.Guard(time);
        await using var server = EdaServer.Build(
            BuiltInStrategies.All, new() { GrpcPort = 0, HttpPort = 0, DataDirectory = scratch.Folder, LogLevel = LogLevel.Warning });
        await server.StartAsync(guard.Token);
        using var client = new EdaClient(server.GetAddresses().Grpc);
        var (solver, request) = (new Solver(BuiltInStrategies.All), Subject.Request(time / (2 * (WarmUpPairs + Pairs))));

        List<(long Alone, (long Schedules, int Made, int Received) Streamed)> pairs = [];
        for (var pair = 0; pair < WarmUpPairs + Pairs; pair++)
        {
            // Each goes first in turn, so that a drift in the machine's speed favours neither.
            request.Options.Seed = pair;
            long? alone = pair % 2 == 0 ? await AloneAsync() : null;
            var streamed = await StreamedAsync();
            pairs.Add((alone ?? await AloneAsync(), streamed));
        }

        await server.StopAsync(guard.Token);
        pairs.RemoveRange(0, WarmUpPairs);
        var losses = pairs.Select(pair => 100 - (100.0 * pair.Streamed.Schedules / pair.Alone)).ToArray();
        var (mean, made, received) = (losses.Average(), pairs.Sum(pair => pair.Streamed.Made), pairs.Sum(pair => pair.Streamed.Received));
        var standardError = Math.Sqrt(losses.Sum(loss => Math.Pow(loss - mean, 2)) / (Pairs - 1) / Pairs);
        return
        [
            new($"fewer schedules when streamed, {Pairs} pairs of {request.Options.TimeLimit.ToTimeSpan().TotalSeconds:0.##} s",
                $"{mean:0.0}% (standard error {standardError:0.0})", "at most 5%", mean <= 5),
            new("generations received", $"{received:N0} of {made:N0}", "all", received == made),
        ];

        Task<long> AloneAsync() => Task.Factory.StartNew(
            () => solver.Solve(request, guard.Token).Summary.Schedules, guard.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        async Task<(long, int, int)> StreamedAsync()
        {
            var (received, summary) = (0, new Summary());
            await foreach (var update in client.SolveAsync(request, guard.Token))
            {
                received += update.Generation is null ? 0 : 1;
                summary = update.Result?.Summary ?? summary;
            }

            return (summary.Schedules, summary.Generations, received);
        }
    }
}
