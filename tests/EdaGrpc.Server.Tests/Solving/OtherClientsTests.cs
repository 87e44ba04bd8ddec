using System.Buffers.Binary;
using System.Diagnostics;
using System.Text;
using Google.Protobuf;

namespace EdaGrpc.Server.Tests.Solving;

public sealed class OtherClientsTests
{
    [Fact]
    public async Task Buf_curl_gets_each_generation_by_reflection_while_the_search_runs()
    {
        var buf = TestEnvironment.Tool("buf");
        await using var server = await LocalServer.StartAsync("EDA_MAX_SEARCHES=1");
        var request = PacedStrategy.Request(3600, pause: 200);
        await using var curl = new ChildProcess(new ProcessStartInfo(
            buf, ["curl", "--protocol", "grpc", "--http2-prior-knowledge", "--data", $"{request}", $"{server.Addresses.Grpc}eda.v1.SolverService/Solve"]));

        List<Generation> generations = [];
        for (var text = new StringBuilder(); generations.Count < 5;)
        {
            var line = await curl.ReadLineAsync();
            text.Append(line);
            if (line == "}")
            {
                generations.AddRange(SolveResponse.Parser.ParseJson($"{text}").Generation is { } generation ? [generation] : []);
                text.Clear();
            }
        }

        Assert.Equal([1, 2, 3, 4, 5], generations.Select(generation => generation.Number));
        Assert.All(generations, generation => Assert.NotEmpty(generation.Front));
        await RefusedAsync(StatusCode.ResourceExhausted, () => server.Client.SolveAsync(Brief(), Soon).ResultAsync(Soon));
    }

    [Fact]
    public async Task Json_comes_as_one_message_a_line_while_the_search_runs()
    {
        await using var server = await LocalServer.StartAsync("EDA_HEARTBEAT=1h");
        using var post = new HttpRequestMessage(HttpMethod.Post, "v1/solve") { Content = Json(Endless()) };
        using var response = await server.Http.SendAsync(post, HttpCompletionOption.ResponseHeadersRead, Soon);
        using var lines = new StreamReader(await response.Content.ReadAsStreamAsync(Soon));

        Assert.Equal("paced", SolveResponse.Parser.ParseJson(await lines.ReadLineAsync(Soon)).Started.Strategy);
        Assert.NotEmpty(SolveResponse.Parser.ParseJson(await lines.ReadLineAsync(Soon)).Generation.Front);
    }

    [Theory]
    [InlineData("""{"problem":{"activities":[{"id":"a","modes":[{"duration":-2}]}]}}""", "problem.activities[0].modes[0].duration", "-2")]
    [InlineData("""{"problem":{"activities":[{"id":"a","modes":[{}]}],"linkz":[]}}""", "body", "linkz")]
    [InlineData("""{"options":{"timeLimit":"soon"}}""", "body", "soon")]
    [InlineData("""{"options":{"threads":99999999999}}""", "body", "99999999999")]
    [InlineData("""{"problem":""", "body", "")]
    [InlineData("", "body", "")]
    public async Task A_fault_in_json_is_named(string body, string field, string quoted)
    {
        await using var server = await LocalServer.StartAsync();

        using var response = await server.Http.PostAsync("v1/solve", Json(body), Soon);

        var fault = (await response.BodyAsync())["details"]![0]!["fieldViolations"]![0]!;
        Assert.Equal((400, field), ((int)response.StatusCode, (string?)fault["field"]));
        Assert.Contains(quoted, (string?)fault["description"]);
    }

    [Fact]
    public async Task An_error_in_the_middle_of_a_json_stream_is_its_last_line()
    {
        await using var server = await LocalServer.StartAsync();

        using var response = await server.Http.PostAsync("v1/solve", Json(PacedStrategy.Request(3600, fault: "throw")), Soon);

        var lines = (await response.Content.ReadAsStringAsync(Soon)).Trim().Split('\n');
        Assert.Equal((int)StatusCode.Internal, Google.Rpc.Status.Parser.ParseJson(lines[^1]).Code);
    }

    [Fact]
    public async Task Grpc_web_streams_over_http_1()
    {
        await using var server = await LocalServer.StartAsync();
        byte[] frame = [0, 0, 0, 0, 0, .. Brief().ToByteArray()];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - 5);
        using var content = new ByteArrayContent(frame) { Headers = { ContentType = new("application/grpc-web+proto") } };

        using var response = await server.Http.PostAsync("eda.v1.SolverService/Solve", content, Soon);

        List<byte[]> frames = [];
        for (var rest = await response.Content.ReadAsByteArrayAsync(Soon); rest.Length > 0; rest = rest[(5 + frames[^1].Length)..])
        {
            frames.Add(rest[5..(5 + BinaryPrimitives.ReadInt32BigEndian(rest.AsSpan(1)))]);
        }

        Assert.Equal(SolveStatus.Feasible, SolveResponse.Parser.ParseFrom(frames[^2]).Summary.Status);
        Assert.Equal("grpc-status: 0", Encoding.ASCII.GetString(frames[^1]).Trim());
    }
}
