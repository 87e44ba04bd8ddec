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
    [InlineData("*/*", "application/json")]
    [InlineData("application/x-ndjson", "application/x-ndjson")]
    [InlineData("application/json, application/x-ndjson;q=0.5, application/jsonl", "application/jsonl")]
    [InlineData("application/x-ndjson;q=0, */*", "application/json")]
    public async Task A_stream_is_labelled_as_lines_for_a_caller_that_accepts_them(string accepted, string expected)
    {
        await using var server = await LocalServer.StartAsync();
        server.Http.DefaultRequestHeaders.Add("Accept", accepted);

        using var stream = await server.Http.PostAsync("v1/solve", Json(Brief()), Soon);
        using var refusal = await server.Http.PostAsync("v1/solve", Json("{}"), Soon);
        using var single = await server.Http.PostAsync("v1/solve-and-wait", Json(Brief()), Soon);

        Assert.Equal(
            [expected, "application/json", "application/json"],
            new[] { stream, refusal, single }.Select(response => response.Content.Headers.ContentType!.MediaType));
    }

    [Fact]
    public async Task Grpcurl_prints_the_details_of_an_error_and_the_comments_of_the_contract()
    {
        var grpcurl = TestEnvironment.Tool("grpcurl");
        await using var server = await LocalServer.StartAsync();
        var address = server.Addresses.Grpc.Authority;

        var refused = await RunningCommand.RunAsync(
            [grpcurl, "-plaintext", "-d", "{}", address, "eda.v1.SolverService/Solve"], ".");
        var described = await RunningCommand.RunAsync([grpcurl, "-plaintext", address, "describe"], ".");

        Assert.Contains("\"field\": \"problem\"", refused.Error);
        Assert.Contains("// Lists every rule that a plan breaks", described.Expect(0).Output);
        Assert.Contains("grpc.health.v1.Health", described.Output);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    public async Task A_compressed_request_is_read_and_held_to_the_limit_once_unpacked(string encoding)
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_MESSAGE_MB=1");
        var compressed = new Metadata { { "grpc-internal-encoding-request", encoding } };
        var large = Brief();
        large.Problem.Name = new string('a', 1 << 20);

        Assert.NotEmpty((await server.Solver.SolveAndWaitAsync(Brief(), compressed, cancellationToken: Soon)).Front);
        await RefusedAsync(
            StatusCode.ResourceExhausted,
            () => server.Solver.SolveAndWaitAsync(large, compressed, cancellationToken: Soon).ResponseAsync);
    }

    [Theory]
    [InlineData("AAAAAAA=", "0")]
    [InlineData("AAAAAAJ4AQ==", "0")]
    [InlineData("not base64", "3")]
    [InlineData("", "3")]
    [InlineData("AAAAAAk=", "3")]
    [InlineData("AAAAAAH/", "3")]
    [InlineData("AQAAAAEA", "12")]
    public async Task Grpc_web_text_is_read_and_a_damaged_frame_is_refused(string base64, string status)
    {
        await using var server = await LocalServer.StartAsync();
        using var content = new StringContent(base64) { Headers = { ContentType = new("application/grpc-web-text") } };

        using var response = await server.Http.PostAsync("eda.v1.SolverService/ListStrategies", content, Soon);

        var inHeaders = response.Headers.TryGetValues("grpc-status", out var values)
            ? $"grpc-status: {values.Single()}"
            : "";
        Assert.EndsWith($"grpc-status: {status}", (await response.Content.ReadAsStringAsync(Soon) + inHeaders).Trim());
    }

    [Theory]
    [InlineData("""{"problem":{"activities":[{"id":"a","modes":[{"duration":-2}]}]}}""", "problem.activities[0].modes[0].duration", "-2")]
    [InlineData("""{"problem":{"activities":[{"id":"a","modes":[{}]}],"linkz":[]}}""", "body", "linkz")]
    [InlineData("""{"options":{"timeLimit":"soon"}}""", "body", "soon")]
    [InlineData("""{"options":{"timeLimit":30}}""", "body", "\"30s\"")]
    [InlineData("""{"options":{"timeLimit":"5m"}}""", "body", "\"30s\"")]
    [InlineData("""{"options":{"timeLimit":{"seconds":30}}}""", "body", "\"30s\"")]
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
