using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>A calendar of the file, with what it inherits from its base calendars.</summary>
internal sealed class FileCalendar
{
    // Project itself allows five.
    private const int MaxShifts = 24;

    // Laying out a day of an exception is far cheaper than making an activity.
    public const int DaysPerPart = 8;

    private readonly (int Start, int End)[][] _week = [[], .. Enumerable.Repeat(WorkingTime.UsualShifts, 5), []];

    /// <summary>The standard week.</summary>
    public FileCalendar()
    {
    }

    public FileCalendar(FileCalendar inherited, XmlRecord record, Import import)
    {
        import.Reserve(inherited.Exceptions.Count / DaysPerPart);
        (_week, Exceptions) = ([.. inherited._week], new(inherited.Exceptions));
        Apply(record, import);
    }

    /// <summary>The dates that differ from the usual week.</summary>
    public Dictionary<DateTime, (int Start, int End)[]> Exceptions { get; } = [];

    public (int Start, int End)[] On(DateTime date) => Exceptions.GetValueOrDefault(date) ?? _week[(int)date.DayOfWeek];

    public bool HasWeekOf(FileCalendar other) => _week.Zip(other._week).All(days => days.First.SequenceEqual(days.Second));

    public bool IsSameAs(FileCalendar other) => HasWeekOf(other) && Exceptions.Keys.Concat(other.Exceptions.Keys).All(date => On(date).SequenceEqual(other.On(date)));

    /// <summary>The minutes of a usual week that this calendar works and the other does not.</summary>
    public int WeeklyMinutesOutside(FileCalendar other) => _week.Zip(other._week).Sum(days => WorkingTime.Length(Minus(days.First, days.Second)));

    public int WeeklyMinutes() => _week.Sum(WorkingTime.Length);

    public static IEnumerable<(int Start, int End)> Minus((int Start, int End)[] shifts, (int Start, int End)[] others)
    {
        foreach (var (start, end) in shifts)
        {
            var from = start;
            foreach (var other in others.Where(other => other.End > start && other.Start < end).Append((Start: end, End: end)))
            {
                if (other.Start > from)
                {
                    yield return (from, other.Start);
                }

                from = other.End;
            }
        }
    }

    /// <summary>In periods of a minute.</summary>
    public WorkCalendar ToWorkCalendar(DateTime start)
    {
        var calendar = new WorkCalendar { StartDate = WorkingTime.Day(start), Unit = PeriodUnit.Minute };
        calendar.Week.AddRange(
            from day in Enumerable.Range(1, 7)
            where _week[day % 7].Length > 0
            select new WorkingDay { Day = (Weekday)day, Shifts = { Shifts(_week[day % 7]) } });
        foreach (var (date, shifts) in Exceptions.Where(day => day.Key >= start.Date && !day.Value.SequenceEqual(_week[(int)day.Key.DayOfWeek])).OrderBy(day => day.Key))
        {
            if (shifts.Length == 0)
            {
                calendar.Holidays.Add(WorkingTime.Day(date));
            }
            else
            {
                calendar.SpecialDays.Add(new SpecialDay { Date = WorkingTime.Day(date), Shifts = { Shifts(shifts) } });
            }
        }

        return calendar;
    }

    private static IEnumerable<Shift> Shifts((int Start, int End)[] shifts) => shifts.SequenceEqual(WorkingTime.UsualShifts)
        ? []
        : shifts.Select(shift => new Shift { Start = WorkingTime.Clock(shift.Start), End = WorkingTime.Clock(shift.End) });

    private static (int Start, int End)[] ShiftsOf(XmlRecord day)
    {
        if (!day.Flag("DayWorking"))
        {
            return [];
        }

        List<(int Start, int End)> shifts = [];
        foreach (var record in day.All("WorkingTimes", "WorkingTime").Where(record => record.Time("FromTime") is not null).OrderBy(record => record.Time("FromTime")))
        {
            var (start, end) = (record.Time("FromTime")!.Value, record.Time("ToTime") is > 0 and var time ? time : WorkingTime.MinutesPerDay);
            shifts.Add(end > start && start >= shifts.LastOrDefault().End
                ? (start, end)
                : throw record.Error($"The working time {WorkingTime.Clock(start)}-{WorkingTime.Clock(end)} runs backwards or overlaps another."));
        }

        return shifts.Count > MaxShifts ? throw day.Error($"A day has more than {MaxShifts} working times.")
            : shifts.Count > 0 ? [.. shifts] : WorkingTime.UsualShifts;
    }

    private void Apply(XmlRecord calendar, Import import)
    {
        foreach (var day in calendar.All("WeekDays", "WeekDay").Where(day => day.Integer("DayType") is >= 1 and <= 7))
        {
            _week[day.Integer("DayType")!.Value - 1] = ShiftsOf(day);
        }

        foreach (var week in calendar.All("WorkWeeks", "WorkWeek"))
        {
            var (from, to) = Recurrence.Span(week);
            foreach (var day in week.All("WeekDays", "WeekDay").Concat(week.All("WeekDay")).Where(day => day.Text("DayWorking").Length > 0))
            {
                var weekday = day.Integer("DayType") - 1;
                Set(week, Recurrence.Days(from, to).Where(date => (int)date.DayOfWeek == weekday), ShiftsOf(day));
            }
        }

        // Files before Project 2007 list exceptions as weekdays of type 0. Later ones have both forms. Single dates outrank recurring ones.
        var exceptions = calendar.All("Exceptions", "Exception").OrderBy(exception => exception.Integer("Type") is null or 1).ToList();
        foreach (var exception in exceptions.Count > 0 ? exceptions : calendar.All("WeekDays", "WeekDay").Where(day => day.Integer("DayType") == 0))
        {
            Set(exception, Recurrence.Dates(exception), ShiftsOf(exception));
        }

        void Set(XmlRecord record, IEnumerable<DateTime> dates, (int Start, int End)[] shifts)
        {
            var (from, to) = Recurrence.Span(record);
            import.Reserve(1 + (Math.Max(0, (to - from).Days) / DaysPerPart));
            var known = Exceptions.Count;
            foreach (var date in dates)
            {
                Exceptions[date] = shifts;
            }

            import.Reserve(Exceptions.Count - known);
        }
    }
}
