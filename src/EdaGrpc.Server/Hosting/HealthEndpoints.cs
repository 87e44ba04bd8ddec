using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EdaGrpc.Server.Hosting;

/// <summary>
/// Liveness and readiness, open to all. Neither depends on the database or on load: an outage would take every
/// replica out of service at once, although <c>Solve</c> still works.
/// </summary>
internal static class HealthEndpoints
{
    private const string Liveness = "liveness";
    private const string Readiness = "readiness";

    public static void AddHealth(this IServiceCollection services)
    {
        services.AddSingleton<Drain>().AddHostedService(provider => provider.GetRequiredService<Drain>());
        services.Configure<HealthCheckPublisherOptions>(
            watch => (watch.Delay, watch.Period) = (TimeSpan.Zero, TimeSpan.FromSeconds(2)));
        services
            .AddGrpcHealthChecks(health =>
            {
                health.Services.Map(Liveness, check => check.Name == Liveness);
                foreach (var name in new[] { Readiness, SolverService.Descriptor.FullName, JobService.Descriptor.FullName })
                {
                    health.Services.Map(name, _ => true);
                }
            })
            .AddCheck(Liveness, () => HealthCheckResult.Healthy())
            .AddCheck<Drain>(Readiness);
    }

    public static void MapHealth(this WebApplication app)
    {
        app.MapGrpcHealthChecksService().DisableHttpMetrics();
        app.MapHealthChecks("/healthz", new() { Predicate = check => check.Name == Liveness }).DisableHttpMetrics();
        app.MapHealthChecks("/readyz").DisableHttpMetrics();
    }

    public static bool IsHealthCheck(this HttpRequest request) =>
        request.Path.StartsWithSegments("/grpc.health.v1.Health") || request.Path.Value is "/healthz" or "/readyz";
}
