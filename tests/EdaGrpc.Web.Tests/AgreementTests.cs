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
    public async Task The_pages_calendar_is_the_engines()
    {
        await using var tab = await site.VisitAsync();
        var random = new Random(1);
        for (var round = 0; round < 60; round++)
        {
            var source = RandomCalendar(random);
            var calendar = new PeriodCalendar(source);
            var probes = Enumerable.Range(0, 20).Select(_ => (Period: random.Next(1 << random.Next(12)), At: Start.AddMinutes(30 * random.Next(-99, 2000)))).ToList();

            var answers = await tab.Page.EvaluateExpressionAsync<long[][]>($$"""
                import("/page/common/calendar.js").then(({ Calendar }) => {
                  const calendar = new Calendar({{Json.Format(source)}});
                  return [{{string.Join(",", probes.Select(probe => $"[{probe.Period},{Minutes(probe.At)}]"))}}].map(([period, at]) =>
                    [calendar.locate(period).start, calendar.locate(period).end, calendar.periodAt(at), calendar.finishBy(at)]);
                })
                """);

            Assert.Equal(
                probes.Select(probe => new[] { Minutes(calendar.StartOf(probe.Period)), Minutes(calendar.EndOf(probe.Period + 1)), calendar.PeriodAt(probe.At), calendar.FinishBy(probe.At) }),
                answers);
        }
    }

    [Fact]
    public async Task The_load_chart_is_overloaded_exactly_where_the_checker_says()
    {
        await using var tab = await site.VisitAsync();
        var (random, outcomes) = (new Random(1), new HashSet<bool>());
        for (var round = 0; round < 100; round++)
        {
            var problem = Problems.Cottage();
            for (var windows = random.Next(3); windows > 0; windows--)
            {
                var start = random.Next(12);
                problem.Resources[0].Windows.Add(new CapacityWindow { Start = start, End = start + random.Next(1, 4), Capacity = random.Next(5), RepeatEvery = 6, Occurrences = random.Next(1, 4) });
            }

            var plan = new Plan { Activities = { problem.Activities.Select(activity => new PlannedActivity { Id = activity.Id, Mode = "crew", Start = random.Next(25) }) } };
            var verdict = Site.Solver.Check(new() { Problem = problem, Plan = plan });

            var firstOverload = await tab.Page.EvaluateExpressionAsync<int>($$"""
                Promise.all([import("/page/common/load.js"), import("/page/common/model.js")]).then(([{ loadsOf }, { Model }]) =>
                  loadsOf(new Model({{Json.Format(problem)}}), {{Json.Format(verdict.Plan)}}, 40)[0].steps.find(step => step.used > step.capacity)?.start ?? -1)
                """);

            Assert.Equal(verdict.Violations.Where(each => each.Kind == ViolationKind.Capacity).Min(each => (int?)each.Period) ?? -1, firstOverload);
            outcomes.Add(firstOverload < 0);
        }

        Assert.Equal(2, outcomes.Count);
    }

    private static long Minutes(DateTime moment) => (long)(moment - DateTime.UnixEpoch).TotalMinutes;

    private static WorkCalendar RandomCalendar(Random random)
    {
        var dates = Enumerable.Range(0, 30).Select(day => $"{Start.AddDays(day):yyyy-MM-dd}").ToArray();
        random.Shuffle(dates);
        return new()
        {
            StartDate = dates[random.Next(12)],
            Unit = (PeriodUnit)random.Next(4),
            Week = { Enumerable.Range(1, 7).Where(_ => random.Next(4) == 0).Select(day => new WorkingDay { Day = (Weekday)day, Shifts = { Shifts() } }) },
            Holidays = { dates[..random.Next(8)] },
            SpecialDays = { dates[8..random.Next(8, 12)].Select(date => new SpecialDay { Date = date, Shifts = { Shifts() } }) },
        };

        Shift[] Shifts() => new Shift[] { new() { Start = "06:30", End = "09:30" }, new() { Start = "22:00", End = "24:00" } }[..random.Next(3)];
    }
}
