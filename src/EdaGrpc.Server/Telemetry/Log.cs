namespace EdaGrpc.Server.Telemetry;

/// <summary>
/// Everything that the server logs. No entry may hold a credential, a job's name or any part of a problem.
/// </summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Search by {Strategy} ended {Status} ({StopReason}) after {Schedules} schedules with {Plans} plans")]
    public static partial void SearchEnded(
        this ILogger logger, string strategy, SolveStatus status, StopReason stopReason, long schedules, int plans);

    [LoggerMessage(2, LogLevel.Error, "Strategy {Strategy} failed with {ErrorType}: {StackTrace}")]
    public static partial void StrategyFailed(
        this ILogger logger, string strategy, string? errorType, string? stackTrace);

    [LoggerMessage(3, LogLevel.Information, "Job {JobId} began attempt {Attempt}")]
    public static partial void JobBegan(this ILogger logger, string jobId, int attempt);

    [LoggerMessage(4, LogLevel.Information, "Job {JobId} is now {State}")]
    public static partial void JobChanged(this ILogger logger, string jobId, JobState state);

    [LoggerMessage(
        5, LogLevel.Information, "Job {JobId} was cancelled, deleted or taken over; attempt {Attempt} is dropped")]
    public static partial void JobLost(this ILogger logger, string jobId, int attempt);

    [LoggerMessage(6, LogLevel.Warning, "Job {JobId} had no worker and no place in the queue, and was queued again")]
    public static partial void JobRequeued(this ILogger logger, string jobId);

    [LoggerMessage(7, LogLevel.Warning, "The job database cannot be used: {Cause}")]
    public static partial void DatabaseAway(this ILogger logger, string cause);

    [LoggerMessage(8, LogLevel.Information, "The job database is back")]
    public static partial void DatabaseBack(this ILogger logger);

    [LoggerMessage(9, LogLevel.Warning, "The identity provider at {Address} cannot be used: {Cause}")]
    public static partial void ProviderAway(this ILogger logger, string address, string cause);

    [LoggerMessage(10, LogLevel.Information, "The identity provider is back")]
    public static partial void ProviderBack(this ILogger logger);

    [LoggerMessage(11, LogLevel.Warning, "Memory is short, so the largest search ({Megabytes} MB) is stopped")]
    public static partial void MemoryShort(this ILogger logger, long megabytes);
}
