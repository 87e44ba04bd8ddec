using EdaGrpc.Engine.Choosing;
using EdaGrpc.Engine.Solving;

namespace EdaGrpc.Server.Tests.Solving;

/// <summary>All that the engine puts in a result reaches the caller, by every way that there is to get one.</summary>
public sealed class WholeResultTests
{
    private static readonly Solver Embedded = new([.. Strategies.BuiltInStrategies.All, new PacedStrategy()]);

    [Fact]
    public async Task Warnings_summaries_extra_work_changes_and_risk_pass_whole()
    {
        var request = Rich(Brief(generations: 8));

        var expected = await AssertEveryWayGivesTheEnginesAsync(request);

        AssertRich(expected);
    }

    [Fact]
    public async Task The_nearest_plan_passes_whole()
    {
        var request = Brief();
        request.Problem.Activities[^1].Deadline = 1;

        var expected = await AssertEveryWayGivesTheEnginesAsync(request);

        Assert.Equal((0, 12), (expected.Front.Count, expected.Nearest.Activities.Count));
        Assert.NotEmpty(expected.Summary.NearestViolations);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_plan_of_many_megabytes_passes_a_client_with_the_default_limit(bool isFeasible)
    {
        var request = Brief(generations: 1, problem: SampleProblems.TradeOff(40, idLength: 110_000));
        request.Problem.Links.Clear();
        request.Options.Objectives.Add(Objective.Makespan);
        request.Problem.Baseline = new Plan
        {
            Activities =
            {
                request.Problem.Activities.Select(
                    activity => new PlannedActivity { Id = activity.Id, Mode = "1", Start = 999 }),
            },
        };
        request.Problem.Activities.Add(
            new Activity { Id = "last", Modes = { new Mode { Duration = 2 } }, Deadline = isFeasible ? 9_999 : 1 });
        await using var server = await LocalServer.StartAsync();
        var job = await server.Client.SubmitJobAsync(request, cancellation: Soon);

        using var solve = server.Solver.Solve(request, cancellationToken: Soon);
        using var watch = server.Jobs.WatchJob(new() { Id = job.Id }, cancellationToken: Soon);

        var solved = Merge(
            (await solve.ReadRestAsync()).Select(message => isFeasible ? message.Plan : message.Nearest));
        var watched = Merge(
            (await watch.ReadRestAsync()).Select(message => isFeasible ? message.Plan : message.Nearest));
        var joined = await server.Client.ResultOfAsync(job.Id);
        Assert.All([solved, watched], plan => Assert.Equal((41, 40), (plan.Activities.Count, plan.Changed.Count)));
        Assert.True(watched.Equals(isFeasible ? joined.Front[0] : joined.Nearest));

        static Plan Merge(IEnumerable<PlanPart?> parts)
        {
            var plan = new Plan();
            parts.OfType<PlanPart>().ToList().ForEach(part => plan.MergeFrom(part.Plan));
            return plan;
        }
    }

    /// <summary>
    /// With 4 generations, the budget has run out at the last save, and only the result is left to make.
    /// </summary>
    [Theory]
    [InlineData(4, 600_000)]
    [InlineData(30, 100)]
    public async Task A_resumed_job_gives_a_whole_result_that_is_no_worse_in_any_objective(int generations, int pause)
    {
        using var scratch = new Scratch();
        var request = Rich(Brief(generations, pause));
        await using var first = await LocalServer.StartAsync($"EDA_DATA_DIR={scratch.Folder}");
        var job = await first.Client.SubmitJobAsync(request, cancellation: Soon);
        var saved = (await first.Client.UntilAsync(job.Id, state => state.Progress?.Front.Count > 0)).Progress;
        await first.StopAsync();
        if (generations == 4)
        {
            await SetProgressAsync(scratch, new Generation(saved) { Number = generations });
        }

        await using var second = await LocalServer.StartAsync($"EDA_DATA_DIR={scratch.Folder}");

        var result = await second.Client.ResultOfAsync(job.Id);
        AssertRich(result);
        AssertFeasible(request.Problem, result.Front);
        Assert.Equal((generations, StopReason.Generations), (result.Summary.Generations, result.Summary.StopReason));
        Assert.All(saved.Front, point => Assert.Contains(
            result.Front,
            plan => plan.Makespan <= point.Makespan && plan.Extra <= point.Extra && plan.Changes <= point.Changes));
        Assert.Equal(
            result.Front.Select(plan => plan.ToPoint()),
            (await second.Client.GetJobAsync(job.Id, Soon)).Progress.Front);
    }

    [Fact]
    public async Task A_cancelled_job_keeps_its_warnings_and_names_its_balanced_plan()
    {
        await using var server = await LocalServer.StartAsync();
        var request = PacedStrategy.Request(seconds: 3600, pause: 1);
        request.Options.Seed = 1;
        request.Problem.Activities[0].Weight = 2;
        var job = await server.Client.SubmitJobAsync(request, cancellation: Soon);
        await server.Client.UntilAsync(job.Id, state => state.Progress?.Number > 300);

        await server.Client.CancelJobAsync(job.Id, Soon);

        var result = await server.Client.ResultOfAsync(job.Id);
        var balanced = BalancedPlan.IndexIn(
            request.Problem, [.. result.Front.Select(plan => plan.ToPoint())], result.Summary.Objectives);
        Assert.NotEmpty(result.Summary.Warnings);
        Assert.Equal(balanced, result.Summary.BalancedIndex);
    }

    private static SolveRequest Rich(SolveRequest request)
    {
        var problem = request.Problem;
        problem.Calendar = new() { StartDate = "2027-01-04" };
        problem.Baseline = new Plan
        {
            Activities =
            {
                problem.Activities.Select(
                    activity => new PlannedActivity { Id = activity.Id, Mode = "1", Start = 200 }),
            },
        };
        problem.Summaries.Add(new SummaryActivity { Id = "stage", FixedCost = 5 });
        problem.Activities[1].ParentId = "stage";
        problem.Activities[0].Weight = 2;

        // Every mode needs more of the crew than there is without extra units.
        problem.Resources[0].Capacity = 1;
        problem.Resources[0].ExtraUnits = 4;
        request.Options.Objectives.Add([Objective.Makespan, Objective.Extra, Objective.Changes]);
        request.Options.Risk = new() { PessimisticFactor = 1.5, Draws = 50 };
        return request;
    }

    private static void AssertRich(SolveResult result)
    {
        Assert.NotEmpty(result.Summary.Warnings);
        Assert.NotEmpty(result.Front);
        Assert.All(result.Front, plan => Assert.True(
            plan is { Summaries.Count: 1, ExtraWork.Count: > 0, Changed.Count: > 0, Risk.P80: > 0 }, $"{plan}"));
    }

    private static async Task<SolveResult> AssertEveryWayGivesTheEnginesAsync(SolveRequest request)
    {
        request.Options.Seed = 1;
        await using var server = await LocalServer.StartAsync();
        var job = await server.Client.SubmitJobAsync(request, cancellation: Soon);
        using var json = await server.Http.PostAsync("v1/solve-and-wait", Json(request), Soon);
        SolveResult[] results =
        [
            Embedded.Solve(request, Soon),
            await server.Client.SolveAsync(request, Soon).ResultAsync(Soon),
            SolveResult.Parser.ParseJson(await json.Content.ReadAsStringAsync(Soon)),
            await server.Client.ResultOfAsync(job.Id),
            (await server.Client.GetJobResultAsync(new() { Id = job.Id }, Soon)).Result,
        ];

        Array.ForEach(results, result => result.Summary.Elapsed = null);
        Assert.All(results, result => Assert.Equal(results[0], result));
        return results[0];
    }

    private static async Task SetProgressAsync(Scratch data, Generation progress)
    {
        await using var connection = new Microsoft.Data.Sqlite.SqliteConnection(
            $"Data Source={data.PathOf("jobs.db")};Pooling=false");
        await connection.OpenAsync(Soon);
        await new Server.Jobs.Storage.Sql(connection, null, Soon)
            .ExecuteAsync($"UPDATE eda_jobs SET progress = {progress}");
    }
}
