using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Tests.Validation;
using static EdaGrpc.V1.ViolationKind;

namespace EdaGrpc.Engine.Tests.Checking;

public sealed class PlanCheckerTests
{
    // Each breaks one rule, by changing the problem or the plan's activities: dig, fit and build.
    private static readonly (ViolationKind Kind, string Words, Action<Problem, IList<PlannedActivity>> Break)[] Rules =
    [
        (ViolationKind.Activity, "lacks activity 'dig' (Dig the hole)", (_, a) => a.RemoveAt(0)),
        (ViolationKind.Activity, "more than once", (_, a) => a.Add(a[2])),
        (ViolationKind.Activity, "lists 'roof'", (_, a) => a.Add(new() { Id = "roof" })),
        (ViolationKind.Mode, "has no mode '2'", (_, a) => a[0].Mode = "2"),
        (ViolationKind.Mode, "the plan names none", (_, a) => a[0].Mode = ""),
        (ViolationKind.Link, "'fit' starts at period 2, but cannot before period 3", (_, a) => a[1].Start = 2),
        (ViolationKind.Link, "starts at period 0 and the link has a lag of 4 periods", (p, _) => Relink(p, LinkType.StartStart, 4)),
        (ViolationKind.Link, "finishes at period 5, but cannot before period 6", (p, _) => Relink(p, LinkType.FinishFinish, 3)),
        (ViolationKind.Link, "finishes at period 5, but cannot before period 6", (p, _) => Relink(p, LinkType.StartFinish, 6)),
        (ViolationKind.Link, "a lead of 1", (p, a) => (p.Links[0].Lag, a[1].Start) = (-1, 1)),
        (Capacity, "from period 1 to period 2 by 'dig' (Dig the hole), 'build': 3 needed and 2", (_, a) => a[2].Start = 1),
        (Capacity, "'bo' is overloaded at period 16", (_, a) => a[1].Start = 16),
        (Capacity, "starts at period 3, while 'bo' is away", (p, _) => Away(p, new() { Start = 2, End = 4 })),
        (Stock, "uses 6 of resource 'bricks', whose stock is 5", (_, a) => a[0].Mode = "hired"),
        (ViolationKind.Skill, "needs 2 people by skill, but the plan assigns 1", (_, a) => a[1].Assignees.RemoveAt(0)),
        (ViolationKind.Skill, "needs 0 people", (_, a) => a[0].Assignees.Add("bo")),
        (ViolationKind.Skill, "'cy', who is not among", (_, a) => a[1].Assignees[0] = "cy"),
        (ViolationKind.Skill, "no person", (_, a) => a[1].Assignees[0] = "crew"),
        (ViolationKind.Skill, "'ana' more than once", (_, a) => a[1].Assignees[0] = "ana"),
        (ViolationKind.Skill, "cannot cover", (p, _) => p.Activities[1].Modes[0].SkillNeeds[0].Level = 2),
        (ViolationKind.Skill, "only for project 'shed'", (p, _) => p.Resources[3].ProjectId = "shed"),
        (ViolationKind.Skill, "demands by name", (p, _) => p.Activities[1].Modes[0].Demands.Add(new Demand { ResourceId = "bo", Amount = 1 })),
        (Release, "before period 0", (_, a) => a[0].Start = -1),
        (Release, "its earliest start, period 4", (p, _) => p.Activities[2].EarliestStart = 4),
        (Release, "release of project 'shed' at period 4", (p, _) => p.Projects[1].Release = 4),
        (Release, "before now, period 1", (p, _) => p.Now = 1),
        (Deadline, "finishes at period 7, after its deadline, period 6", (p, _) => p.Activities[2].Deadline = 6),
        (Deadline, "deadline of project 'house', period 4", (p, _) => p.Projects[0].Deadline = 4),
        (Deadline, "finishes at period 2147483651", (_, a) => a[2].Start = int.MaxValue),
        (ViolationKind.Pin, "pinned to start at period 4", (p, _) => p.Activities[2].Pin = new() { Start = 4 }),
        (ViolationKind.Pin, "pinned to mode 'hired'", (p, _) => p.Activities[0].Pin = new() { Mode = "hired" }),
        (ViolationKind.Pin, "has other people", (p, _) => p.Activities[1].Pin = new() { Assignees = { "ana" } }),
    ];

