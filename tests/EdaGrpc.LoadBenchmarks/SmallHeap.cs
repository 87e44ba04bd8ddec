using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using Google.Rpc;
using Grpc.Core;
using Grpc.Net.Client;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>
/// Waves of 20 of the largest requests at once on a server with a heap of 1 GB, while a probe times health checks.
/// </summary>
internal static class SmallHeap
{
    private const int AtOnce = 20;
    private const string Served = "served";
    private const string Busy = "told to retry";
    private const string TooLarge = "told the memory that they need";

    // Messages stay bytes here, so that this process's own collections do not count against the probe.
    private static readonly Method<byte[], byte[]> Solve = new(
        MethodType.ServerStreaming,
        SolverService.Descriptor.FullName,
        "Solve",
        Marshallers.Create(bytes => bytes, bytes => bytes),
        Marshallers.Create(bytes => bytes, bytes => bytes));

    public static async Task<Finding[]> RunAsync(TimeSpan time)
    {
        var requests = LargeRequests.All.Values.Select(make => Frame(make())).ToList();

        // Giving a gigabyte back to the system takes long, and must not fall in a check.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        using var scratch = new Scratch();
        using var guard = Subject.Guard(time + TimeSpan.FromMinutes(10));
        await using var server = await Subject.StartAsync(
            $"EDA_DATA_DIR={scratch.Folder}", "DOTNET_GCHeapHardLimit=0x40000000");
        using var probe = new EdaClient(server.Grpc, new() { RetryFor = TimeSpan.Zero });
        await probe.IsReadyAsync(guard.Token);
        await probe.SolveAsync(Subject.Request(TimeSpan.FromSeconds(1)), guard.Token).ResultAsync(guard.Token);

        var outcomes = new ConcurrentDictionary<string, int>();
        var waves = 0;
        var load = Task.Run(SendAsync);
        List<Task<double>> checks = [];
        var peak = 0L;
        // Checks go out on the clock, not one after another, so that a long pause counts as often as it would for
        // callers.
        for (; !load.IsCompleted && !server.Process.HasExited; await Task.Delay(50))
        {
            checks.Add(CheckAsync());
            peak = Math.Max(peak, server.Process.ResidentBytes);
        }

        await load;
        var times = (await Task.WhenAll(checks)).Order().ToList();
        var p99 = times[(int)Math.Ceiling(times.Count * 0.99) - 1];
        var lives = !server.Process.HasExited && await probe.IsReadyAsync(guard.Token);
        var counts = string.Join(", ", outcomes.OrderBy(pair => pair.Value).Select(pair => $"{pair.Value} {pair.Key}"));
        var areClear = outcomes.ContainsKey(Served)
            && outcomes.Keys.All(outcome => outcome is Served or Busy or TooLarge);
        return
        [
            new(
                $"{waves} waves of {AtOnce} of the largest requests, 1 GB heap",
                counts,
                "each served or refused clearly",
                areClear),
            new("the process", lives ? $"lives; peak resident {peak >> 20:N0} MB" : "died", "lives", lives),
            new(
                $"health p99, of {times.Count:N0} checks",
                $"{p99:0.0} ms (longest {times[^1]:0} ms)",
                "under 100 ms",
                p99 < 100),
        ];

        // A wave of each kind, then waves of all kinds mixed until the time is up.
        async Task SendAsync()
        {
            for (var clock = Stopwatch.StartNew(); waves <= requests.Count || clock.Elapsed < time; waves++)
            {
                var wave = Enumerable.Range(0, AtOnce)
                    .Select(call => requests[waves < requests.Count ? waves : (waves + call) % requests.Count]);
                var calls = wave.Select(request => CallAsync(server.Grpc, request, guard.Token));
                foreach (var outcome in await Task.WhenAll(calls))
                {
                    outcomes.AddOrUpdate(outcome, 1, (_, count) => count + 1);
                }
            }
        }

        async Task<double> CheckAsync()
        {
            var began = Stopwatch.GetTimestamp();
            return await probe.IsReadyAsync(guard.Token)
                ? Stopwatch.GetElapsedTime(began).TotalMilliseconds
                : double.PositiveInfinity;
        }
    }

    /// <summary>A flag for compression, the length and the message.</summary>
    private static byte[] Frame(SolveRequest request)
    {
        var frame = new byte[1 + sizeof(int) + request.CalculateSize()];
        var message = frame.AsSpan(1 + sizeof(int));
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), message.Length);
        request.WriteTo(message);
        return frame;
    }

    private static async Task<string> CallAsync(Uri server, byte[] frame, CancellationToken cancellation)
    {
        using var channel = GrpcChannel.ForAddress(
            server, new() { HttpHandler = new FrameSender(frame), DisposeHttpClient = true });
        using var call = channel.CreateCallInvoker()
            .AsyncServerStreamingCall(Solve, null, new(cancellationToken: cancellation), []);
        try
        {
            var plans = await call.ResponseStream.ReadAllAsync(cancellation)
                .CountAsync(
                    message => WireFormat.GetTagFieldNumber(message[0]) == SolveResponse.PlanFieldNumber, cancellation);
            return plans > 0 ? Served : "without a plan";
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.ResourceExhausted)
        {
            return error.GetRpcStatus()?.GetDetail<RetryInfo>() is not null ? Busy
                : error.Status.Detail.Contains("needs about", StringComparison.Ordinal) ? TooLarge
                : error.Status.Detail;
        }
        catch (RpcException error)
        {
            return $"{error.StatusCode} ({error.Status.Detail})";
        }
    }

    /// <summary>
    /// Sends a frame that the calls share. The gRPC library would copy it for each, and a gigabyte of copies stalls
    /// this process, and so the probe, whatever the server does.
    /// </summary>
    private sealed class FrameSender(byte[] frame) : DelegatingHandler(new SocketsHttpHandler())
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            request.Content = new ByteArrayContent(frame) { Headers = { ContentType = new("application/grpc") } };
            return base.SendAsync(request, cancellationToken);
        }
    }
}
