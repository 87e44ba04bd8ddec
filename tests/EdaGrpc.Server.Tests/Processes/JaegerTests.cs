using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace EdaGrpc.Server.Tests.Processes;

/// <summary>
/// conda-forge's Jaeger is older than Jaeger's OTLP receiver. So the test does a collector's work: it passes the spans
/// on, with their ids, names and times as exported, in Zipkin's format.
/// </summary>
public sealed class JaegerTests(SharedPostgres postgres)
{
    private static readonly string[] OtherPorts =
    [
        "admin.http.host-port",
        "collector.grpc-server.host-port",
        "collector.http-server.host-port",
        "http-server.host-port",
        "processor.jaeger-binary.server-host-port", "processor.jaeger-compact.server-host-port",
        "processor.zipkin-compact.server-host-port", "query.grpc-server.host-port",
    ];

    private readonly string intake = $"127.0.0.1:{Scratch.FreePort()}";
    private readonly string query = $"127.0.0.1:{Scratch.FreePort()}";

    [Fact]
    public async Task Jaeger_shows_one_trace_of_a_job_that_moves_from_one_replica_to_another()
    {
        await using var jaeger = StartJaeger();
        var receiver = new OtlpReceiver();
        await using var collector = await receiver.StartAsync();
        await RunJobOnTwoReplicasAsync(collector.Urls.Single());
        await Wait.UntilAsync(
            () => Task.FromResult(jaeger.Log), log => log.Contains("\"status\":\"ready\"", StringComparison.Ordinal));

        using var http = new HttpClient();
        using var posted = await http.PostAsJsonAsync(
            $"http://{intake}/api/v2/spans", receiver.Spans.Select(AsZipkin), Soon);
        posted.EnsureSuccessStatusCode();

        var found = await Wait.UntilAsync(
            () => http.GetFromJsonAsync<JsonNode>($"http://{query}/api/traces?service=second&operation=search", Soon),
            answer => answer!["data"] is JsonArray and [{ } one] && one["spans"]!.AsArray().Count == 7);
        var trace = found!["data"]![0]!;
        var spans = trace["spans"]!.AsArray().OrderBy(span => (long)span!["startTime"]!).ToList();
        var shown = spans.Select(
            span => $"{trace["processes"]![$"{span!["processID"]}"]!["serviceName"]}: {span["operationName"]}");
        Assert.Matches(
            "^first: .*SubmitJob, first: job wait, first: job attempt, first: search, "
                + "second: job wait, second: job attempt, second: search$",
            string.Join(", ", shown));
        var known = spans.Select(span => $"{span!["spanID"]}").ToHashSet();
        Assert.All(spans.Skip(1), span => Assert.Contains($"{span!["references"]![0]!["spanID"]}", known));
    }

    private static object AsZipkin(OtlpReceiver.Span span) => new
    {
        traceId = span.Trace,
        id = span.Id,
        parentId = span.Parent.Length > 0 ? span.Parent : null,
        name = span.Name,
        timestamp = span.StartMicroseconds,
        duration = span.EndMicroseconds - span.StartMicroseconds,
        localEndpoint = new { serviceName = span.Service },
    };

    private ChildProcess StartJaeger() => new(new ProcessStartInfo(
        TestEnvironment.Tool("jaeger-all-in-one"),
        [
            $"--collector.zipkin.host-port={intake}", $"--query.http-server.host-port={query}",
            .. OtherPorts.Select(flag => $"--{flag}=127.0.0.1:{Scratch.FreePort()}"),
        ])
    {
        // Otherwise it traces its own queries, to a fixed port.
        Environment = { ["JAEGER_DISABLED"] = "true" },
    });

    private async Task RunJobOnTwoReplicasAsync(string collector)
    {
        string[] settings =
        [
            $"EDA_DATABASE={await postgres.CreateDatabaseAsync()}",
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector}",
            Cluster.LightRuntime,
        ];
        await using var first = await ServerProcess.StartAsync([.. settings, "OTEL_SERVICE_NAME=first"]);
        await first.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);
        var job = await first.Client.SubmitJobAsync(Endless(), cancellation: Soon);
        await first.Client.UntilAsync(job.Id, state => state.Progress is not null);
        await using var second = await ServerProcess.StartAsync([.. settings, "OTEL_SERVICE_NAME=second"]);

        await StopAsync(first);
        var handedBack = await second.Client.GetJobAsync(job.Id, Soon);
        await second.Client.UntilAsync(job.Id, state => state.Progress.Number > handedBack.Progress.Number);
        await StopAsync(second);

        // Stopping flushes the exporters.
        static async Task StopAsync(ServerProcess server)
        {
            await server.Process.SignalAsync("TERM");
            Assert.Equal(0, await server.Process.ExitAsync());
        }
    }
}
