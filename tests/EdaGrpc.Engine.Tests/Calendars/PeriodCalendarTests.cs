using System.Globalization;
using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Engine.Tests.Calendars;

public class PeriodCalendarTests
{
    private static readonly DateTime Monday = new(2027, 3, 1);

    [Theory]
    [InlineData(PeriodUnit.Unspecified, 0, 6, "2027-03-01T08:00:00", "2027-03-09T17:00:00")]
    [InlineData(PeriodUnit.Day, 4, 4, "2027-03-05T17:00:00", "2027-03-05T17:00:00")]
    [InlineData(PeriodUnit.Day, 0, 0, "2027-03-01T08:00:00", "2027-03-01T08:00:00")]
    [InlineData(PeriodUnit.Hour, 4, 9, "2027-03-01T13:00:00", "2027-03-03T09:00:00")]
    [InlineData(PeriodUnit.Minute, 239, 240, "2027-03-01T11:59:00", "2027-03-01T12:00:00")]
    [InlineData(PeriodUnit.Day, 1, 500_000_000, "2027-03-03T08:00:00", "")]
    public void Work_skips_lunch_weekends_and_holidays(PeriodUnit unit, int start, int finish, string startDate, string finishDate)
    {
        var calendar = new PeriodCalendar(new WorkCalendar { StartDate = "2027-02-27", Unit = unit, Holidays = { "2027-03-02", "2027-03-02", "2027-03-06" } });

        Assert.Equal((startDate, finishDate), calendar.Dates(start, finish));
    }

    [Fact]
    public void Any_calendar_agrees_with_a_walk_through_its_days()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var source = RandomCalendar(random);
            var periods = Walk(source).Take(120).ToList();
            var calendar = new PeriodCalendar(source);

            Assert.Empty(PeriodCalendar.Validate(source));
            Assert.Equal(periods, Enumerable.Range(0, periods.Count).Select(period => (calendar.StartOf(period), calendar.EndOf(period + 1))));
            for (var probe = 0; probe < 50; probe++)
            {
                var moment = Monday.AddMinutes(30 * random.Next(-100, (int)(periods[^1].Start - Monday).TotalMinutes / 30));
                Assert.Equal(periods.Count(period => period.Start < moment), calendar.PeriodAt(moment));
                Assert.Equal(periods.Count(period => period.End <= moment), calendar.FinishBy(moment));
            }
        }
    }

    [Fact]
    public void Every_fault_is_reported_by_its_field()
    {
        var calendar = new WorkCalendar
        {
            StartDate = "1/3/2027",
            Unit = PeriodUnit.Hour,
            Week =
            {
                new WorkingDay { Shifts = { new Shift { Start = "8am", End = "25:00" } } },
                new WorkingDay { Day = Weekday.Monday, Shifts = { new Shift { Start = "08:00", End = "12:30" }, new Shift { Start = "12:00", End = "11:00" } } },
                new WorkingDay { Day = Weekday.Monday },
            },
            Holidays = { "2027-02-30", "2027-03-02" },
            SpecialDays = { new SpecialDay { Date = "2027-03-02" }, new SpecialDay { Date = "2027-03-03" }, new SpecialDay { Date = "2027-03-03" } },
        };

        Assert.Equal(
            [
                "start_date", "week[0].day", "week[0].shifts[0].start", "week[0].shifts[0].end", "week[1].shifts[0]", "week[1].shifts[1].start",
                "week[1].shifts[1].end", "week[2].day", "holidays[0]", "special_days[0].date", "special_days[2].date",
            ],
            PeriodCalendar.Validate(calendar).Select(fault => fault.Field.Replace("problem.calendar.", "")));
    }

    private static string Text(DateTime day) => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static WorkCalendar RandomCalendar(Random random)
    {
        var unusual = Enumerable.Range(-5, 40).Select(day => Text(Monday.AddDays(day))).ToLookup(_ => random.Next(4));
        return new WorkCalendar
        {
            StartDate = Text(Monday.AddDays(random.Next(7))),
            Unit = (PeriodUnit)random.Next(1, 4),
            Week = { Enumerable.Range(1, 7).OrderBy(_ => random.Next()).Take(random.Next(1, 8)).Select(day => new WorkingDay { Day = (Weekday)day, Shifts = { Shifts() } }) },
            Holidays = { unusual[0] },
            SpecialDays = { unusual[1].Reverse().Select(date => new SpecialDay { Date = date, Shifts = { Shifts() } }) },
        };

        IEnumerable<Shift> Shifts() => Enumerable.Range(0, 25).OrderBy(_ => random.Next()).Take(2 * random.Next(1, 4)).Order().Chunk(2)
            .Select(hours => new Shift { Start = $"{hours[0]:00}:00", End = $"{hours[1]:00}:00" });
    }

    private static IEnumerable<(DateTime Start, DateTime End)> Walk(WorkCalendar calendar)
    {
        for (var day = DateTime.Parse(calendar.StartDate, CultureInfo.InvariantCulture); ; day = day.AddDays(1))
        {
            var shifts = calendar.SpecialDays.FirstOrDefault(special => special.Date == Text(day))?.Shifts
                ?? calendar.Week.FirstOrDefault(usual => (int)usual.Day % 7 == (int)day.DayOfWeek && !calendar.Holidays.Contains(Text(day)))?.Shifts ?? [];
            var spans = shifts.Select(shift => (Start: At(shift.Start), End: At(shift.End))).ToList();
            foreach (var (start, end) in calendar.Unit == PeriodUnit.Day && spans.Count > 0 ? [(spans[0].Start, spans[^1].End)] : spans)
            {
                var step = calendar.Unit switch { PeriodUnit.Hour => TimeSpan.FromHours(1), PeriodUnit.Minute => TimeSpan.FromMinutes(1), _ => end - start };
                for (var moment = start; moment < end; moment += step)
                {
                    yield return (moment, moment + step);
                }
            }

            DateTime At(string time) => day.AddHours(int.Parse(time.AsSpan(0, 2), CultureInfo.InvariantCulture));
        }
    }
}
