using System.Diagnostics.Metrics;

namespace EdaGrpc.Server.Telemetry;

/// <summary>Our instruments. Every label has a few fixed values: none names a caller or a job.</summary>
internal sealed class ServerMetrics
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3600, 14_400],
    };

    private readonly UpDownCounter<int> searches;
    private readonly UpDownCounter<int> watches;
    private readonly UpDownCounter<long> memory;
    private readonly Histogram<double> duration;
    private readonly Histogram<double> queueWait;
    private readonly Counter<long> schedules;
    private readonly Counter<long> refused;
    private readonly Counter<long> ended;
    private readonly Counter<long> resumed;

    public ServerMetrics(IMeterFactory factory)
    {
        var meter = factory.Create(Tracing.Name);
        searches =
            meter.CreateUpDownCounter<int>("eda.searches.active", "{search}", "Searches running on this replica.");
        watches = meter.CreateUpDownCounter<int>("eda.watches.active", "{watch}", "Open watches on this replica.");
        memory = meter.CreateUpDownCounter<long>(
            "eda.memory.leased", "By", "The estimated memory of calls and jobs in progress.");
        duration = meter.CreateHistogram("eda.search.duration", "s", "How long searches ran.", advice: Seconds);
        queueWait =
            meter.CreateHistogram("eda.jobs.queue_wait", "s", "How long jobs waited for a worker.", advice: Seconds);
        schedules = meter.CreateCounter<long>(
            "eda.search.schedules", "{schedule}", "Schedules made by searches that have ended.");
        refused = meter.CreateCounter<long>("eda.requests.refused", "{request}", "Calls refused for lack of room.");
        ended = meter.CreateCounter<long>("eda.jobs.ended", "{job}", "Jobs that reached a final state.");
        resumed =
            meter.CreateCounter<long>("eda.jobs.resumed", "{job}", "Jobs taken up again after a crash or a rollout.");
        meter.CreateObservableGauge(
            "eda.jobs.queued", () => Observe(Queue?.Queued), "{job}", "Waiting jobs, over all replicas.");
        meter.CreateObservableGauge(
            "eda.jobs.running", () => Observe(Queue?.Running), "{job}", "Running jobs, over all replicas.");
    }

    /// <summary>The latest count; null while the database is away.</summary>
    public QueueLength? Queue { get; set; }

    public void SearchBegan(string kind) => searches.Add(1, Label("kind", kind));

    public void SearchEnded(string kind, string strategy, Summary? summary, TimeSpan time)
    {
        var outcome = summary?.Status.ToString().ToLowerInvariant() ?? "failed";
        searches.Add(-1, Label("kind", kind));
        schedules.Add(summary?.Schedules ?? 0, Label("kind", kind), Label("strategy", strategy));
        duration.Record(time.TotalSeconds, Label("kind", kind), Label("strategy", strategy), Label("outcome", outcome));
    }

    public void WatchesChanged(int change) => watches.Add(change);

    public void MemoryChanged(long bytes) => memory.Add(bytes);

    public void Refused(string reason) => refused.Add(1, Label("reason", reason));

    public void JobBegan(TimeSpan waited, bool isResumed)
    {
        queueWait.Record(waited.TotalSeconds);
        resumed.Add(isResumed ? 1 : 0);
    }

    public void JobEnded(JobState state) => ended.Add(1, Label("state", state.ToString().ToLowerInvariant()));

    private static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);

    private static Measurement<long>[] Observe(long? value) => value is { } known ? [new(known)] : [];

    internal sealed record QueueLength(long Queued, long Running);
}
