using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Calendars;

internal static class CalendarValidator
{
    private const string Root = "problem.calendar";

    public static IEnumerable<Fault> Faults(WorkCalendar calendar)
    {
        if (CalendarText.Day(calendar.StartDate) is null)
        {
            yield return NotADate($"{Root}.start_date", calendar.StartDate);
        }

        if (!Enum.IsDefined(calendar.Unit))
        {
            yield return new($"{Root}.unit", $"{(int)calendar.Unit} is not a period unit.");
        }

        foreach (var fault in WeekFaults(calendar).Concat(DateFaults(calendar)))
        {
            yield return fault;
        }
    }

    private static IEnumerable<Fault> WeekFaults(WorkCalendar calendar)
    {
        HashSet<Weekday> listed = [];
        foreach (var (i, day) in calendar.Week.Index())
        {
            if (day.Day is < Weekday.Monday or > Weekday.Sunday)
            {
                yield return new($"{Root}.week[{i}].day", "A day of the week is required.");
            }
            else if (!listed.Add(day.Day))
            {
                yield return new($"{Root}.week[{i}].day", $"{day.Day} is listed twice.");
            }

            foreach (var fault in ShiftFaults($"{Root}.week[{i}]", day.Shifts, calendar.Unit))
            {
                yield return fault;
            }
        }
    }

    private static IEnumerable<Fault> DateFaults(WorkCalendar calendar)
    {
        foreach (var (i, date) in calendar.Holidays.Index().Where(holiday => CalendarText.Day(holiday.Item) is null))
        {
            yield return NotADate($"{Root}.holidays[{i}]", date);
        }

        HashSet<string> holidays = [.. calendar.Holidays], listed = [];
        foreach (var (i, day) in calendar.SpecialDays.Index())
        {
            var field = $"{Root}.special_days[{i}]";
            if (CalendarText.Day(day.Date) is null)
            {
                yield return NotADate($"{field}.date", day.Date);
            }
            else if (holidays.Contains(day.Date))
            {
                yield return new($"{field}.date", $"{day.Date} is both a holiday and a special day.");
            }
            else if (!listed.Add(day.Date))
            {
                yield return new($"{field}.date", $"{day.Date} is listed twice.");
            }

            foreach (var fault in ShiftFaults(field, day.Shifts, calendar.Unit))
            {
                yield return fault;
            }
        }
    }

    private static IEnumerable<Fault> ShiftFaults(string dayField, IEnumerable<Shift> shifts, PeriodUnit unit)
    {
        var previousEnd = 0;
        foreach (var (i, shift) in shifts.Index())
        {
            var field = $"{dayField}.shifts[{i}]";
            var (start, end) = (CalendarText.Minute(shift.Start), CalendarText.Minute(shift.End));
            if (start is null)
            {
                yield return NotATime($"{field}.start", shift.Start);
            }
            else if (start < previousEnd)
            {
                yield return new($"{field}.start", $"The shift starts at {shift.Start}, before the one before it has ended.");
            }

            if (end is null)
            {
                yield return NotATime($"{field}.end", shift.End);
            }
            else if (end <= start)
            {
                yield return new($"{field}.end", $"The shift must end after {shift.Start}. Split a night shift at 24:00.");
            }
            else if (unit == PeriodUnit.Hour && (end - start) % 60 > 0)
            {
                yield return new(field, $"With periods of an hour, {shift.Start}-{shift.End} must last whole hours.");
            }

            previousEnd = end ?? previousEnd;
        }
    }

    private static Fault NotADate(string field, string text) => new(field, $"'{text}' is not a date of the form YYYY-MM-DD.");

    private static Fault NotATime(string field, string text) => new(field, $"'{text}' is not a time of the form HH:MM.");
}
