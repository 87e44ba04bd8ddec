using System.Diagnostics;
using EdaGrpc.Engine.Search;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies.Plugins;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Strategies.Tests.CpSat;

public sealed class AutoTests
{
    private static readonly Objective[] TimeAndCost = [Objective.Makespan, Objective.Cost];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void It_stops_with_the_front_that_cp_sat_proves(int threads)
    {
        Problem[] problems = [RandomProblems.Plain(seed: 3, activities: 7),
            .. Enumerable.Range(0, 5).Select(seed => RandomProblems.Real(seed, 5))];
        Assert.All(problems, problem =>
        {
            var exact = Solve(problem, OptionsOf("cp-sat", objectives: TimeAndCost));

            var result = Solve(problem, OptionsOf("auto", threads: threads, objectives: TimeAndCost));

            Assert.Equal(exact.Status, result.Status);
            Assert.Equal(exact.Front.Select(plan => (plan.Makespan, plan.Cost)),
                result.Front.Select(plan => (plan.Makespan, plan.Cost)));
            Assert.NotEqual(StopReason.TimeLimit, result.Summary.StopReason);
        });
    }

    [Fact]
    public void Its_proof_that_no_plan_is_shorter_agrees_with_cp_sat_alone()
    {
        var problems = Enumerable.Range(0, 4)
            .SelectMany(seed => new[] { RandomProblems.Plain(seed, 12), RandomProblems.Real(seed + 5, 7) });
        Assert.All(problems, problem =>
        {
            var exact = Solve(problem, OptionsOf("cp-sat", objectives: Objective.Makespan));

            var result = Solve(problem, OptionsOf("auto", threads: 2, objectives: Objective.Makespan));

            Assert.Equal(exact.Status, result.Status);
            Assert.Equal(exact.Front.Select(plan => plan.Makespan), result.Front.Select(plan => plan.Makespan));
        });
    }

    [Fact]
    public void It_streams_bounds_that_rise_to_the_optimum()
    {
        var watcher = new BoundWatcher();
        var problem = RandomProblems.Plain(seed: 3, activities: 10);
        var request = new SolveRequest { Problem = problem, Options = OptionsOf("auto", threads: 2) };

        var result = AllStrategies.Prepare(request).Run(watcher, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(watcher.Makespans.Order(), watcher.Makespans);
        Assert.Equal(result.Front[0].Makespan, watcher.Makespans[^1]);
        Assert.True(watcher.Makespans[0] < watcher.Makespans[^1]);
    }

    [Fact]
    public async Task The_missing_library_is_tested_in_a_process_that_has_not_loaded_it()
    {
        var test = $"*{nameof(Without_the_native_library_it_is_eda_and_says_so)}";
        string[] arguments = [typeof(AutoTests).Assembly.Location, "-explicit", "only", "-method", test];
        var start = new ProcessStartInfo(TestEnvironment.Tool("dotnet"), arguments) { RedirectStandardOutput = true };

        using var process = Process.Start(start)!;

        var cancellation = TestContext.Current.CancellationToken;
        var output = await process.StandardOutput.ReadToEndAsync(cancellation)
            .WaitAsync(TimeSpan.FromMinutes(3), cancellation);
        Assert.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0, Not Run: 0", output);
    }

    [Fact(Explicit = true)]
    public void Without_the_native_library_it_is_eda_and_says_so()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        foreach (var file in Directory.GetFiles(CpSatFolder, "*.dll"))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }

        using var cancellation = new CancellationTokenSource();
        var problem = RandomProblems.Plain(seed: 3, activities: 10);
        var search = new Solver(StrategyPlugins.Load(folder))
            .Prepare(new SolveRequest { Problem = problem, Options = OptionsOf("auto", threads: 2) });

        var result = search.Run(new CancelAfterOpening(cancellation), cancellation: cancellation.Token);

        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.Single(result.Summary.Warnings, warning => warning.Contains("OR-Tools cannot be loaded"));
        Directory.Delete(folder, recursive: true);
    }

    [Fact]
    public void Under_a_counted_budget_it_is_eda()
    {
        var problem = RandomProblems.Plain(seed: 3, activities: 20);

        var result = Solve(problem, OptionsOf("auto", schedules: 3000, threads: 2));

        Assert.Equal(Solve(problem, OptionsOf("eda", schedules: 3000, threads: 2)).Front, result.Front);
    }

    [Theory]
    [InlineData(30, 3.0, true)]
    [InlineData(30, 0.2, false)]
    [InlineData(2000, 60.0, false)]
    public void It_asks_for_cp_sats_memory_only_where_it_would_start_it(int activities, double seconds, bool startsIt)
    {
        var problem = RandomProblems.Plain(seed: 3, activities);
        var options = OptionsOf("auto", threads: 2, objectives: TimeAndCost);
        options.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));

        var bytes = StrategyNamed("auto").EstimateMemory(problem, options);

        Assert.Equal(startsIt, bytes > StrategyNamed("eda").EstimateMemory(problem, options));
    }

    [Fact]
    public void A_partner_starts_from_the_front_and_its_failure_reaches_the_strategy()
    {
        var plansGiven = 0;
        var turn = new PartnerTurn(Threads: 1, From: TimeSpan.FromSeconds(0.05), Until: TimeSpan.FromMinutes(1));

        var failure = Assert.Throws<StrategyFailedException>(() => WithContext(
            RandomProblems.Plain(seed: 3, activities: 20),
            context => context.SearchTogether(StrategyNamed("eda"), Fail, turn)));

        Assert.EndsWith("No licence.", failure.Message);
        Assert.NotEqual(0, plansGiven);

        void Fail(SearchContext partner)
        {
            plansGiven = partner.Front.Plans.Count;
            throw new InvalidOperationException("No licence.");
        }
    }

    /// <summary>CP-SAT is started between the first two generations that end after the opening.</summary>
    private sealed class CancelAfterOpening(CancellationTokenSource cancellation) : ISolveObserver
    {
        private int afterOpening;

        public void OnStarted(Started started)
        {
        }

        public void OnGeneration(SearchProgress progress)
        {
            if (progress.Generation.Elapsed.ToTimeSpan().TotalSeconds > 0.25 && ++afterOpening == 2)
            {
                cancellation.Cancel();
            }
        }
    }

    private sealed class BoundWatcher : ISolveObserver
    {
        public List<int> Makespans { get; } = [];

        public void OnStarted(Started started) => Makespans.Add(started.LowerBounds.Makespan);

        public void OnGeneration(SearchProgress progress) => Makespans.Add(progress.Generation.LowerBounds.Makespan);
    }
}
