using EdaGrpc.Engine.Checking;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Accounting;

public sealed class EarnedValueTests
{
    /// <summary>
    /// The figures of a textbook exercise: a budget of 100,000 over 20 months, and after 10 of them 55% is done and
    /// 65,000 spent. Its answers are PV 50,000, EV 55,000, CPI 0.846 and SPI 1.10.
    /// </summary>
    [Fact]
    public void A_published_example_comes_out()
    {
        var ledger = After(10, new() { ActivityId = "all", PercentComplete = 55, ActualCost = 65_000 });
        var value = ledger.EarnedValue;

        Assert.Equal(
            (100_000, 50_000, 55_000, 65_000),
            (value.BudgetAtCompletion, value.PlannedValue, value.EarnedValue_, value.ActualCost));
        Assert.Equal(0.846, value.CostPerformanceIndex, 0.0005);
        Assert.Equal(1.10, value.SchedulePerformanceIndex, 0.0005);
        Assert.Equal(118_181.82, value.EstimateAtCompletion, 0.01);
        Assert.Equal((11, 1.1), (value.EarnedSchedule, value.TimePerformanceIndex));
        Assert.Equal(65_000, ledger.Curve.Single(point => point.Period == 10).Cost);
    }

    [Fact]
    public void Work_that_goes_as_agreed_earns_what_it_costs()
    {
        var ledger = After(7);

        Assert.Equal((35_000, 100_000), (ledger.Spent, ledger.Cost));
        Assert.Equal((1, 1), (ledger.EarnedValue.CostPerformanceIndex, ledger.EarnedValue.TimePerformanceIndex));
        Assert.All(ledger.Curve, point => Assert.Equal(point.Period * 5000, point.Cost));
        Assert.All(ledger.Curve, point => Assert.Equal(point.Cost, point.PlannedValue));
    }

    [Fact]
    public void Sick_leave_leaves_the_planned_value_as_agreed_and_a_hand_over_the_agreed_start()
    {
        var problem = Problem.Parser.ParseJson("""
            { "calendar": { "startDate": "2027-03-01" },
              "resources": [
                { "id": "ana", "pricePerUnitPeriod": 100, "skills": [{ "name": "dev" }] },
                { "id": "ben", "pricePerUnitPeriod": 200, "skills": [{ "name": "dev" }] }],
              "activities": [{ "id": "build", "modes": [{ "duration": 10, "skillNeeds": [{ "skill": "dev" }] }] }] }
            """);
        var update = UpdateProblemRequest.Parser.ParseJson("""
            { "nowDate": "2027-03-08", "edits": [
              { "addLeave": { "resourceId": "ana", "first": "2027-03-03", "last": "2027-03-12" } },
              { "activity": { "id": "build", "remainingByAnyone": true } }] }
            """);
        problem = BuiltIn.Update(new(update) { Problem = problem, Agreed = Solve(problem).Front[^1] }).Problem;

        var fastest = Solve(problem).Front[0];

        var value = new PlanChecker(problem).Check(fastest, new()).Ledger.EarnedValue;
        Assert.Equal((500, 200), (value.PlannedValue, value.EarnedValue_));
        Assert.Equal((2, 0.4), (value.EarnedSchedule, value.TimePerformanceIndex));
        var change = Assert.Single(fastest.Changed);
        Assert.Equal((0, "2027-03-08", "ben"), (change.Shift, change.BaselineStartDate[..10], change.AddedAssignees[0]));
    }

    private static Ledger After(int months, ProgressReport? news = null)
    {
        var problem = new Problem
        {
            Resources = { new Resource { Id = "team", Capacity = 1, PricePerUnitPeriod = 5000 } },
            Activities = { Task("all", Mode(20, ("team", 1))) },
        };
        problem = BuiltIn.Update(new()
        {
            Problem = problem,
            Agreed = Solve(problem).Front[0],
            Now = months,
            News = { news is null ? [] : new[] { news } },
        }).Problem;
        return new PlanChecker(problem).Check(Solve(problem).Front[0], new()).Ledger;
    }
}
