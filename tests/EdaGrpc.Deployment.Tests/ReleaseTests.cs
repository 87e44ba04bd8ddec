using System.Text.Json.Nodes;
using EdaGrpc.Client;
using EdaGrpc.Engine.Checking;

namespace EdaGrpc.Deployment.Tests;

/// <summary>
/// What was written against a release, or stored by it, works today. The release itself plays its part.
/// </summary>
public sealed class ReleaseTests : IDisposable
{
    private const string Brief = "--seed 1 --threads 1 --max-schedules 500";
    private const string LightRuntime = "DOTNET_TC_CallCounting=0";

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Versions => [.. Release.Versions];

    public static TheoryData<string, string, string> Files => [.. Release.Versions.SelectMany(version => new[]
    {
        (version, "portfolio.json", "json csv"), (version, "task-list.xlsx", "xlsx xml"),
    })];

    public static MatrixTheoryData<string, string> Databases => new(Release.Versions, ["SQLite", "PostgreSQL"]);

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Its_client_solves_and_runs_jobs_on_todays_server(string version)
    {
        var release = new Release(version);
        Copy(release, "portfolio.json");
        await using var server = await ServerProcess.RunAsync(
            [Release.TodaysTool, "serve"], [$"EDA_DATA_DIR={_scratch.Folder}", LightRuntime]);
        var address = $"--server {server.Grpc}";

        var solved = JsonNode.Parse(await RunAsync(release.Tool, $"solve portfolio.json {Brief} --json {address}"))!;
        var id = (await RunAsync(release.Tool, $"jobs submit portfolio.json {Brief} {address}")).Trim();
        await RunAsync(release.Tool, $"jobs watch {id} --output plan.json {address}");

        Assert.NotEmpty(solved["front"]!.AsArray());
        Assert.Contains(id, await RunAsync(release.Tool, $"jobs list {address}"));
        await RunAsync(release.Tool, "check portfolio.json plan.json");
    }

