using CsCheck;
using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Formats.Tests.TaskLists;

/// <summary>The whole model, through written task lists and plan tables.</summary>
public class ListRoundTripTests
{
    private static readonly Gen<Problem> UnderWay =
        Gen.Select(AwkwardProblems.Any, Gen.Int, (problem, seed) => Enrich(problem, new Random(seed)));

    [Theory]
    [InlineData(PlanFormat.Csv, 150)]
    [InlineData(PlanFormat.Xlsx, 10)]
    public void A_problem_under_way_reads_back_with_the_same_meaning(PlanFormat format, int count) =>
        Seeded.Check(UnderWay, count, problem =>
        {
            var read = Import(Upload(ProblemWriter.Write(problem, format))).Problem;

            Assert.Equal(Meaning(problem), Meaning(read));
        });

    [Theory]
    [InlineData(PlanFormat.Csv, 60)]
    [InlineData(PlanFormat.Xlsx, 6)]
    public void Its_plan_reads_back_whole(PlanFormat format, int count) => Seeded.Check(UnderWay, count, problem =>
    {
        var result = Solve(problem);
        var plan = result.Front.FirstOrDefault() ?? result.Nearest;

        var read = PlanReader.Read(Upload(PlanWriter.Write(problem, plan, format)), problem);

        Assert.Equal(Decided(plan), Decided(Assert.Single(read.Plans)));
        Assert.Empty(read.Warnings);
    });

    private static List<string> Decided(Plan plan) =>
        [.. Decisions(plan), .. plan.Activities
            .Select(planned => $"{planned.Id} {planned.HasResume} {planned.Resume} {planned.Overtime}")];

    /// <summary>A list has dates for periods, a date for each repeat, and each link beside its successor.</summary>
    private static string Meaning(Problem problem)
    {
        var periods = ProblemDates.InPeriods(problem);
        var links = periods.Links.Select(link => link.ToString()).Order().ToList();
        periods.Links.Clear();
        var windows = periods.Resources.SelectMany(resource => resource.Windows.SelectMany(window =>
            Enumerable.Range(0, Math.Max(1, window.Occurrences)).Select(repeat =>
                $"{resource.Id} "
                + $"{window.Start + (repeat * window.RepeatEvery)}+{window.End - window.Start}={window.Capacity}")))
                    .ToList();
        periods.Resources.ToList().ForEach(resource => resource.Windows.Clear());
        return string.Join('\n', [periods.ToString(), .. links, .. windows]);
    }

    private static Problem Enrich(Problem problem, Random random)
    {
        var crew = problem.Resources[0];
        problem.Activities[0].Pin = null;
        problem.Activities[^1].ClearDeadline();
        problem.Now = 0;
        problem.NowDate = "2027-03-10";
        if (Maybe() && problem.Calendar.Week.Count == 0)
        {
            problem.Calendars.Add(
                new NamedCalendar
                {
                    Id = "long week",
                    Week = { Enumerable.Range(1, 6).Select(day => new WorkingDay { Day = (Weekday)day }) }
                });
            problem.Calendars.Add(
                new NamedCalendar
                {
                    Id = "on leave",
                    Name = "Leave",
                    BaseId = "long week",
                    DaysOff = { new DateRange { First = "2027-03-11", Last = "2027-03-12" } }
                });
            crew.CalendarId = "on leave";
            problem.Activities[^1].CalendarId = Maybe() ? "long week" : "";
        }

        crew.ExtraUnits = random.Next(2);
        crew.ExtraPricePerUnitPeriod = 7.5 * crew.ExtraUnits;
        crew.Windows.Add(
            new CapacityWindow
            {
                StartDate = "2027-03-19",
                EndDate = "2027-03-19",
                RepeatEveryDays = 14,
                Occurrences = 3
            });
        problem.Overtime = Maybe() ? new Overtime { Speedup = 1, RateFactor = 1.125 } : null;
        if (Maybe())
        {
            problem.Summaries.Add(
                new SummaryActivity
                {
                    Id = "all",
                    Name = "Everything",
                    FixedCost = 12,
                    DueDate = "2027-03-12",
                    Weight = 3
                });
            problem.Summaries.Add(
                new SummaryActivity
                {
                    Id = "part",
                    ParentId = "all",
                    Demands = { new Demand { ResourceId = crew.Id, Amount = 1, Work = 2.5 } }
                });
            problem.Activities.ToList().ForEach(activity => activity.ParentId = Maybe() ? "all" : "part");
            problem.Activities[0].ParentId = "part";
        }

        problem.Activities.ToList().ForEach(Vary);
        foreach (var link in problem.Links.Where(link => link.Lag != 0 && Maybe()))
        {
            link.Elapsed = true;
        }

        foreach (var link in problem.Links.Where(_ => Maybe()))
        {
            link.MaxLag = link.Lag + (Maybe() ? 0 : random.Next(40));
            link.Elapsed |= Maybe();
        }

        foreach (var skill in problem.Resources.SelectMany(person => person.Skills).Where(_ => Maybe()))
        {
            skill.Pace = 0.5 + (2 * random.NextDouble());
        }

        problem.Activities.Add(new Activity
        {
            Id = "effort",
            ProjectId = problem.Activities[0].ProjectId,
            Effort = new Effort { Work = 6, ResourceId = crew.Id, MaxCrew = 3 },
        });
        return problem;

        bool Maybe() => random.Next(2) == 0;

        void Vary(Activity activity)
        {
            var mode = activity.Modes[0];
            activity.DueDate = Maybe() ? "2027-03-16" : "";
            if (mode.Duration > 1 && Maybe())
            {
                mode.OptimisticDuration = 0.125;
                mode.PessimisticDuration = 9;
            }

            if (mode.Demands.Count > 0 && Maybe())
            {
                mode.Demands[0].Cost = 99.5;
            }

            mode.Elapsed = mode is { Duration: > 0, Demands: [], SkillNeeds: [] } && Maybe();
            activity.Progress = random.Next(mode.Duration > 1 ? 0 : 3, 6) switch
            {
                0 => new Progress
                {
                    ActualStartDate = "2027-03-02",
                    PercentComplete = 12.345,
                    ResumeDate = "2027-03-16"
                },
                1 => new Progress { ActualStartDate = "2027-02-24", RemainingDuration = 2, OverridesLinks = true },
                2 => new Progress { ActualStartDate = "2027-03-02", ActualFinishDate = "2027-03-04" },
                _ => null,
            };
        }
    }
}
