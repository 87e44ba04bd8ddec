using EdaGrpc.Engine.Explaining;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Solving;

public class PaceTests
{
    [Theory]
    [InlineData(10, 2, 5)]
    [InlineData(10, 3, 4)]
    [InlineData(21, 0.7, 30)]
    [InlineData(1, 1.0 / 3, 3)]
    [InlineData(1, 10, 1)]
    [InlineData(0, 0.1, 0)]
    public void TheDurationIsDividedByThePaceAndPaidAsWorked(int duration, double pace, int expected)
    {
        var problem = Welding(duration, pace);

        var plan = Assert.Single(Solve(problem).Front);

        Assert.Equal((expected, 10.0 * expected), (plan.Makespan, plan.Cost));
    }

    [Fact]
    public void TheFrontTradesAQuickPersonAgainstACheapOne()
    {
        var problem = new Problem
        {
            Resources = { Welder("ann", 30, pace: 2), Welder("bob", 5, pace: 0.5), Welder("cy", 40, pace: 1) },
            Activities = { Work(4, "weld") },
        };

        var front = Solve(problem).Front.Select(plan => (plan.Makespan, plan.Cost, plan.Activities[0].Assignees[0]));

        Assert.Equal([(2, 60, "ann"), (8, 40, "bob")], front);
    }

    [Theory]
    [InlineData("ann", "bob", 3)]
    [InlineData("bob", "ann", 12)]
    public void PeopleWhoFitEitherPlaceTakeThemInTheOrderListed(string welder, string fitter, int expected)
    {
        var problem = Opposites();
        var plan = new Plan { Activities = { new PlannedActivity { Id = "a", Assignees = { welder, fitter } } } };
        Assert.Equal(expected, BuiltIn.Check(new() { Problem = problem, Plan = plan }).Plan.Makespan);
        Assert.Equal(expected, problem.Activities[0].Modes[0].DurationWith([Named(welder), Named(fitter)]));

        problem.Activities[0].Pin = new() { Assignees = { welder, fitter } };
        plan.Activities[0] = new() { Id = "a", Assignees = { fitter, welder } };
        Assert.Equal(expected, BuiltIn.Check(new() { Problem = problem, Plan = plan }).Plan.Makespan);
        Assert.Equal(expected, Assert.Single(Solve(problem).Front).Makespan);

        Resource Named(string id) => problem.Resources.Single(person => person.Id == id);
    }

    [Fact]
    public void PeopleListedInAnOrderThatDoesNotFitAreSeatedInTheFastestWay()
    {
        var problem = Opposites();
        problem.Resources.Add(Person("cy", 1, ("paint", 6)));
        problem.Activities[0].Modes[0].SkillNeeds.Add(new SkillNeed { Skill = "paint" });
        var plan = new Plan { Activities = { new PlannedActivity { Id = "a", Assignees = { "cy", "ann", "bob" } } } };
        Assert.Equal(3, BuiltIn.Check(new() { Problem = problem, Plan = plan }).Plan.Makespan);

        problem.Activities[0].Pin = new() { Assignees = { "bob", "cy", "ann" } };
        var solved = Assert.Single(Solve(problem).Front);
        Assert.Equal(3, solved.Makespan);
        Assert.Equal(["ann", "bob", "cy"], solved.Activities[0].Assignees);
    }

    [Fact]
    public void ElapsedTimeHasNoPace()
    {
        var problem = new Problem
        {
            Calendar = new() { StartDate = "2027-01-04" },
            Resources = { Person("ann", 1, ("weld", 2)) },
            Activities = { Work(4, "weld") },
        };
        problem.Activities[0].Modes[0].Elapsed = true;

        Assert.Equal(4, Assert.Single(Solve(problem).Front).Makespan);
    }

    [Fact]
    public void AnEffortsCrewGoesAtThePaceOfItsSlowest()
    {
        var problem = new Problem
        {
            Resources = { Welder("ann", 1, pace: 3), Welder("bob", 1, pace: 2), Welder("cy", 1, pace: 0.5) },
            Activities = { new Activity { Id = "a", Effort = new() { Work = 24, Skill = "weld", MaxCrew = 3 } } },
        };

        var front = Solve(problem).Front.Select(plan => (plan.Makespan, plan.Activities[0].Mode));

        Assert.Equal([(6, "2"), (8, "1")], front);
    }

    [Theory]
    [InlineData(true, null, 2 + 8)]
    [InlineData(false, null, 2 + 4)]
    [InlineData(true, 3, 2 + 3)]
    public void WorkUnderWayGoesAtThePaceOfItsPinnedPeopleUnlessItsRemainderIsGiven(
        bool isPinned, int? remaining, int expected)
    {
        var problem = new Problem(Welding(8, pace: 0.5)) { Now = 2 };
        var activity = problem.Activities[0];
        activity.Pin = isPinned ? new() { Assignees = { "ann" } } : null;
        activity.Progress = remaining is { } given
            ? new() { ActualStart = 0, RemainingDuration = given }
            : new() { ActualStart = 0, PercentComplete = 50 };

        Assert.Equal(expected, Assert.Single(Solve(problem).Front).Makespan);
    }

