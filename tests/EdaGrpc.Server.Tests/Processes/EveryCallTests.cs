using EdaGrpc.Server.Contract;

namespace EdaGrpc.Server.Tests.Processes;

/// <summary>What holds for each call of the contract, so that a new one cannot miss it.</summary>
public sealed class EveryCallTests
{
    private const string Key = "key-0123456789abcdef";

    [Fact]
    public async Task Each_needs_a_credential_keeps_the_size_limit_and_leaves_a_span()
    {
        var receiver = new OtlpReceiver();
        await using var collector = await receiver.StartAsync();
        using var scratch = new Scratch();
        await using var server = await ServerProcess.StartAsync(
            $"EDA_DATA_DIR={scratch.Folder}", $"EDA_API_KEYS=ana:{Key}", "EDA_MAX_MESSAGE_MB=1",
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}", Cluster.LightRuntime);
        using var channel = Grpc.Net.Client.GrpcChannel.ForAddress(server.Grpc);
        var bytes = Marshallers.Create(sent => sent, sent => sent);
        var methods = Services.All.SelectMany(service => service.Methods).ToList();
        foreach (var method in methods)
        {
            var call = new Method<byte[], byte[]>(MethodType.Unary, method.Service.FullName, method.Name, bytes, bytes);
            await RefusedAsync(StatusCode.Unauthenticated, () => SendAsync(call, [], []));
            await RefusedAsync(
                StatusCode.ResourceExhausted,
                () => SendAsync(call, new byte[2 << 20], [new("authorization", $"Bearer {Key}")]));
        }

        // Stopping flushes the exporters.
        await server.Process.SignalAsync("TERM");
        await server.Process.ExitAsync();
        Assert.InRange(methods.Count, 19, 100);
        Assert.All(methods, method => Assert.Contains(
            receiver.Spans, span => span.Name.EndsWith($"/{method.Name}", StringComparison.Ordinal)));

        async Task SendAsync(Method<byte[], byte[]> call, byte[] request, Metadata headers) =>
            await channel.CreateCallInvoker().AsyncUnaryCall(call, null, new(headers, cancellationToken: Soon), request);
    }
}
