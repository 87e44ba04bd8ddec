using System.Globalization;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>
/// A generated site in hours, of any size. Each calendar has its own days, hours and leave, and two crews. An activity
/// lasts up to five days and takes one crew; a quarter also take the crane. One link in twenty has an elapsed lag.
/// </summary>
internal static class ShiftProblem
{
    private const int LinkReach = 200, ActivitiesPerSummary = 25;

    private static readonly DateOnly Start = new(2027, 3, 1);

    public static Problem Generate(int activities, int calendars, int seed)
    {
        var random = new SeededRandom(seed);
        var problem = new Problem
        {
            Name = $"Generated, {activities} activities, {calendars} calendars, seed {seed}",
            Calendar = new() { StartDate = Day(0), Unit = PeriodUnit.Hour, Holidays = { Enumerable.Range(1, 60).Select(month => Day(30 * month)) } },
            Calendars = { Enumerable.Range(0, calendars).Select(index => Calendar($"calendar-{index}", random)) },
            Resources = { new Resource { Id = "crane", Capacity = 20, PricePerUnitPeriod = 90 } },
        };
        problem.Resources.Add(Enumerable.Range(0, 2 * calendars).Select(index =>
            new Resource { Id = $"crew-{index}", Capacity = 1 + random.Next(2), CalendarId = $"calendar-{index / 2}", PricePerUnitPeriod = 30 + random.Next(40) }));
        for (var index = 0; index < activities; index++)
        {
            var mode = new Mode { Duration = 1 + random.Next(40), Demands = { new Demand { ResourceId = $"crew-{random.Next(2 * calendars)}", Amount = 1 } } };
            mode.Demands.Add(random.Next(4) == 0 ? [new Demand { ResourceId = "crane", Amount = 1 }] : []);
            problem.Summaries.Add(index % ActivitiesPerSummary == 0 ? [new SummaryActivity { Id = $"summary-{index}" }] : []);
            problem.Activities.Add(new Activity { Id = $"{index}", ParentId = problem.Summaries[^1].Id, Modes = { mode } });
            foreach (var other in Enumerable.Range(0, 1 + random.Next(2)).Select(_ => index - 1 - random.Next(LinkReach)).Where(other => other >= 0).Distinct())
            {
                var cures = random.Next(20) == 0;
                problem.Links.Add(new Link { Predecessor = $"{other}", Successor = $"{index}", Elapsed = cures, Lag = cures ? 48 : 0 });
            }
        }

        return problem;
    }

    private static NamedCalendar Calendar(string id, SeededRandom random)
    {
        var first = 6 + random.Next(5);
        Shift[] shifts = [Hours(first, first + 4), Hours(first + 5, first + 9)];
        var days = Enumerable.Range(1, 7).Where(day => day == 3 || random.Next(10) < (day <= 5 ? 9 : 2));
        var leave = Enumerable.Range(0, 10).Select(half => (180 * half) + random.Next(170));
        return new NamedCalendar
        {
            Id = id,
            Week = { days.Select(day => new WorkingDay { Day = (Weekday)day, Shifts = { shifts } }) },
            DaysOff = { leave.Select(day => new DateRange { First = Day(day), Last = Day(day + 9) }) },
        };
    }

    private static Shift Hours(int from, int to) => new() { Start = $"{from:00}:00", End = $"{to:00}:00" };

    private static string Day(int offset) => Start.AddDays(offset).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