    [Fact]
    public void RiskEstimatesAreScaledAsTheDurationIs()
    {
        var problem = Welding(10, pace: 0.5);
        var unpaced = Welding(20, pace: 1);
        problem.Activities[0].Modes[0].PessimisticDuration = 30;
        unpaced.Activities[0].Modes[0].PessimisticDuration = 60;

        Assert.Equal(RiskOf(unpaced), RiskOf(problem));

        static Risk RiskOf(Problem problem) =>
            Solve(new() { Problem = problem, Options = new() { MaxSchedules = 10, Seed = 1, Risk = new() } })
                .Front[0].Risk;
    }

    [Fact]
    public void AdviceTriesOneMorePersonAsFastAsTheFastest()
    {
        var problem = Welding(8, pace: 2);
        problem.Resources.Add(Welder("bob", 1, pace: 0.5));
        problem.Activities.Add(new Activity(problem.Activities[0]) { Id = "b" });
        var plan = Assert.Single(Solve(problem, 100, Objective.Makespan).Front);
        var reasons = new PlanReasons(new PlacedPlan(new CompiledProblem(problem, [Objective.Makespan]), plan));

        var addition = Assert.Single(new Additions(problem, reasons).List());

        Assert.Equal(2, Assert.Single(addition.Resource.Skills).Pace);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.09)]
    [InlineData(10.5)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void APaceOutOfRangeIsOneFault(double pace)
    {
        var problem = Welding(4, pace);

        var fault = Assert.Single(ProblemValidator.Validate(problem, new()));

        Assert.Equal("problem.resources[0].skills[0].pace", fault.Field);
        Assert.EndsWith("it must be from 0.1 to 10.", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASlowPaceThatCouldOverflowIsRefused(bool isEffort)
    {
        const int Long = SolverLimits.MaxHorizon - 1;
        var effort = new Activity { Id = "a", Effort = new() { Work = Long, Skill = "weld", MaxCrew = 1 } };
        var problem = new Problem
        {
            Resources = { Person("ann", 0, ("weld", 0.1)) },
            Activities = { isEffort ? effort : Work(Long, "weld") },
        };

        var fault = Assert.Single(ProblemValidator.Validate(problem, new()));

        Assert.Contains("Use longer periods", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(257, 1000, "257 different paces in 'weld'")]
    [InlineData(20, 19, "up to 20 modes")]
    public void TooManyDifferentPacesAreRefused(int people, int mostModes, string cause)
    {
        var problem = new Problem { Activities = { Work(1000, "weld") } };
        problem.Resources.Add(Enumerable.Range(0, people).Select(index => Welder($"p{index}", 1, 1 + (index / 100.0))));

        var fault = Assert.Single(ProblemValidator.Validate(problem, new() { MaxModes = mostModes }));

        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void PlacesThatTheSamePeopleCouldFillShareOneList()
    {
        var problem = new Problem();
        problem.Resources.Add(Enumerable.Range(0, 50).Select(index => Welder($"p{index}", index, 1 + (index % 2))));
        foreach (var index in Enumerable.Range(0, 40))
        {
            problem.Projects.Add(new Project { Id = $"{index}" });
            var mode = Mode(2 + index, ("p0", 1));
            mode.SkillNeeds.Add(new SkillNeed { Skill = "weld", Count = 2 });
            problem.Activities.Add(new Activity { Id = $"{index}", ProjectId = $"{index}", Modes = { mode } });
        }

        var compiled = new CompiledProblem(problem, [Objective.Makespan]);

        // The quick, the slow, and all of them.
        Assert.Equal(3, compiled.Modes.SelectMany(mode => mode.Places).Distinct().Count());
    }

    private static Problem Opposites() => new()
    {
        Resources = { Person("ann", 1, ("weld", 2), ("fit", 0.5)), Person("bob", 1, ("weld", 1), ("fit", 3)) },
        Activities = { Work(6, "weld", "fit") },
    };

    private static Problem Welding(int duration, double pace) =>
        new() { Resources = { Welder("ann", 10, pace) }, Activities = { Work(duration, "weld") } };

    private static Resource Welder(string id, double rate, double pace) => Person(id, rate, ("weld", pace));

    private static Resource Person(string id, double rate, params (string Name, double Pace)[] skills) => new()
    {
        Id = id,
        PricePerUnitPeriod = rate,
        Skills = { skills.Select(skill => new Skill { Name = skill.Name, Pace = skill.Pace }) },
    };

    private static Activity Work(int duration, params string[] skills) => Task(
        "a", new Mode { Duration = duration, SkillNeeds = { skills.Select(name => new SkillNeed { Skill = name }) } });
}
