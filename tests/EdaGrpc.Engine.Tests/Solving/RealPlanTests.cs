using EdaGrpc.Engine.Validation;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Solving;

/// <summary>Small cases with dates worked out on a wall calendar. 1 March 2027 is a Monday.</summary>
public class RealPlanTests
{
    private readonly Problem problem = new()
    {
        Calendar = new() { StartDate = "2027-03-01" },
        Resources = { new Resource { Id = "ana", Capacity = 1, PricePerUnitPeriod = 100 } },
    };

    [Fact]
    public void WorkStretchesOverAPartTimersDaysOff()
    {
        WorksOn(1, 2, 3);
        Add("wire", 6, "ana");

        var plan = Fastest();

        Assert.Equal(("2027-03-10T17:00:00", 8, 600), (plan.FinishDate, plan.WorkingPeriods, plan.Cost));
        Assert.Equal([new Pause { Start = 3, End = 5 }], plan.Activities[0].Pauses);
    }

    [Fact]
    public void AWeekendCrewWorksWhenTheProjectDoesNotAndOverheadCountsWeekdays()
    {
        WorksOn(6, 7);
        problem.OverheadPerPeriod = 10;
        Add("survey", 5);
        Add("points", 2, "ana");
        Add("sign", 1);
        problem.Links.Add([Link("survey", "points"), Link("points", "sign")]);

        var plan = Fastest();

        Assert.Equal(("2027-03-06T08:00:00", "2027-03-08T17:00:00", 60), (plan.Activities[1].StartDate, plan.FinishDate, plan.OverheadCost));
    }

    [Theory]
    [InlineData(PeriodUnit.Day, 1, 1, "2027-03-08T08:00:00")]
    [InlineData(PeriodUnit.Hour, 8, 24, "2027-03-08T08:00:00")]
    [InlineData(PeriodUnit.Minute, 480, 1440, "2027-03-08T08:00:00")]
    public void AnElapsedLagRunsThroughTheWeekend(PeriodUnit unit, int day, int calendarDay, string start)
    {
        problem.Calendar.Unit = unit;
        Add("pour", 5 * day);
        Add("load", day);
        problem.Links.Add(new Link { Predecessor = "pour", Successor = "load", Lag = 2 * calendarDay, Elapsed = true });

        Assert.Equal(start, Fastest().Activities[1].StartDate);

        problem.Activities[0].EarliestStartDate = "2027-03-02";
        Assert.Equal("2027-03-11T08:00:00", Fastest().Activities[1].StartDate);
    }

    [Fact]
    public void AWeeklyWindowStaysOnItsWeekdayAfterAHoliday()
    {
        problem.Calendar.Holidays.Add("2027-03-29");
        problem.Resources[0].Windows.Add(new CapacityWindow { StartDate = "2027-03-05", EndDate = "2027-03-05", RepeatEveryDays = 7, Occurrences = 10 });
        Add("wire", 1, "ana").EarliestStartDate = "2027-04-02";

        Assert.Equal("2027-04-05T08:00:00", Fastest().Activities[0].StartDate);
    }

    [Fact]
    public void HistoryIsAFactEvenOutOfSequenceOverloadedAndLate()
    {
        problem.NowDate = "2027-03-05";
        Add("dig", 5, "ana").Progress = new() { ActualStartDate = "2027-03-01", ActualFinishDate = "2027-03-02" };
        Add("pour", 4, "ana").Progress = new() { ActualStartDate = "2027-03-01", PercentComplete = 50 };
        problem.Activities[0].DeadlineDate = "2027-03-01";
        problem.Links.Add(Link("dig", "pour"));

        var plan = Fastest();

        Assert.Equal((ActivityState.Finished, false, 0), (plan.Activities[0].State, plan.Activities[0].Critical, plan.Activities[0].Slack));
        Assert.Equal(("2027-03-01T08:00:00", "2027-03-05T08:00:00"), (plan.Activities[1].StartDate, plan.Activities[1].ResumeDate));
        Assert.Equal(("2027-03-08T17:00:00", 600), (plan.FinishDate, plan.Cost));
    }

