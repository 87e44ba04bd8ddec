using EdaGrpc.Engine.Solving;
using EdaGrpc.Server.Memory;
using EdaGrpc.Strategies;
using Google.Protobuf;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>
/// Holds the memory with which a search is admitted against the heap that it keeps, measured by full collections.
/// </summary>
internal static class Estimates
{
    public static Task<Finding[]> RunAsync() =>
        Task.FromResult<Finding[]>(
            [.. LargeRequests.All.Select(kind => Measure(kind.Key, kind.Value().ToByteArray()))]);

    private static Finding Measure(string kind, byte[] sent)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var request = SolveRequest.Parser.ParseFrom(sent);
        request.Options.TimeLimit = new() { Seconds = 10 };
        request.Options.Generations = Math.Max(2, request.Options.Generations);
        var search = new Solver(BuiltInStrategies.All).Prepare(request);
        var estimate = CallMemory.Of(request.Problem, MessageMemory.OfBinary(sent, SolveRequest.Descriptor))
            + MemoryEstimate.OfSearch(search);

        var gauge = new Gauge();
        var result = search.Run(gauge);

        // A short search finds few plans. Each further one that the request allows would take as much.
        var withPlans = GC.GetTotalMemory(forceFullCollection: true);
        var found = result.Front.Count;
        result.Front.Clear();
        var plan = (withPlans - GC.GetTotalMemory(forceFullCollection: true)) / Math.Max(1, found);
        var plans = plan * (search.Options.Objectives.Count > 1 ? search.Options.MaxFrontSize : 1);
        GC.KeepAlive(search);
        GC.KeepAlive(sent);
        var searching = gauge.Peak - before;
        return new(
            kind,
            $"{(searching + plans) >> 20:N0} MB, of which a full front {plans >> 20:N0} MB",
            $"at most the estimate of {estimate >> 20:N0} MB",
            searching > 0 && searching + plans <= estimate);
    }

    private sealed class Gauge : ISolveObserver
    {
        public long Peak { get; private set; }

        public void OnStarted(Started started) => Read();

        public void OnGeneration(SearchProgress progress) => Read();

        private void Read() => Peak = Math.Max(Peak, GC.GetTotalMemory(forceFullCollection: true));
    }
}
