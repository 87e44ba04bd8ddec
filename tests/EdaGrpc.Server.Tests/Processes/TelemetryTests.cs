namespace EdaGrpc.Server.Tests.Processes;

public sealed class TelemetryTests(SharedPostgres postgres)
{
    private const string Key = "key-0123456789abcdef";

    [Fact]
    public async Task One_trace_runs_from_the_client_through_the_queue_to_the_search_on_another_replica()
    {
        var receiver = new OtlpReceiver();
        await using var collector = await receiver.StartAsync();
        string[] settings =
        [
            $"EDA_DATABASE={await postgres.CreateDatabaseAsync()}", $"EDA_API_KEYS=ana:{Key}", "EDA_LOG_FORMAT=json", "EDA_LOG_LEVEL=trace",
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}", Cluster.LightRuntime,
        ];
        await using var front = await ServerProcess.StartAsync([.. settings, "EDA_JOB_WORKERS=0", "OTEL_SERVICE_NAME=front-replica"]);
        await using var worker = await ServerProcess.StartAsync([.. settings, "OTEL_SERVICE_NAME=worker-replica"]);
        using var client = new EdaClient(front.Grpc, new() { Credential = Key, RetryFor = Wait.Longest });
        await client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);

        var planning = new System.Diagnostics.Activity("planning") { ActivityTraceFlags = System.Diagnostics.ActivityTraceFlags.Recorded }.Start();
        var job = await client.SubmitJobAsync(Brief(generations: 500), "Confidential job", cancellation: Soon);
        planning.Stop();
        await client.ResultOfAsync(job.Id);
        await CauseErrorsAsync(client);
        await Task.WhenAll(StopAsync(front), StopAsync(worker));

        var trace = receiver.Spans.Where(span => span.Trace == $"{planning.TraceId}").ToDictionary(span => span.Id);
        List<OtlpReceiver.Span> path = [trace.Values.Single(span => span.Name == "search")];
        while (trace.TryGetValue(path[0].Parent, out var parent))
        {
            path.Insert(0, parent);
        }

        Assert.Equal(["job wait", "job attempt", "search"], path.Skip(1).Select(span => span.Name));
        Assert.Equal(4, trace.Count);
        Assert.Contains("SubmitJob", path[0].Name);
        Assert.Contains("front-replica", path[0].Resource);
        Assert.Contains("worker-replica", path[^1].Resource);

        Assert.Superset(
            new HashSet<string> { "eda.searches.active", "eda.jobs.queued", "eda.jobs.queue_wait", "eda.search.schedules", "eda.search.duration", "eda.jobs.ended" },
            receiver.Metrics.Select(metric => metric.Name).ToHashSet());
        Assert.Contains(receiver.Metrics, metric => metric.Name == "eda.search.duration" && metric.Bytes.Contains("feasible", StringComparison.Ordinal));
        Assert.DoesNotContain(receiver.Metrics, metric => metric.Bytes.Contains(job.Id, StringComparison.Ordinal));

        Assert.Contains(receiver.Logs, log => log.Trace == $"{planning.TraceId}" && log.Body.Contains(job.Id, StringComparison.Ordinal));
        Assert.Contains($"{planning.TraceId}", worker.Process.Log);
        Assert.DoesNotMatch($"Confidential|{Key}", receiver.Everything + front.Process.Log + worker.Process.Log);
    }

    /// <summary>Errors whose messages quote the problem, which only the caller may see.</summary>
    private static async Task CauseErrorsAsync(EdaClient client)
    {
        var invalid = Brief();
        invalid.Problem.Links.Add(new Link { Predecessor = "0", Successor = "Confidential id" });
        await RefusedAsync(StatusCode.InvalidArgument, () => client.SolveAsync(invalid, Soon).ResultAsync(Soon));
        await RefusedAsync(StatusCode.Internal, () => client.SolveAsync(PacedStrategy.Request(60, fault: "throw"), Soon).ResultAsync(Soon));
    }

    // Stopping flushes the exporters.
    private static async Task StopAsync(ServerProcess server)
    {
        await server.Process.SignalAsync("TERM");
        Assert.Equal(0, await server.Process.ExitAsync());
    }
}
