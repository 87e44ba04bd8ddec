using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Explaining;
using EdaGrpc.Engine.Validation;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Explaining;

public sealed class ReasonTests
{
    private static readonly Problem Site = Problem.Parser.ParseJson("""
        { "calendar": { "startDate": "2027-03-01" }, "nowDate": "2027-03-02",
          "calendars": [{ "id": "part", "week": [{ "day": 1 }, { "day": 2 }, { "day": 3 }] }],
          "resources": [
            { "id": "crane", "name": "Crane", "capacity": 1 },
            { "id": "ana", "name": "Ana", "capacity": 1, "calendarId": "part" },
            { "id": "ben", "name": "Ben", "capacity": 1, "windows": [{ "startDate": "2027-03-03", "endDate": "2027-03-05" }] }],
          "summaries": [{ "id": "ground", "name": "SearchSetup" }, { "id": "fit", "name": "Fit-out" }],
          "links": [
            { "predecessor": "dig", "successor": "pour" },
            { "predecessor": "ground", "successor": "fit", "lag": 5, "elapsed": true }],
          "activities": [
            { "id": "survey", "modes": [{ "duration": 1 }], "progress": { "actualStartDate": "2027-03-01", "percentComplete": 100 } },
            { "id": "dig", "parentId": "ground", "modes": [{ "duration": 1 }] },
            { "id": "lift", "modes": [{ "duration": 2, "demands": [{ "resourceId": "crane", "amount": 1 }] }], "pin": { "startDate": "2027-03-02" } },
            { "id": "pour", "parentId": "ground", "modes": [{ "duration": 2, "demands": [{ "resourceId": "crane", "amount": 1 }] }] },
            { "id": "wire", "parentId": "fit", "modes": [{ "duration": 4, "demands": [{ "resourceId": "ana", "amount": 1 }] }] },
            { "id": "paint", "modes": [{ "duration": 2, "demands": [{ "resourceId": "ben", "amount": 1 }] }] },
            { "id": "sign", "earliestStartDate": "2027-03-10", "modes": [{ "duration": 1 }] }] }
        """);