    [Fact]
    public void ProgressWithoutDatesIsLaidAlongTheLinksAndSaysSo()
    {
        Add("dig", 3, "ana").Progress = new() { PercentComplete = 100 };
        Add("pour", 4, "ana").Progress = new() { PercentComplete = 25 };
        Add("tidy", 1, "ana");
        problem.Links.Add(Link("dig", "pour"));

        var result = Solve(problem);

        Assert.Equal(("2027-03-04T08:00:00", "2027-03-10T17:00:00"), (result.Front[0].Activities[1].StartDate, result.Front[0].FinishDate));
        Assert.Contains(result.Summary.Warnings, warning => warning.Contains("'pour' on 2027-03-04", StringComparison.Ordinal));
    }

    [Fact]
    public void ALinkBetweenTwoLargeSummariesIsOneLink()
    {
        problem.Summaries.Add([new SummaryActivity { Id = "first", FixedCost = 7 }, new SummaryActivity { Id = "second" }]);
        problem.Links.Add(Link("first", "second"));
        foreach (var index in Enumerable.Range(0, 10_000))
        {
            Add($"{index}", 1 + (index % 3)).ParentId = index < 5000 ? "first" : "second";
        }

        var plan = Fastest();

        Assert.Equal([(0, 3, 7.0), (3, 6, 0)], plan.Summaries.Select(summary => (summary.Start, summary.Finish, summary.Cost)));
    }

    [Fact]
    public void ADueDateIsSoftAndIsPursuedByDefault()
    {
        Add("long", 5, "ana");
        Add("urgent", 2, "ana").DueDate = "2027-03-01";

        var plan = Assert.Single(Solve(problem).Front);

        Assert.Equal((0, 1, 1), (plan.Activities[1].Start, plan.Activities[1].Delay, plan.TotalDelay));
    }

    [Fact]
    public void AMissedDeadlineNamesItsCauseAndTheNearestPlanComesApart()
    {
        WorksOn(1, 2, 3);
        Add("wire", 6, "ana").DeadlineDate = "2027-03-08";

        var result = Solve(problem);

        Assert.Equal(
            "Activity 'wire' must finish by 2027-03-08, but cannot finish before 2027-03-10: 'wire' takes 6 days of work, and 'ana' works 3 days a week.",
            Assert.Single(result.Summary.Reasons).Message);
        Assert.Empty(result.Front);
        Assert.Equal("2027-03-10T17:00:00", result.Nearest.FinishDate);
        Assert.Equal(ViolationKind.Deadline, Assert.Single(result.Summary.NearestViolations).Kind);
    }

