using Grpc.Core;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>
/// A search that is silent for three times nginx's read timeout. The same stream without heartbeats must be cut, or the
/// proxy would prove nothing.
/// </summary>
internal static class Proxy
{
    public static async Task<Finding[]> RunAsync(TimeSpan time)
    {
        using var scratch = new Scratch();
        using var guard = Subject.Guard(time);
        var timeout = time / 3;
        await using var beating = await ServerProcess.StartAsync(
            $"EDA_DATA_DIR={scratch.PathOf("beating")}", $"EDA_HEARTBEAT={timeout.TotalMilliseconds / 2:0}ms");
        await using var silent = await ServerProcess.StartAsync(
            $"EDA_DATA_DIR={scratch.PathOf("silent")}", "EDA_HEARTBEAT=1h");
        int[] ports = [Scratch.FreePort(), Scratch.FreePort(), Scratch.FreePort()];
        await using var nginx = await Nginx.StartAsync(scratch, $$"""
            grpc_read_timeout {{timeout.TotalMilliseconds:0}}ms; proxy_read_timeout {{timeout.TotalMilliseconds:0}}ms;
            server { listen 127.0.0.1:{{ports[0]}} http2; location / { grpc_pass {{beating.Grpc.Authority}}; } }
            server { listen 127.0.0.1:{{ports[1]}} http2; location / { grpc_pass {{silent.Grpc.Authority}}; } }
            server {
              listen 127.0.0.1:{{ports[2]}};
              location / { proxy_pass http://{{beating.Http.Authority}}; proxy_http_version 1.1; }
            }
            """);
        await Task.WhenAll(WarmUpAsync(beating), WarmUpAsync(silent));

        var request = PacedStrategy.Request(time.TotalSeconds, pause: (int)time.TotalMilliseconds);
        var finished = await Task.WhenAll(GrpcAsync(ports[0]), GrpcAsync(ports[1]), JsonAsync(ports[2]));

        var setting = $"a silent {time.TotalSeconds:0} s search through nginx, read timeout {timeout.TotalSeconds:0.#} s";
        return [Row($"{setting}: gRPC", finished[0], true), Row("the same as JSON", finished[2], true), Row("the same without heartbeats", finished[1], false)];

        Task WarmUpAsync(ServerProcess server) => server.Client.SolveAsync(PacedStrategy.Request(0.1), guard.Token).ResultAsync(guard.Token);

        async Task<bool> GrpcAsync(int port)
        {
            using var client = new EdaClient(new Uri($"http://127.0.0.1:{port}"), new() { RetryFor = TimeSpan.Zero });
            try
            {
                return (await client.SolveAsync(request, guard.Token).ResultAsync(guard.Token)).Summary.StopReason == StopReason.TimeLimit;
            }
            catch (RpcException)
            {
                return false;
            }
        }

        async Task<bool> JsonAsync(int port)
        {
            using var client = new HttpClient();
            using var body = new StringContent($"{request}", null, "application/json");
            try
            {
                using var response = await client.PostAsync($"http://127.0.0.1:{port}/v1/solve", body, guard.Token);
                return (await response.Content.ReadAsStringAsync(guard.Token)).Contains("STOP_REASON_TIME_LIMIT", StringComparison.Ordinal);
            }
            catch (HttpRequestException)
            {
                return false;
            }
        }
    }

    private static Finding Row(string measure, bool finished, bool shouldFinish) =>
        new(measure, finished ? "finished" : "cut", shouldFinish ? "finished" : "cut", finished == shouldFinish);
}