    private readonly Problem _problem = SmallProblem.Problem();
    private readonly Plan _plan = SmallProblem.Plan();

    public static TheoryData<int, string> Cases => [.. Rules.Select((rule, index) => (index, rule.Words))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_broken_rule_is_one_violation_in_the_planners_words(int rule, string words)
    {
        _problem.Calendar = null;
        Rules[rule].Break(_problem, _plan.Activities);

        var verdict = Check();

        Assert.False(verdict.Feasible);
        Assert.Equal(Rules[rule].Kind, Assert.Single(verdict.Violations).Kind);
        Assert.Contains(words, verdict.Violations[0].Message, StringComparison.Ordinal);
        Assert.NotEmpty(verdict.Violations[0].ActivityIds);
    }

    [Theory]
    [InlineData(PeriodUnit.Day, "starts on 2027-03-08, but cannot before 2027-03-09", "finishes on 2027-03-08.")]
    [InlineData(PeriodUnit.Hour, "starts on 2027-03-04 10:00", "finishes on 2027-03-04 11:00.")]
    public void With_a_calendar_a_violation_gives_dates(PeriodUnit unit, string start, string finish)
    {
        (_problem.Calendar.Unit, _plan.Activities[1].Start) = (unit, 2);

        var message = Assert.Single(Check().Violations).Message;

        Assert.Contains(start, message, StringComparison.Ordinal);
        Assert.EndsWith(finish, message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_activity_cannot_wait_for_someone_who_never_returns()
    {
        _problem.Calendar = null;
        Away(_problem, new() { Start = 4 });

        Assert.Contains("'bo' is away for good from period 4", Check().Violations[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Figures_are_worked_out_afresh_and_money_is_exact()
    {
        (_plan.Makespan, _plan.Cost, _plan.Activities[2].Finish) = (1, 1, 1);

        var plan = Check().Plan;

        Assert.Equal((7, 169.7, 5.0), (plan.Makespan, plan.Cost, plan.TotalDelay));
        Assert.Equal((0.2, 0.7), (plan.FixedCost, plan.OverheadCost));
        Assert.Equal([101, 2.8, 60, 5], plan.ResourceCosts.Select(resource => resource.Cost));
        Assert.Equal([(4, 1, 5), (5, 2, 6)], plan.Projects.Select(project => (project.Due, project.Delay, project.Duration)));
        Assert.Equal(("2027-03-09T08:00:00", "2027-03-12T17:00:00"), (plan.Activities[2].StartDate, plan.FinishDate));
    }

    [Fact]
    public void Order_of_activities_and_of_people_does_not_matter()
    {
        var expected = Check().Plan.Cost;
        (_plan.Activities[1].Assignees[0], _plan.Activities[1].Assignees[1]) = ("ana", "bo");
        (_plan.Activities[0], _plan.Activities[2]) = (_plan.Activities[2], _plan.Activities[0]);

        Assert.Equal((true, expected), (Check().Feasible, Check().Plan.Cost));
    }

    [Fact]
    public void A_pinned_start_may_lie_before_now()
    {
        (_problem.Now, _problem.Activities[0].Pin) = (3, new V1.Pin { Start = 0 });

        Assert.Empty(Check().Violations);
    }

    [Fact]
    public void A_pause_lengthens_an_activity_and_costs_nothing()
    {
        Away(_problem, new() { Start = 4, End = 6 });

        var verdict = Check();

        Assert.Empty(verdict.Violations);
        Assert.Equal([new Pause { Start = 4, End = 6 }], verdict.Plan.Activities[1].Pauses);
        Assert.Equal((7, 169.7), (verdict.Plan.Activities[1].Finish, verdict.Plan.Cost));
    }

    [Fact]
    public void Violations_past_the_first_thousand_are_counted()
    {
        _plan.Activities.Add(Enumerable.Repeat(_plan.Activities[0], 1_500));

        var violations = Check().Violations;

        Assert.Equal((1_001, "500 more violations are not listed."), (violations.Count, violations[^1].Message));
    }

    private static void Away(Problem problem, CapacityWindow absence) =>
        (problem.Activities[1].MayPause, problem.Resources[3].Windows[0]) = (true, absence);

    private static void Relink(Problem problem, LinkType type, int lag) => (problem.Links[0].Type, problem.Links[0].Lag) = (type, lag);

    private CheckPlanResponse Check() => new PlanChecker(_problem).Check(_plan);
}
