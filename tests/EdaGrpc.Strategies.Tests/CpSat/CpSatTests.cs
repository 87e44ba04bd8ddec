using EdaGrpc.Engine.Solving;
using EdaGrpc.Formats;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Strategies.Tests.CpSat;

public sealed class CpSatTests
{
    // Far beyond what can be proven in the seconds that these tests allow.
    private static readonly Problem Hard = RandomProblems.Plain(seed: 3, activities: 300);

    // Proven with a model that shares no code with ours, with each unit demanded priced at 2.
    [Theory]
    [InlineData("r5/r564_1.mm", "28/1138 29/1098 30/1060 32/1044 34/1024 36/1010 37/1000 38/990 39/984 40/976 41/964 "
        + "43/960 44/948 45/944 47/940 48/928 51/924 52/920 55/916")]
    [InlineData("c15/c159_8.mm", "34/354 35/348 36/346 37/340 38/338 40/336 41/328 42/322 44/320 46/318 47/312 49/310 "
        + "53/308 54/304 56/302")]
    [InlineData("c15/c1510_1.mm", "21/342 22/328 23/316 25/310 26/304 27/298 28/292 30/290 31/284 34/278 37/276 38/274 "
        + "40/270")]
    public void A_proven_front_is_the_known_exact_one(string file, string exact)
    {
        var result = Solve(ProblemReader.ReadFile(TestEnvironment.PublicData($"psplib-mm/{file}")).Problem, OptionsOf("cp-sat"));

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(exact.Split(' '), result.Front.Select(plan => $"{plan.Makespan}/{plan.Cost}"));
    }

    [Fact]
    public void No_other_strategy_beats_a_proof_on_problems_with_every_feature()
    {
        var optimal = 0;
        for (var seed = 0; seed < 84; seed++)
        {
            var (problem, objectives) = (RandomProblems.Whole(seed, activities: 4 + (seed % 2)), ObjectiveSets[seed % ObjectiveSets.Length]);

            var proven = Solve(problem, OptionsOf("cp-sat", objectives: objectives));

            Assert.Equal(proven.Front.Count > 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, proven.Status);
            Assert.All(proven.Front, plan => Assert.Empty(AllStrategies.Check(new CheckPlanRequest { Problem = problem, Plan = plan }).Violations));
            Assert.All(
                Solve(problem, OptionsOf("ga mutation-probability=1", schedules: 2000, threads: 1, objectives)).Front,
                rival => Assert.True(proven.Front.Any(plan => Covers(plan, rival, objectives)), $"Seed {seed} lacks a plan."));
            optimal += Math.Min(1, proven.Front.Count);
        }

        Assert.InRange(optimal, 35, 84);
    }

    [Fact]
    public void It_proves_an_infeasibility_that_the_bounds_miss()
    {
        // The work fits the six periods, but the only crane is away in period 3, which leaves no room for a third lift.
        var crane = new Resource { Id = "crane", Capacity = 1, Windows = { new CapacityWindow { Start = 3, End = 4 } } };
        var lift = new Mode { Duration = 2, Demands = { new Demand { ResourceId = "crane", Amount = 1 } } };
        var problem = new Problem { Resources = { crane }, Activities = { "abc".Select(id => new Activity { Id = $"{id}", Deadline = 7, Modes = { lift } }) } };

        Assert.Equal(SolveStatus.Unknown, Solve(problem, OptionsOf("ga", schedules: 200)).Status);
        Assert.Equal(SolveStatus.Infeasible, Solve(problem, OptionsOf("cp-sat")).Status);
    }

    [Fact]
    public void Out_of_time_it_returns_its_plans_and_claims_no_proof()
    {
        var result = Solve(Hard, new SolveOptions(OptionsOf("cp-sat", threads: 2)) { TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(0.5)) });

        Assert.Equal((SolveStatus.Feasible, StopReason.TimeLimit), (result.Status, result.Summary.StopReason));
    }

    [Fact]
    public void It_streams_its_own_plans_and_stops_when_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var observer = new CancelAfterWarmStart(cancellation);
        var request = new SolveRequest { Problem = RandomProblems.Plain(seed: 3, activities: 60), Options = OptionsOf("cp-sat", threads: 2) };

        var result = AllStrategies.Prepare(request).Run(observer, cancellation: cancellation.Token);

        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (result.Status, result.Summary.StopReason));
        Assert.True(result.Summary.Elapsed.Seconds < request.Options.TimeLimit.Seconds / 5, "The step ran to the end of its share of the time.");
    }

    [Fact]
    public void A_counted_budget_is_kept_and_can_be_repeated()
    {
        var (problem, options) = (RandomProblems.Plain(seed: 3, activities: 20), OptionsOf("cp-sat", schedules: 8, threads: 2));

        var result = Solve(problem, options);

        Assert.Equal((SolveStatus.Feasible, StopReason.Schedules, 8), (result.Status, result.Summary.StopReason, result.Summary.Schedules));
        Assert.Equal(result.Front, Solve(problem, options).Front);
    }

    [Fact]
    public void A_starting_plan_in_a_mode_that_is_never_needed_still_serves_as_the_hint()
    {
        var problem = RandomProblems.Plain(seed: 3, activities: 8);
        var options = OptionsOf("cp-sat", objectives: Objective.Makespan);
        var best = Solve(problem, options).Front.Single();
        foreach (var (activity, planned) in problem.Activities.Zip(best.Activities))
        {
            var mode = activity.Modes[int.Parse(planned.Mode, null) - 1];
            activity.Modes.Add(new Mode(mode) { FixedCost = mode.FixedCost + 1 });
            planned.Mode = $"{activity.Modes.Count}";
        }

        var result = Solve(problem, options, best);

        Assert.Equal((SolveStatus.Optimal, best.Makespan), (result.Status, result.Front.Single().Makespan));
    }

    [Fact]
    public void A_problem_too_large_is_refused_before_it_is_built()
    {
        var refusal = Assert.Throws<StrategyFailedException>(
            () => Solve(RandomProblems.CountlessTeams(), OptionsOf("cp-sat")));

        Assert.Matches("the problem is too large for it: its model would take more than [0-9]+ MB .* 'eda'", refusal.Message);
    }

    [Fact]
    public void Its_memory_estimate_follows_the_problem_and_the_workers()
    {
        var small = RandomProblems.Plain(seed: 3, activities: 10);

        var alone = StrategyNamed("cp-sat").EstimateMemory(Hard, OptionsOf("cp-sat", objectives: Objective.Makespan));

        Assert.InRange(StrategyNamed("cp-sat").EstimateMemory(small, OptionsOf("cp-sat", objectives: Objective.Makespan)), 1, alone - 1);
        Assert.Equal(3 * alone, StrategyNamed("cp-sat").EstimateMemory(Hard, OptionsOf("cp-sat workers=3", objectives: Objective.Makespan)));
    }

    private sealed class CancelAfterWarmStart(CancellationTokenSource cancellation) : ISolveObserver
    {
        private const int WarmStartGenerations = 3;

        public void OnStarted(Started started)
        {
        }

        public void OnGeneration(SearchProgress progress)
        {
            if (progress.Generation.Number > WarmStartGenerations)
            {
                cancellation.Cancel();
            }
        }
    }
}
