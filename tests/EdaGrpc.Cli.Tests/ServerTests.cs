namespace EdaGrpc.Cli.Tests;

public sealed class ServerTests : IClassFixture<ServedEda>, IDisposable
{
    private readonly Eda _eda = new();
    private readonly string _address;

    public ServerTests(ServedEda server)
    {
        _address = server.Address;
        _eda.Variables.AddRange(("EDA_SERVER", _address), ("EDA_API_KEY", ServedEda.Key), ("EDA_CA_CERTIFICATE", server.Certificate));
    }

    public void Dispose() => _eda.Dispose();

    [Fact]
    public async Task One_seed_gives_the_same_plans_here_on_a_server_and_as_a_job()
    {
        string[] search = [Example("portfolio.json"), .. Quick];
        var id = Assert.Single((await _eda.RunAsync(["jobs", "submit", .. search])).Expect(0).Lines);

        var local = Result(await _eda.RunAsync(["solve", .. search, "--json"]));
        var remote = Result(await _eda.RunAsync(["solve", .. search, "--json", "--server", _address]));
        var job = Result(await _eda.RunAsync("jobs", "watch", id, "--json"));

        Assert.NotEmpty(local.Front);
        local.Summary.Elapsed = remote.Summary.Elapsed = job.Summary.Elapsed = null;
        Assert.Equal(local, remote);
        Assert.Equal(local, job);
    }

    [Fact]
    public async Task One_seed_gives_the_same_explanation_here_and_on_a_server()
    {
        _eda.Write("yard.json", AnswerTests.YardText);
        string[] explain = ["explain", "yard.json", "--json", .. Quick];

        var local = (await _eda.RunAsync(explain)).Expect(0);

        Assert.Single(Explanation.Parser.ParseJson(local.Output).Advice);
        Assert.Equal(local, await _eda.RunAsync([.. explain, "--server", _address]));
    }

    [Fact]
    public async Task A_job_is_listed_cancelled_and_deleted()
    {
        string[] submit = ["jobs", "submit", Example("portfolio.json"), "--time-limit", "1h", "--threads", "1", "--name", "[b]", "--idempotency-key", "k"];
        var id = (await _eda.RunAsync(submit)).Expect(0).Lines[0];

        Assert.Equal(id, Job.Parser.ParseJson((await _eda.RunAsync([.. submit, "--json"])).Expect(0).Output).Id);
        Says("cancelled", (await _eda.RunAsync("jobs", "cancel", id)).Expect(0).Output);
        Assert.Equal(JobState.Cancelled, Job.Parser.ParseJson((await _eda.RunAsync("jobs", "get", id, "--json")).Output).State);
        Says($"{id}  [b]", Assert.Single((await _eda.RunAsync("jobs", "list", "--state", "cancelled")).Lines[1..]));
        (await _eda.RunAsync("jobs", "delete", id)).Expect(0);
        (await _eda.RunAsync("jobs", "watch", id)).Expect(2);
    }

    [Fact]
    public async Task A_server_s_refusal_reads_like_a_local_one()
    {
        string[] faulty = ["solve", Small, "--threads", "0", "--strategy", "none"];

        Assert.Equal((await _eda.RunAsync(faulty)).Expect(2), await _eda.RunAsync([.. faulty, "--server", _address]));
    }

    [Fact]
    public async Task Ctrl_C_prints_the_plans_that_a_server_has_sent()
    {
        using var solve = _eda.StartOnTerminal(
            "solve", Example("clinic-fit-out.json"), "--time-limit", "1h", "--threads", "1", "--server", _address);
        await solve.LineWithAsync("Ctrl-C shows");

        solve.Type("\x03");

        Says("stopped: cancelled", (await solve.EndAsync()).Expect(0).Output);
    }

    [Fact]
    public async Task A_wrong_key_is_refused_and_not_echoed_while_health_stays_open()
    {
        var refused = await _eda.RunAsync("strategies", "--server", _address, "--api-key", "not-the-right-key");

        Says("EDA_API_KEY", refused.Expect(1).Error);
        Assert.DoesNotContain("not-the-right-key", refused.Error, StringComparison.Ordinal);
        Assert.Equal(["ready"], (await _eda.RunAsync("health", "--api-key", "not-the-right-key")).Expect(0).Lines);
    }

    [Fact]
    public async Task An_untrusted_certificate_fails_the_connection()
    {
        _eda.Variables.Add(("EDA_CA_CERTIFICATE", ""));

        Says("certificate", (await _eda.RunAsync("health")).Expect(1).Error);
    }

    [Fact]
    public async Task A_failed_connection_and_a_port_in_use_each_exit_with_1()
    {
        var solve = await _eda.RunAsync("solve", Small, "--server", _address.Replace("https", "http", StringComparison.Ordinal));
        var serve = await _eda.RunAsync("serve", "--grpc-port", $"{new Uri(_address).Port}", "--http-port", "0", "--data-dir", "data");

        Says("The connection to the server failed", solve.Expect(1).Error);
        Says("already in use", serve.Expect(1).Error);
    }
}
