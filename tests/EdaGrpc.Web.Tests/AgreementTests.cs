using EdaGrpc.Engine.Calendars;
using Google.Protobuf;

namespace EdaGrpc.Web.Tests;

/// <summary>The page works out dates and loads by itself. On random input they must be the engine's.</summary>
[Collection(Site.Collection)]
public sealed class AgreementTests(Site site)
{
    private static readonly JsonFormatter Json = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));
    private static readonly DateTime Start = new(2027, 12, 20);

    [Fact]
    public async Task The_pages_timeline_is_the_engines()
    {
        await using var tab = await site.VisitAsync();
        var random = new Random(1);
        for (var round = 0; round < 150; round++)
        {
            var problem = RandomCalendars(random);
            var timeline = Timeline.Of(problem)!;
            var masks = problem.Calendars.Select(calendar => calendar.Id).Prepend("").Select(timeline.MaskOf).ToList();
            var probes = Enumerable.Range(0, 12)
                .Select(_ => (Period: random.Next(1 << random.Next(12)), At: Start.AddMinutes(30 * random.Next(-99, 2000))))
                .ToList();

            var pairs = string.Join(",", probes.Select(probe => $"[{probe.Period},{Minutes(probe.At)}]"));
            var answers = await EvaluateAsync<long[][]>(tab, problem, $$"""
                [{{pairs}}].map(([period, at]) => {
                  const { calendar, perDay } = model.time;
                  const ids = ["", ...model.problem.calendars.map(({ id }) => id)];
                  const { start, end } = calendar.locate(period);
                  const inMasks = ids.map(id => model.time.maskOf([id])).flatMap(mask =>
                    [mask.countBefore(period),
                      mask.gaps(period, period + 99).reduce((sum, [from, to]) => sum + to - from, 0)]);
                  const shared = model.time.maskOf(ids).countBefore(period);
                  return [start, end, calendar.periodAt(at), calendar.finishBy(at), perDay,
                    model.time.own.add(period, 7), shared, ...inMasks];
                })
                """);

            Assert.All(probes, (probe, index) => Assert.Equal(Expected(probe.Period, probe.At), answers[index]));

            long[] Expected(int period, DateTime at) =>
            [
                Minutes(timeline.StartOf(period)),
                Minutes(timeline.EndOf(period + 1)),
                timeline.PeriodAt(at),
                timeline.FinishBy(at),
                timeline.PeriodsPerDay,
                timeline.Own.Add(period, 7),
                masks.Aggregate((all, mask) => all.Intersect(mask)).CountBefore(period),
                .. masks.SelectMany(mask => new long[]
                {
                    mask.CountBefore(period),
                    99 - mask.Stretches(period, period + 99).Sum(stretch => stretch.End - stretch.Start),
                }),
            ];
        }
    }

    [Fact]
    public async Task Turning_periods_into_dates_and_leaving_out_what_is_empty_changes_no_meaning()
    {
        await using var tab = await site.VisitAsync();
        var random = new Random(2);
        for (var round = 0; round < 60; round++)
        {
            var problem = RandomCalendars(random);
            problem.Now = random.Next(40);
            problem.Annotations["note"] = "";
            problem.Links[0].CalendarId = "";
            problem.Activities[0].Progress = new() { ActualStart = random.Next(9), ActualFinish = random.Next(9, 30) };
            problem.Activities[1].Pin = new() { Start = random.Next(50) };
            problem.Activities[1].Due = random.Next(90);
            problem.Activities[2].EarliestStart = random.Next(50);
            problem.Activities[2].Deadline = random.Next(90);
            problem.Resources[0].Windows.Add(new CapacityWindow { Start = random.Next(9), End = random.Next(9, 30) });

            var text = await EvaluateAsync<string>(tab, problem, "problemJson(inDates(model)).text()");

            var dated = Problem.Parser.ParseJson(text);
            Assert.False(dated.Activities[1].HasDue);
            Assert.Equal(problem, ProblemDates.InPeriods(dated));
        }
    }

    [Fact]
    public async Task The_load_chart_is_overloaded_exactly_where_the_checker_says_and_has_its_extra_units()
    {
        await using var tab = await site.VisitAsync();
        var random = new Random(1);
        var outcomes = new HashSet<bool>();
        for (var round = 0; round < 150; round++)
        {
            var (problem, plan) = RandomLoad(random);
            var verdict = Site.Solver.Check(new() { Problem = problem, Plan = plan });

            var answers = await EvaluateAsync<int[]>(tab, problem, $$"""
                [...bookingsOf(model, {{Json.Format(verdict.Plan)}})].flatMap(([resource, bookings]) => {
                  const steps = stepsOf(model, resource, bookings, 60);
                  return [steps.find(step => step.over > 0)?.start ?? -1,
                    steps.reduce((sum, step) => sum + step.extra * (step.end - step.start), 0)];
                })
                """);

            var firstOverload = verdict.Violations.Where(each => each.Kind == ViolationKind.Capacity)
                .Min(each => (int?)each.Period);
            Assert.Equal(firstOverload ?? -1, answers[0]);
            Assert.True(firstOverload is not null || verdict.Plan.Extra == answers[1],
                $"Extra {answers[1]} in {verdict.Plan} of {problem}");
            outcomes.Add(firstOverload is null);
        }

        Assert.Equal(2, outcomes.Count);
    }

    private static Task<T> EvaluateAsync<T>(Tab tab, Problem problem, string expression) =>
        tab.Page.EvaluateExpressionAsync<T>($$"""
            Promise.all(["common/model", "common/load", "app/problem-json", "app/edits/in-dates"]
              .map(name => import(`/page/${name}.js`)))
              .then(([{ Model }, { bookingsOf, stepsOf }, { problemJson }, { inDates }]) => {
                const model = new Model({{Json.Format(problem)}});
                return {{expression}};
              })
            """);

    private static string March(int day) => $"2027-03-{day:00}";

    private static long Minutes(DateTime moment) => (long)(moment - DateTime.UnixEpoch).TotalMinutes;

    private static (Problem, Plan) RandomLoad(Random random)
    {
        var problem = Problems.Cottage();
        var crew = problem.Resources[0];
        crew.ExtraUnits = random.Next(3);
        for (var windows = random.Next(3); windows > 0; windows--)
        {
            var start = random.Next(12);
            CapacityWindow window = random.Next(2) == 0
                ? new() { Start = start, End = start + random.Next(1, 4), RepeatEvery = 6 }
                : new() { StartDate = March(start + 1), EndDate = March(start + 3), RepeatEveryDays = 7 };
            window.Capacity = random.Next(5);
            window.Occurrences = random.Next(1, 4);
            crew.Windows.Add(window);
        }

        var starts = problem.Activities.Select(_ => random.Next(16)).ToList();
        if (random.Next(3) == 0)
        {
            problem.Now = starts[0] + 4;
            problem.Activities[0].Progress = new() { ActualStart = starts[0], ActualFinish = problem.Now };
        }

        var planned = problem.Activities
            .Select((activity, index) => new PlannedActivity { Id = activity.Id, Mode = "crew", Start = starts[index] });
        return (problem, new Plan { Activities = { planned } });
    }

    private static Problem RandomCalendars(Random random)
    {
        var problem = Problems.Cottage();
        var dates = Enumerable.Range(0, 30).Select(day => $"{Start.AddDays(day):yyyy-MM-dd}").ToArray();
        var named = random.Next(4);

        // Several calendars in hours must have their shifts on the hour.
        var isElapsed = random.Next(4) == 0;
        var minutes = named == 0 && !isElapsed ? "30" : "00";
        random.Shuffle(dates);
        problem.Calendar = new()
        {
            StartDate = dates[random.Next(12)],
            Unit = (PeriodUnit)random.Next(4),
            Week = { Week() },
            Holidays = { dates[..random.Next(8)] },
            SpecialDays = { SpecialDays() },
        };
        for (var index = 0; index < named; index++)
        {
            random.Shuffle(dates);
            var isStandalone = random.Next(4) == 0;
            problem.Calendars.Add(new NamedCalendar
            {
                Id = $"c{index}",
                BaseId = index > 0 && !isStandalone && random.Next(2) == 0 ? $"c{index - 1}" : "",
                Standalone = isStandalone,
                Week = { Week() },
                DaysOff = { dates[..random.Next(3)].Select(DaysFrom) },
                SpecialDays = { SpecialDays() },
            });
            problem.Activities[index].CalendarId = random.Next(4) == 0 ? "" : $"c{index}";
        }

        problem.Activities[0].Modes[1].Elapsed = isElapsed;
        return problem;

        DateRange DaysFrom(string date) => new() { First = date, Last = random.Next(2) == 0 ? "" : "2028-01-19" };

        IEnumerable<WorkingDay> Week() =>
            Enumerable.Range(1, 7).Where(_ => random.Next(4) == 0)
                .Select(day => new WorkingDay { Day = (Weekday)day, Shifts = { Shifts() } });

        IEnumerable<SpecialDay> SpecialDays() =>
            dates[8..random.Next(8, 12)].Select(date => new SpecialDay { Date = date, Shifts = { Shifts() } });

        Shift[] Shifts() => new Shift[]
        {
            new() { Start = $"06:{minutes}", End = $"09:{minutes}" },
            new() { Start = "22:00", End = "24:00" },
        }[..random.Next(3)];
    }
}
