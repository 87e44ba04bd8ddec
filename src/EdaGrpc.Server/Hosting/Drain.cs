using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EdaGrpc.Server.Hosting;

/// <summary>
/// The first step of a shutdown: readiness fails, load balancers get time to notice, and then streams are told to
/// finish. ASP.NET Core does not cancel calls at shutdown; it only waits for them.
/// </summary>
internal sealed class Drain(ServerSettings settings) : IHostedLifecycleService, IHealthCheck, IDisposable
{
    private readonly CancellationTokenSource closing = new();
    private volatile bool hasBegun;

    /// <summary>Fires when streams must finish.</summary>
    public CancellationToken Closing => closing.Token;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(hasBegun ? HealthCheckResult.Unhealthy("Shutting down.") : HealthCheckResult.Healthy());

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        hasBegun = true;
        await Task.Delay(settings.DrainDelay, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await closing.CancelAsync();
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => closing.Dispose();
}