    [Fact]
    public async Task Todays_tool_uses_an_older_server_but_takes_no_plan_that_breaks_a_newer_rule()
    {
        await using var server = await ServerProcess.RunAsync(
            [new Release("0.2.0").Tool, "serve"], [$"EDA_DATA_DIR={_scratch.Folder}", LightRuntime]);
        string[] solve = ["dotnet", Release.TodaysTool, "solve", .. Brief.Split(' '), "--server", $"{server.Grpc}"];
        const string Tasks = "Task,Duration,Resources,Location\nDig,2d,Crew,North\nFill,2d,Crew,South\n";
        _scratch.Write("near.csv", Tasks);
        _scratch.Write("far.csv", $"{Tasks}\nFrom,To,Travel\nNorth,South,1d\n");

        (await RunningCommand.RunAsync([.. solve, "near.csv"], _scratch.Folder)).Expect(0);
        var refused = await RunningCommand.RunAsync([.. solve, "far.csv"], _scratch.Folder);

        Assert.Contains("older than this tool", refused.Expect(1).Error, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Its_plug_in_example_runs_in_todays_tool_without_being_rebuilt(string version)
    {
        var release = new Release(version);
        Copy(release, "clinic-fit-out.json");
        Directory.CreateDirectory(_scratch.PathOf("plugins"));
        Directory.CreateSymbolicLink(
            _scratch.PathOf("plugins/random"), release.PathOf("artifacts/bin/RandomSearch/debug"));

        var output = await RunAsync(
            Release.TodaysTool, $"solve clinic-fit-out.json {Brief} --strategy random --plugins plugins --json");

        var result = SolveResult.Parser.ParseJson(output);
        Assert.Equal(("random", SolveStatus.Feasible), (result.Summary.Strategy, result.Status));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Its_saved_plans_and_problems_open_in_todays_tool_with_the_same_figures(
        string version, string example, string extensions)
    {
        var release = new Release(version);
        Copy(release, example);
        var formats = extensions.Split(' ');
        var outputs = string.Join(' ', formats.Select(format => $"--output plan.{format}"));
        var front = await RunAsync(release.Tool, $"solve {example} {Brief} --json");
        await RunAsync(release.Tool, $"solve {example} {Brief} --plan fastest {outputs}");
        var saved = SolveResult.Parser.ParseJson(front).Front;

        foreach (var format in formats)
        {
            await RunAsync(release.Tool, $"convert {example} --output problem.{format}");

            // Project's format holds one mode for each task, so there the plan's own file is the problem.
            var files = $"{(format == "xml" ? "plan" : "problem")}.{format} plan.{format}";
            Assert.Equal(await CheckAsync(release.Tool, files), await CheckAsync(Release.TodaysTool, files));
            Assert.Equal(
                (saved[0].Makespan, saved[0].Cost), await CheckAsync(Release.TodaysTool, $"{example} plan.{format}"));
        }

        _scratch.Write("front.json", front);
        var replanned = SolveResult.Parser.ParseJson(
            await RunAsync(Release.TodaysTool, $"solve {example} {Brief} --from front.json --json"));
        Assert.All(
            saved,
            old => Assert.Contains(replanned.Front, plan => plan.Makespan <= old.Makespan && plan.Cost <= old.Cost));
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task The_jobs_of_its_killed_server_are_kept_and_finished_by_todays(string version, string engine)
    {
        var release = new Release(version);
        TestEnvironment.Require(engine == "SQLite" || PostgresServer.IsInstalled, "PostgreSQL");
        var cancellation = TestContext.Current.CancellationToken;
        await using var postgres = engine == "SQLite" ? null : await PostgresServer.CreateAsync();
        var database = postgres is null ? "" : await postgres.CreateDatabaseAsync();
        string[] settings =
        [
            $"EDA_DATA_DIR={_scratch.Folder}",
            $"EDA_DATABASE={database}",
            "EDA_FAILOVER_AFTER=2s",
            "EDA_SAVE_INTERVAL=200ms",
            LightRuntime,
        ];
        var problem = Problem.Parser.ParseJson(
            await File.ReadAllTextAsync(release.PathOf("examples/portfolio.json"), cancellation));
        var brief = new SolveRequest { Problem = problem, Options = new() { Threads = 1, MaxSchedules = 500 } };
        var endless = new SolveRequest
        {
            Problem = problem,
            Options = new() { Threads = 1, TimeLimit = new() { Seconds = 600 } },
        };

        await using var old = await ServerProcess.RunAsync([release.Tool, "serve"], settings);
        var ended = await old.Client.SubmitJobAsync(brief, idempotencyKey: "kept", cancellation: cancellation);
        var running = await old.Client.SubmitJobAsync(endless, cancellation: cancellation);
        var queued = await old.Client.SubmitJobAsync(brief, cancellation: cancellation);
        var result = await ResultAsync(old, ended);
        var saved = await Wait.UntilAsync(
            () => old.Client.GetJobAsync(running.Id, cancellation), job => job.Progress?.Front.Count > 0);
        await old.Process.SignalAsync("KILL");
        await old.Process.ExitAsync();

        await using var server = await ServerProcess.RunAsync([Release.TodaysTool, "serve"], settings);
        var resumed = await Wait.UntilAsync(
            () => server.Client.GetJobAsync(running.Id, cancellation), job => job.Attempts == 2);
        await Wait.UntilAsync(
            () => server.Client.GetJobAsync(running.Id, cancellation),
            job => job.Progress.Number > resumed.Progress.Number);
        await server.Client.CancelJobAsync(running.Id, cancellation);

        Assert.Equal(result, await ResultAsync(server, ended));
        Assert.Equal(
            ended.Id,
            (await server.Client.SubmitJobAsync(brief, idempotencyKey: "kept", cancellation: cancellation)).Id);
        Assert.NotEmpty((await ResultAsync(server, queued)).Front);
        var front = (await ResultAsync(server, running)).Front;
        Assert.All(
            saved.Progress.Front,
            point => Assert.Contains(front, plan => plan.Makespan <= point.Makespan && plan.Cost <= point.Cost));
        Assert.All(front.Concat(result.Front), plan => Assert.Empty(new PlanChecker(problem).Check(plan).Violations));

        Task<SolveResult> ResultAsync(ServerProcess host, Job job) =>
            host.Client.WatchJobAsync(job.Id, cancellation: cancellation).ResultAsync(cancellation)
                .WaitAsync(Wait.Longest, cancellation);
    }

    public void Dispose() => _scratch.Dispose();

    private void Copy(Release release, string example) =>
        File.Copy(release.PathOf($"examples/{example}"), _scratch.PathOf(example));

    private async Task<(int Makespan, double Cost)> CheckAsync(string tool, string files)
    {
        var plan = CheckPlanResponse.Parser.ParseJson(await RunAsync(tool, $"check {files} --json")).Plan;
        return (plan.Makespan, plan.Cost);
    }

    private async Task<string> RunAsync(string tool, string arguments) =>
        (await RunningCommand.RunAsync(["dotnet", tool, .. arguments.Split(' ')], _scratch.Folder)).Expect(0).Output;
}
