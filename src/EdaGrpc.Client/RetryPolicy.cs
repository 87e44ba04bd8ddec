using System.Diagnostics;
using Google.Rpc;
using Grpc.Core;
using Polly;
using Polly.Retry;

namespace EdaGrpc.Client;

/// <summary>Repeats calls that a server refused for lack of room or that did not get through.</summary>
internal sealed class RetryPolicy
{
    private const int RetriesBeforeFirstAnswer = 2;
    private static readonly ResiliencePropertyKey<long> StartedAt = new(nameof(StartedAt));

    private readonly ResiliencePipeline _pipeline;
    private readonly TimeSpan _retryFor;
    private volatile bool _serverHasAnswered;

    public RetryPolicy(TimeSpan retryFor)
    {
        _retryFor = retryFor;
        _pipeline = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = TimeSpan.FromMilliseconds(200),
            MaxDelay = TimeSpan.FromSeconds(3),
            ShouldHandle = attempt => ValueTask.FromResult(ShouldRetry(attempt)),
            // Never sooner than the server asked, and spread out so that refused callers do not return together.
            DelayGenerator = attempt => ValueTask.FromResult(
                RequestedDelay(attempt.Outcome.Exception) * (1 + (Random.Shared.NextDouble() / 2))),
        }).Build();
    }

    /// <summary>Whether a stream that ended with this error is worth opening again.</summary>
    public bool CanResume(RpcException error) => _retryFor > TimeSpan.Zero && IsBreak(error);

    public async Task<T> RunAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        var context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(StartedAt, Stopwatch.GetTimestamp());
        try
        {
            var result = await _pipeline.ExecuteAsync(_ => new ValueTask<T>(call()), context).ConfigureAwait(false);
            _serverHasAnswered = true;
            return result;
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    // grpc-dotnet reports a reset stream or a lost ping as CANCELLED, or as INTERNAL with the transport's exception.
    private static bool IsBreak(RpcException error) =>
        error.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled
        || error.Status.DebugException is IOException or HttpRequestException;

    private static TimeSpan? RequestedDelay(Exception? error) =>
        (error as RpcException)?.GetRpcStatus()?.GetDetail<RetryInfo>()?.RetryDelay?.ToTimeSpan();

    private bool ShouldRetry(RetryPredicateArguments<object> attempt)
    {
        var waited = Stopwatch.GetElapsedTime(attempt.Context.Properties.GetValue(StartedAt, 0));
        return attempt.Outcome.Exception is RpcException error
            && waited < _retryFor
            && (RequestedDelay(error) is not null
                || (IsBreak(error) && (_serverHasAnswered || attempt.AttemptNumber < RetriesBeforeFirstAnswer)));
    }
}