    [Fact]
    public void CalendarsWithNoTimeInCommonAreNamed()
    {
        WorksOn(6, 7);
        problem.Resources.Add(new Resource { Id = "bo", Capacity = 1 });
        Add("lift", 1, "ana", "bo");

        var reason = Assert.Single(Solve(problem).Summary.Reasons);

        Assert.Equal(ViolationKind.Calendar, reason.Kind);
        Assert.Contains("'ana' and 'bo' have too little working time in common", reason.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APinnedActivityIsCriticalOnlyIfItHoldsSomethingUp()
    {
        Add("long", 5).Pin = new() { StartDate = "2027-03-01" };
        Add("short", 1).Pin = new() { StartDate = "2027-03-02" };

        Assert.Equal([true, false], Fastest().Activities.Select(activity => activity.Critical));
    }

    [Fact]
    public void ExtraUnitsAndOvertimeBuyTimeAndThePlanSaysWhoIsNeeded()
    {
        (problem.Resources[0].ExtraUnits, problem.Resources[0].ExtraPricePerUnitPeriod) = (1, 80);
        problem.Overtime = new() { Speedup = 0.25 };
        Add("paint", 10, "ana");
        Add("tile", 2, "ana");

        var front = Solve(problem).Front;

        Assert.Equal([(8, 1460), (9, 1380), (10, 1300), (11, 1250), (12, 1200)], front.Select(plan => (plan.Makespan, (int)plan.Cost)));
        Assert.Equal([("", 2.0, 160.0), ("paint", 2, 100)], front[0].ExtraWork.Select(work => (work.OvertimeActivityId, work.UnitPeriods, work.Cost)).Order());
    }

    [Fact]
    public void WorkWithACrewRangeNeedsNoModes()
    {
        problem.Resources[0].Capacity = 3;
        problem.Activities.Add(new Activity { Id = "fit", Effort = new() { Work = 20, ResourceId = "ana", MaxCrew = 4 } });

        Assert.Equal([("3", 7, 2100.0), ("2", 10, 2000)], Solve(problem).Front.Select(plan => (plan.Activities[0].Mode, plan.Makespan, plan.Cost)));
    }

    [Theory]
    [InlineData("eda")]
    [InlineData("ga")]
    public void BetweenEqualPlansTheOneNearerTheBaselineWins(string strategy)
    {
        Add("long", 10);
        Add("idle", 2, "ana");
        Add("other", 2);
        problem.Baseline = new() { Activities = { Agreed("long", "2027-03-03"), Agreed("idle", "2027-03-08"), Agreed("other", "2027-03-04") } };

        var plan = Solve(new SolveRequest { Problem = problem, Options = new() { Strategy = strategy, MaxSchedules = 500, Seed = 1 } }).Front[0];

        Assert.Equal((10, "long", -2), (plan.Makespan, Assert.Single(plan.Changed).ActivityId, plan.Changed[0].Shift));

        static PlannedActivity Agreed(string id, string date) => new() { Id = id, StartDate = date };
    }

    [Fact]
    public void ADemandWithoutAnAmountGetsAWarning()
    {
        Add("wire", 1).Modes[0].Demands.Add(new Demand { ResourceId = "ana" });

        Assert.EndsWith("'wire' for 'ana'.", Assert.Single(Solve(problem).Summary.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryFaultNamesItsPlaceAndCause()
    {
        problem.Resources[0].ExtraPricePerUnitPeriod = -1;
        problem.Calendars.Add(new NamedCalendar { Id = "leave", DaysOff = { new DateRange { First = "2027-03-09", Last = "2027-03-08" } } });
        problem.Summaries.Add(new SummaryActivity { Id = "empty" });
        Add("dig", 2).Progress = new() { ActualStartDate = "2027-03-03", ActualFinishDate = "2027-03-02" };
        Add("pour", 2).Modes[0].OptimisticDuration = 3;
        Add("tidy", 2).DueDate = "3/3/27";
        var request = new SolveRequest { Problem = problem, Options = new() { Objectives = { Objective.Changes } } };

        var faults = Assert.Throws<InvalidRequestException>(() => Solve(request)).Faults;

        (string Field, string Cause)[] expected =
        [
            ("problem.calendars[0].days_off[0].last", "before they begin"),
            ("problem.resources[0].extra_price_per_unit_period", "0 or more"),
            ("problem.activities[1].modes[0].optimistic_duration", "above the likely one"),
            ("problem.summaries[0].id", "no activity belongs to it"),
            ("problem.activities[2].due_date", "not a date"),
            ("problem.activities[0].progress.actual_finish_date", "before its actual start"),
            ("options.objectives[0]", "baseline"),
        ];
        Assert.Equal(expected.Select(fault => fault.Field), faults.Select(fault => fault.Field));
        Assert.All(expected.Zip(faults), pair => Assert.Contains(pair.First.Cause, pair.Second.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void ALinkFromASummaryToItsOwnActivityIsACycle()
    {
        problem.Summaries.Add(new SummaryActivity { Id = "all" });
        Add("dig", 1).ParentId = "all";
        problem.Links.Add(Link("all", "dig"));

        Assert.Contains("the end of 'all'", Assert.Throws<InvalidRequestException>(() => Solve(problem)).Faults[0].Message, StringComparison.Ordinal);
    }

    private Activity Add(string id, int duration, params string[] resources)
    {
        problem.Activities.Add(Task(id, Mode(duration, [.. resources.Select(resource => (resource, 1))])));
        return problem.Activities[^1];
    }

    private void WorksOn(params int[] days)
    {
        problem.Calendars.Add(new NamedCalendar { Id = "hers", Week = { days.Select(day => new WorkingDay { Day = (Weekday)day }) } });
        problem.Resources[0].CalendarId = "hers";
    }

    private Plan Fastest() => Solve(problem, 200).Front[0];
}
