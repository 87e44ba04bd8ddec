namespace EdaGrpc.Server;

/// <summary>Where jobs are kept and how they are run. Replicas of one database should have the same limits.</summary>
public sealed record JobSettings
{
    /// <summary>A PostgreSQL connection string or URL. Default: none, which means SQLite in the data folder.</summary>
    public string? Database { get; init; }

    /// <summary>
    /// The most connections in each of a replica's two pools. Default: the connection string's, or 10.
    /// </summary>
    public int? PoolSize { get; init; }

    /// <summary>Jobs that this replica searches at once; with 0 it only answers calls. Default 1.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>Waiting jobs, over all replicas. Default 1,000.</summary>
    public int MaxQueued { get; init; } = 1_000;

    /// <summary>Waiting and running jobs of one authenticated caller. Default 100.</summary>
    public int MaxPerCaller { get; init; } = 100;

    /// <summary>A job fails once it has lost this many workers. Rollouts do not count. Default 3.</summary>
    public int MaxAttempts { get; init; } = 3;

    /// <summary>How long a job is kept after it has ended. Default 7 days.</summary>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(7);

    /// <summary>Ended jobs to keep; the oldest go first. Default 10,000.</summary>
    public int MaxFinished { get; init; } = 10_000;

    /// <summary>A replica that is silent for this long loses its jobs. At least 1 s. Default 15 s.</summary>
    public TimeSpan FailoverAfter { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>How often a running job's front is saved. Default 1 s.</summary>
    public TimeSpan SaveInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Leaves the values out, since the connection string may hold a password.</summary>
    public override string ToString() => nameof(JobSettings);
}
