using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;
using Hours = (int Start, int End)[];

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Reads the calendars: their weeks, their work weeks and their exceptions.</summary>
internal static class CalendarReader
{
    public static CalendarTable Read(FileRecord project, Import import) => new(
        project.All("Calendars", "Calendar"),
        ("UID", "BaseCalendarUID"),
        (record, calendar) => Fill(record, calendar, import),
        import);

    private static void Fill(FileRecord record, FileCalendar calendar, Import import)
    {
        calendar.Name = record.Text("Name");
        Carried.Keep(calendar, record, "UID", "GUID");
        var days = record.All("WeekDays", "WeekDay").ToList();
        foreach (var day in days.Where(day => day.Integer("DayType") is >= 1 and <= 7))
        {
            calendar.Week[day.Integer("DayType")!.Value - 1] = HoursOf(day, import);
        }

        foreach (var week in record.All("WorkWeeks", "WorkWeek"))
        {
            var (from, to) = Recurrence.Span(week);
            foreach (var day in week.All("WeekDays", "WeekDay").Concat(week.All("WeekDay"))
                .Where(day => day.Has("DayWorking")))
            {
                // A work week changes the usual week, and the base's holidays still hold.
                var weekday = day.Integer("DayType") - 1;
                var hours = HoursOf(day, import);
                Set(week, hours, FileCalendar.Days(from, to).Where(date => (int)date.DayOfWeek == weekday
                    && !hours.SequenceEqual(calendar.On(date))
                    && (calendar.On(date).Length > 0 || calendar.Week[weekday.Value].Length == 0)));
            }
        }

        // Files before Project 2007 list exceptions as weekdays of type 0, and later ones have both forms. Single dates
        // outrank recurring ones.
        var exceptions = record.All("Exceptions", "Exception").OrderBy(each => each.Integer("Type") is null or 1)
            .ToList();
        foreach (var exception in exceptions.Count > 0 ? exceptions : days.Where(day => day.Integer("DayType") == 0))
        {
            var dates = Set(exception, HoursOf(exception, import), Recurrence.Dates(exception));
            if (dates is [var first, ..] && exception.Has("Name"))
            {
                calendar.Annotations[Notes.DayName + WorkingTime.Day(first)] = exception.Text("Name");
            }
        }

        List<DateTime> Set(FileRecord source, Hours hours, IEnumerable<DateTime> dates)
        {
            var (from, to) = Recurrence.Span(source);
            import.Reserve(1 + (Math.Max(0, (to - from).Days) / FileCalendar.DaysPerPart));
            List<DateTime> all = [.. dates];
            import.Reserve(all.Count * (1 + hours.Length));
            all.ForEach(date => calendar.Exceptions[date] = hours);
            return all;
        }
    }

    private static Hours HoursOf(FileRecord day, Import import)
    {
        if (!day.Flag("DayWorking"))
        {
            return [];
        }

        var times = day.All("WorkingTimes", "WorkingTime").Where(time => time.Time("FromTime") is not null)
            .Select(time => (time.Time("FromTime")!.Value, time.Time("ToTime") ?? 0));
        return FileCalendar.Shifts(times, import, day.Line) is { Length: > 0 } shifts
            ? shifts
            : WorkingTime.UsualShifts;
    }
}
