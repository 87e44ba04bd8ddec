using Google.Protobuf;

namespace EdaGrpc.Server.Tests.Solving;

public sealed class RefusalTests
{
    [Fact]
    public async Task Every_faulty_field_is_named()
    {
        await using var server = await LocalServer.StartAsync();
        var request = Brief();
        (request.Problem.Activities[2].Modes[1].Duration, request.Options.Threads) = (-1, 0);

        var error = await RefusedAsync(StatusCode.InvalidArgument, () => server.Client.SolveAsync(request, Soon).ResultAsync(Soon));

        Assert.Equal(["problem.activities[2].modes[1].duration", "options.threads"], error.GetFieldViolations().Select(fault => fault.Field));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3000)]
    public async Task Hundreds_of_faults_fit_the_8_KB_of_headers_that_clients_take(int idLength)
    {
        await using var server = await LocalServer.StartAsync();
        using var handler = new SocketsHttpHandler { MaxResponseHeadersLength = 8 };
        var request = Brief();
        request.Problem.Links.AddRange(Enumerable.Range(0, 300).Select(index => new Link { Predecessor = "0", Successor = $"{new string('工', idLength)}{index}" }));

        var error = await RefusedAsync(
            StatusCode.InvalidArgument, () => server.Connect(new() { HttpHandler = handler }).SolveAsync(request, Soon).ResultAsync(Soon));

        Assert.Contains("工", error.GetFieldViolations()[0].Description);
        Assert.EndsWith("more faults are not listed.", error.GetFieldViolations()[^1].Description);
    }

    [Theory]
    [InlineData("EDA_MAX_ERROR_KB=4", "", StatusCode.InvalidArgument)]
    [InlineData("EDA_MAX_ERROR_KB=", "grpc_buffer_size 16k;", StatusCode.InvalidArgument)]
    [InlineData("EDA_MAX_ERROR_KB=", "", StatusCode.Unavailable)]
    public async Task Many_faults_pass_nginx_with_short_errors_or_a_larger_buffer(
        string setting, string directive, StatusCode seen)
    {
        TestEnvironment.Require(Programs.Find("nginx") is not null, "nginx");
        using var scratch = new Scratch();
        await using var server = await LocalServer.StartAsync(setting);
        var port = Scratch.FreePort();
        await using var nginx = await Nginx.StartAsync(
            scratch, $$"""server { listen 127.0.0.1:{{port}} http2; location / { {{directive}} grpc_pass {{server.Addresses.Grpc.Authority}}; } }""");
        using var client = new EdaClient(new Uri($"http://127.0.0.1:{port}"), new() { RetryFor = TimeSpan.Zero });
        var request = Brief();
        request.Problem.Links.AddRange(
            Enumerable.Range(0, 300).Select(index => new Link { Predecessor = "0", Successor = $"工{index}" }));

        var error = await RefusedAsync(seen, () => client.SolveAsync(request, Soon).ResultAsync(Soon));

        Assert.Equal(seen == StatusCode.InvalidArgument, error.GetFieldViolations().Count > 10);
    }

    [Theory]
    [InlineData("EDA_MAX_ACTIVITIES=11", "problem.activities")]
    [InlineData("EDA_MAX_LINKS=2", "problem.links")]
    [InlineData("EDA_MAX_THREADS=3", "options.threads")]
    [InlineData("EDA_MAX_POPULATION=49", "options.population")]
    [InlineData("EDA_MAX_RUN_TIME=1m", "options.time_limit")]
    public async Task A_request_past_a_limit_is_refused(string limit, string field)
    {
        await using var server = await LocalServer.StartAsync(limit);
        var request = new SolveRequest
        {
            Problem = SampleProblems.TradeOff(12),
            Options = new() { Threads = 4, Population = 50, Generations = 1, TimeLimit = new() { Seconds = 61 } },
        };

        var error = await RefusedAsync(StatusCode.InvalidArgument, () => server.Client.SolveAsync(request, Soon).ResultAsync(Soon));

        Assert.Equal(field, Assert.Single(error.GetFieldViolations()).Field);
    }

    [Fact]
    public async Task A_message_past_the_limit_is_refused_on_both_ports_and_not_retried()
    {
        await using var server = await LocalServer.StartAsync("EDA_MAX_MESSAGE_MB=1");
        var request = new ImportProblemRequest { File = new() { Content = ByteString.CopyFrom(new byte[1 << 20]) } };

        await RefusedAsync(StatusCode.ResourceExhausted, () => server.PatientClient.ImportProblemAsync(request, Soon));
        using var sized = await server.Http.PostAsync("v1/import", Json(request), Soon);
        server.Http.DefaultRequestHeaders.TransferEncodingChunked = true;
        using var chunked = await server.Http.PostAsync("v1/import", Json(request), Soon);

        Assert.Equal((413, 413), ((int)sized.StatusCode, (int)chunked.StatusCode));
    }

    [Fact]
    public async Task A_message_of_60_MB_gets_through_by_default()
    {
        await using var server = await LocalServer.StartAsync();
        var request = new CheckPlanRequest { Problem = SampleProblems.TradeOff(3), Plan = new() { FinishDate = new string('x', 60 << 20) } };

        Assert.False((await server.Client.CheckPlanAsync(request, Soon)).Feasible);
    }

    [Fact]
    public async Task A_problem_is_imported_checked_and_exported_or_its_fault_is_named()
    {
        await using var server = await LocalServer.StartAsync();
        var (client, problem) = (server.Client, SampleProblems.TradeOff(5));
        var plan = (await client.SolveAsync(Brief(problem: problem), Soon).ResultAsync(Soon)).Front[0];

        Assert.Equal(problem, (await client.ImportProblemAsync(Upload($"{problem}"), Soon)).Problem);
        Assert.True((await client.CheckPlanAsync(new() { Problem = problem, Plan = plan }, Soon)).Feasible);
        var file = await client.ExportPlanAsync(new() { Problem = problem, Plan = plan, Format = PlanFormat.Csv }, Soon);
        Assert.Contains("Confidential task 4", file.Content.ToStringUtf8());
        Assert.Equal("file", await FaultAsync(() => client.ImportProblemAsync(Upload("nonsense"), Soon)));
        Assert.Equal("file", await FaultAsync(() => client.ImportProblemAsync(new(), Soon)));
        Assert.Equal("plan", await FaultAsync(() => client.CheckPlanAsync(new() { Problem = problem }, Soon)));
        Assert.Equal("format", await FaultAsync(() => client.ExportPlanAsync(new() { Problem = problem, Plan = plan }, Soon)));

        static ImportProblemRequest Upload(string text) => new() { File = new() { Name = "upload", Content = ByteString.CopyFromUtf8(text) } };

        static async Task<string> FaultAsync(Func<Task> call) =>
            Assert.Single((await RefusedAsync(StatusCode.InvalidArgument, call)).GetFieldViolations()).Field;
    }
}
