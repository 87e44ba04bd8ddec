using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Solving;

public class ExactnessTests
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("EDA_TESTS_SEEDS") ?? "40", System.Globalization.CultureInfo.InvariantCulture);

    [Theory]
    [InlineData(Objective.Makespan)]
    [InlineData(Objective.Cost)]
    [InlineData(Objective.TotalDelay)]
    [InlineData(Objective.Makespan, Objective.Cost)]
    [InlineData(Objective.Cost, Objective.TotalDelay)]
    [InlineData(Objective.TotalDelay, Objective.Makespan)]
    [InlineData(Objective.Makespan, Objective.Cost, Objective.TotalDelay)]
    public void OnTinyProblemsTheFrontIsBruteForcesAndTheBoundsHold(params Objective[] objectives)
    {
        var first = 100_000 * objectives.Aggregate(0, (code, objective) => (4 * code) + (int)objective);
        Assert.All(Enumerable.Range(first, Seeds), seed =>
        {
            var problem = RandomProblems.Whole(seed, 3 + (seed % 2), longestDuration: 3);
            var exact = new BruteForce(problem, objectives).Front();

            var result = Solve(problem, 20_000, objectives);

            var found = result.Front.Select(plan => ValuesOf(new Point { Makespan = plan.Makespan, Cost = plan.Cost, TotalDelay = plan.TotalDelay }, objectives));
            Assert.Equal(Describe(exact), Describe(found));
            Assert.All(exact, point => Assert.All(point.Zip(ValuesOf(result.Summary.LowerBounds, objectives)), pair => Assert.True(pair.First >= pair.Second)));
        });
    }

    [Fact]
    public void EveryPlanOfLargerProblemsPassesTheCheckerAndCanSlipByItsSlack()
    {
        var solved = 0;
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var problem = RandomProblems.Whole(seed, 10 + (seed % 30));
            var front = Solve(problem, 1500, Objective.Makespan, Objective.Cost, Objective.TotalDelay).Front;
            solved += Math.Min(1, front.Count);
            foreach (var plan in front.Take(5))
            {
                Assert.Empty(BuiltIn.Check(new() { Problem = problem, Plan = plan }).Violations);

                var slipped = new Plan { Activities = { plan.Activities.Select(activity => new PlannedActivity(activity) { Start = activity.Start + activity.Slack }) } };
                var verdict = BuiltIn.Check(new() { Problem = problem, Plan = slipped });
                Assert.Empty(verdict.Violations);
                Assert.Equal(plan.Makespan, verdict.Plan.Makespan);
            }
        });
        Assert.InRange(solved, Seeds / 2, Seeds);
    }

    private static decimal[] ValuesOf(Point point, Objective[] objectives) => Array.ConvertAll(objectives, objective =>
        (decimal)(objective == Objective.Makespan ? point.Makespan : objective == Objective.Cost ? point.Cost : point.TotalDelay));

    private static string Describe(IEnumerable<decimal[]> front) =>
        string.Join("; ", front.Select(point => string.Join(" ", point.Select(value => $"{value:F2}"))).Order());
}