    [Theory]
    [InlineData("survey", "'survey' finished on 2027-03-01. That is history.")]
    [InlineData("dig", "'dig' runs on 2027-03-02. Nothing is planned before the status date, 2027-03-02.")]
    [InlineData("lift", "Its start is pinned.")]
    [InlineData("pour", "It could start on 2027-03-03, but waits for Crane, busy with 'lift' until 2027-03-03.")]
    [InlineData("wire", "As part of 'Fit-out', it waits for 'SearchSetup', whose last part is 'pour', to finish on 2027-03-05, and then for 5 calendar days.")]
    [InlineData("wire", "Time off for Ana then holds it until 2027-03-15. Time off for Ana adds 2 days to its 4 days of work.")]
    [InlineData("paint", "Ben is away until 2027-03-05.")]
    [InlineData("sign", "It may not start before 2027-03-10.")]
    public void Each_activity_says_what_it_waits_for(string id, string words)
    {
        var explanation = Reasons(Site, Solve(Site).Front[0]);

        Assert.Contains(
            words, explanation.Activities.Single(entry => entry.ActivityId == id).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_driving_chain_runs_through_resources_and_summaries()
    {
        var explanation = Reasons(Site, Solve(Site).Front[0]);

        Assert.Equal(["lift", "pour", "wire"], explanation.DrivingChain);
        Assert.StartsWith(
            "The plan finishes on 2027-03-22. A chain of 3 activities", explanation.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Work_that_could_start_sooner_is_said_to()
    {
        var problem = new Problem { Activities = { Task("a", Mode(2)), Task("b", Mode(2)) } };
        var plan = new Plan
        {
            Activities = { new PlannedActivity { Id = "a", Start = 3 },
            new PlannedActivity { Id = "b", Start = 4 } }
        };
        problem.Baseline = new Plan { Activities = { plan.Activities[0] } };

        var kinds = Reasons(problem, plan).Activities.Select(entry => entry.Reasons[0].Kind);

        Assert.Equal([ReasonKind.Baseline, ReasonKind.Free], kinds);
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_is_refused_with_the_rule()
    {
        var problem =
            new Problem { Activities = { Task("a", Mode(2)), Task("b", Mode(2)) }, Links = { Link("a", "b") } };
        var plan =
            new Plan { Activities = { new PlannedActivity { Id = "a" }, new PlannedActivity { Id = "b", Start = 1 } } };

        var fault = Assert.Single(Assert.Throws<InvalidRequestException>(() => Reasons(problem, plan)).Faults);

        Assert.Equal("plan", fault.Field);
        Assert.Contains("'b'", fault.Message, StringComparison.Ordinal);
    }

    /// <summary>
    /// The checker judges the activity one worked period sooner: it must object to what the reason names.
    /// </summary>
    [Fact]
    public void What_is_said_to_hold_an_activity_does_hold_it()
    {
        var held = 0;
        foreach (var (seed, problem, plan) in SolvedProblems.All)
        {
            var explanation = Reasons(problem, plan);
            var checker = new PlanChecker(problem);
            foreach (var (index, entry) in explanation.Activities.Index())
            {
                var kind = entry.Reasons[0].Kind;
                if (kind is not (ReasonKind.Link or ReasonKind.Resource or ReasonKind.Date)
                    || plan.Activities[index].State != default)
                {
                    continue;
                }

                var sooner = plan.Clone();
                sooner.Activities[index].Start--;
                sooner.Activities[index].Finish = 1;
                sooner.Activities[index].StartDate = "";
                var verdict = checker.Check(sooner);

                // Moving into extra units breaks no rule, though it may use fewer of them at its other end.
                var mayUseExtra = problem.Resources.Any(resource => resource.ExtraUnits > 0);
                Assert.True(!verdict.Feasible || mayUseExtra, $"Seed {seed}: {entry.Message}");
                held += verdict.Feasible ? 0 : 1;
            }
        }

        Assert.True(held > 1000, $"Only {held} activities were held.");
    }

    [Fact]
    public void A_chain_ends_at_the_finish_and_each_step_names_the_one_before()
    {
        foreach (var (seed, problem, plan) in SolvedProblems.All)
        {
            var explanation = Reasons(problem, plan);
            var chain = explanation.DrivingChain;
            var open = plan.Activities.Where(activity => activity.State != ActivityState.Finished);
            var enders = open.Where(activity => activity.Finish == plan.Makespan).Select(activity => activity.Id)
                .ToList();

            Assert.True(enders.Count == 0 ? chain.Count == 0 : enders.Contains(chain[^1]), $"Seed {seed}");
            Assert.All(chain.Zip(chain.Skip(1)), step => Assert.Contains(
                explanation.Activities.Single(entry => entry.ActivityId == step.Second).Reasons,
                reason => reason.ActivityIds.FirstOrDefault() == step.First));
        }
    }

    [Fact]
    public void What_interrupts_split_work_is_on_its_chain()
    {
        var problem = Problem.Parser.ParseJson("""
            { "resources": [{ "id": "ana", "capacity": 1 }],
              "activities": [
                { "id": "long", "split": {}, "modes": [{ "duration": 8, "demands": [{ "resourceId": "ana", "amount": 1 }] }] },
                { "id": "urgent", "pin": { "start": 3 },
                  "modes": [{ "duration": 3, "demands": [{ "resourceId": "ana", "amount": 1 }] }] }] }
            """);

        Assert.Equal(["urgent", "long"], Reasons(problem, Solve(problem).Front[0]).DrivingChain);
    }

    [Fact]
    public void No_start_is_offered_before_the_crew_can_be_there()
    {
        var problem = Problem.Parser.ParseJson("""
            { "resources": [{ "id": "crew", "capacity": 1 }], "travel": [{ "from": "n", "to": "s", "duration": 2 }],
              "activities": [
                { "id": "a", "location": "n", "modes": [{ "duration": 3, "demands": [{ "resourceId": "crew", "amount": 1 }] }] },
                { "id": "b", "location": "s", "modes": [{ "duration": 1, "demands": [{ "resourceId": "crew", "amount": 1 }] }] }] }
            """);
        var plan = Plan.Parser.ParseJson("""{ "activities": [{ "id": "a" }, { "id": "b", "start": 9 }] }""");

        Assert.EndsWith("5.", Reasons(problem, plan).Activities[1].Message, StringComparison.Ordinal);
    }

    private static Explanation Reasons(Problem problem, Plan plan) => new Explainer(BuiltIn).Explain(
        new ExplainPlanRequest { Problem = problem, Plan = plan, SkipAdvice = true },
        TestContext.Current.CancellationToken);
}
