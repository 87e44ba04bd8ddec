using System.Text.Json.Nodes;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Formats;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Strategies.Tests.CpSat;

public sealed class CpSatTests
{
    // Far beyond what can be proven in the seconds that these tests allow.
    private static readonly Problem Hard = RandomProblems.Plain(seed: 3, activities: 300);

    [Theory]
    [InlineData("psplib-mm/r5/r564_1.mm")]
    [InlineData("psplib-mm/c15/c159_8.mm")]
    [InlineData("psplib-mm/c15/c1510_1.mm")]
    public void A_proven_front_is_the_published_exact_one(string file)
    {
        var exact = File.ReadLines(TestEnvironment.Shared("data/exact-fronts.jsonl")).Select(line => JsonNode.Parse(line)!).Single(line => (string?)line["file"] == file);

        var result = Solve(ProblemReader.ReadFile(TestEnvironment.Shared($"data/{file}")).Problem, OptionsOf("cp-sat"));

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(exact["points"]!.AsArray().Select(point => ((int)point![0]!, (double)point[1]!)), result.Front.Select(plan => (plan.Makespan, plan.Cost)));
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
        // Ten of sixty people, who are each away on another day, make billions of teams with different pauses.
        var people = Enumerable.Range(0, 60).Select(day => new Resource
        {
            Id = $"p{day}",
            Skills = { new Skill { Name = "fitter" } },
            Windows = { new CapacityWindow { Start = day, End = day + 1 } },
        });
        var mode = new Mode { Duration = 5, SkillNeeds = { new SkillNeed { Skill = "fitter", Count = 10 } } };
        var problem = new Problem { Resources = { people }, Activities = { new Activity { Id = "fit", MayPause = true, Modes = { mode } } } };

        var refusal = Assert.Throws<StrategyFailedException>(() => Solve(problem, OptionsOf("cp-sat")));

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
