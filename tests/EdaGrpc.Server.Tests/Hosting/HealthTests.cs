using Grpc.Health.V1;
using Grpc.Net.Client;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace EdaGrpc.Server.Tests.Hosting;

public sealed class HealthTests
{
    [Fact]
    public async Task While_draining_only_readiness_fails_and_calls_are_still_served()
    {
        await using var server = await LocalServer.StartAsync("EDA_DRAIN_DELAY=15s");
        Assert.Equal(ServingStatus.Serving, await CheckAsync(server.Channel, "readiness"));
        await server.Client.SolveAsync(Brief(), Soon).ResultAsync(Soon);

        _ = server.StopAsync();

        await Wait.UntilAsync(() => CheckAsync(server.Channel, "readiness"), status => status == ServingStatus.NotServing);
        Assert.Equal(ServingStatus.NotServing, await CheckAsync(server.Channel, ""));
        Assert.Equal(ServingStatus.Serving, await CheckAsync(server.Channel, "liveness"));
        Assert.Equal(503, (int)(await server.Http.GetAsync("readyz", Soon)).StatusCode);
        Assert.Equal(200, (int)(await server.Http.GetAsync("healthz", Soon)).StatusCode);
        Assert.Equal(StopReason.Generations, (await server.Client.SolveAsync(Brief(), Soon).ResultAsync(Soon)).Summary.StopReason);
    }

    [Fact]
    public async Task The_health_port_answers_nothing_else()
    {
        await using var server = await LocalServer.StartAsync("EDA_HEALTH_PORT=0");
        using var channel = GrpcChannel.ForAddress(server.Addresses.Health!);

        Assert.Equal(ServingStatus.Serving, await CheckAsync(channel, "liveness"));
        await RefusedAsync(
            StatusCode.Unimplemented, async () => await new SolverService.SolverServiceClient(channel).ListStrategiesAsync(new(), cancellationToken: Soon));
    }

    internal static async Task<ServingStatus> CheckAsync(GrpcChannel channel, string service) =>
        (await new Health.HealthClient(channel).CheckAsync(new() { Service = service }, cancellationToken: Soon)).Status;
}
