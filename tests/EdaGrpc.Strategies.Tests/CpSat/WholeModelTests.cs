using System.Globalization;
using EdaGrpc.Engine.Choosing;
using EdaGrpc.Engine.Tests.Solving;

namespace EdaGrpc.Strategies.Tests.CpSat;

/// <summary>Holds proofs against brute force, with calendars, history, an outline, extra work and a baseline.</summary>
public sealed class WholeModelTests
{
    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("EDA_TESTS_SEEDS") ?? "10", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(Objective.Makespan)]
    [InlineData(Objective.TotalDelay)]
    [InlineData(Objective.Makespan, Objective.Cost)]
    [InlineData(Objective.Makespan, Objective.Extra)]
    [InlineData(Objective.Changes, Objective.TotalDelay)]
    [InlineData(Objective.Cost, Objective.Extra, Objective.Changes)]
    public void The_proven_front_is_brute_forces(params Objective[] objectives) =>
        Assert.All(SeedsFor(objectives), seed => AssertProven(RandomProblems.Real(seed, seed % 4 == 0 ? 4 : 3), objectives));

    [Theory]
    [InlineData(Objective.Makespan)]
    [InlineData(Objective.Makespan, Objective.Cost)]
    public void So_it_is_with_maximum_lags_and_cycles(params Objective[] objectives) =>
        Assert.All(SeedsFor(objectives), seed => AssertProven(RandomProblems.Lagged(seed, 3 + (seed % 2)), objectives));

    [Fact]
    public void Of_equal_plans_it_returns_the_one_with_the_fewest_changes_and_then_the_least_extra_work()
    {
        Objective[] inOrder = [Objective.Makespan, Objective.Changes, Objective.Extra];
        var compared = 0;
        foreach (var seed in Enumerable.Range(0, 2 * Seeds))
        {
            var problem = RandomProblems.Real(seed, 3);

            var result = Solve(problem, OptionsOf("cp-sat", objectives: Objective.Makespan));

            if (result.Summary.StopReason == StopReason.Completed)
            {
                var best = new BruteForce(problem, inOrder, HorizonFor(result)).Front()
                    .MinBy(point => (point[0], point[1], point[2]));
                Assert.Equal(best, ValuesOf(result.Front.Single(), inOrder));
                compared++;
            }
        }

        Assert.NotEqual(0, compared);
    }

    [Theory]
    [InlineData(Objective.Makespan, Objective.Extra)]
    [InlineData(Objective.Cost, Objective.Changes)]
    [InlineData(Objective.TotalDelay)]
    public void On_larger_problems_eda_beats_no_proof_and_its_plans_fit_the_model(params Objective[] objectives) =>
        Assert.All(SeedsFor(objectives).Take(Seeds / 2), seed =>
        {
            var problem = RandomProblems.Real(seed, 6);
            var rivals = Solve(problem, OptionsOf("eda", schedules: 2000, objectives: objectives)).Front;

            var proven = Solve(problem, OptionsOf("cp-sat", objectives: objectives));
            var fromRivals = Solve(problem, OptionsOf("cp-sat", objectives: objectives), rivals);

            Assert.Equal(proven.Front.Count > 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, proven.Status);
            Assert.Equal(
                Describe(proven.Front.Select(plan => ValuesOf(plan, objectives))),
                Describe(fromRivals.Front.Select(plan => ValuesOf(plan, objectives))));
        });

    private static void AssertProven(Problem problem, Objective[] objectives)
    {
        var result = Solve(problem, OptionsOf("cp-sat", objectives: objectives));

        var exact = new BruteForce(problem, objectives, HorizonFor(result)).Front();
        Assert.Equal(Describe(exact), Describe(result.Front.Select(plan => ValuesOf(plan, objectives))));
        Assert.Equal(exact.Count > 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
    }

    private static IEnumerable<int> SeedsFor(Objective[] objectives) =>
        Enumerable.Range(100_000 * objectives.Aggregate(0, (code, objective) => (6 * code) + (int)objective), Seeds);

    /// <summary>
    /// Calendars can stretch a plan so far that trying every start to the true horizon takes minutes.
    /// </summary>
    private static int HorizonFor(SolveResult result) =>
        result.Front.Select(plan => plan.Makespan + 8).Append(20).Max();

    private static decimal[] ValuesOf(Plan plan, Objective[] objectives) =>
        Array.ConvertAll(objectives, objective => (decimal)plan.ToPoint().ValueOf(objective));

    private static string Describe(IEnumerable<decimal[]> front) =>
        string.Join("; ", front.Select(point => string.Join(" ", point.Select(value => $"{value:F2}"))).Order());
}
