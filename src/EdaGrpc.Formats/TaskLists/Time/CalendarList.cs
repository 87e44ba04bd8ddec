using EdaGrpc.Engine.Calendars;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.Formats.TaskLists.Columns;
using EdaGrpc.Formats.TaskLists.Values;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Time;

/// <summary>
/// A list's further calendars: those of its table of calendars, and those that its resources and tasks spell out.
/// </summary>
internal sealed class CalendarList(WorkCalendar own, Import import)
{
    private const int MinutesPerHour = 60;

    private readonly Names<NamedCalendar> _names = new("calendar");

    public WorkCalendar Own => own;

    public List<NamedCalendar> Named { get; } = [];

    /// <summary>The row that gave each of <see cref="Named"/>.</summary>
    public List<Row> Rows { get; } = [];

    /// <summary>Names a fault of days or shifts at the cell that gave them.</summary>
    public static void Check(WorkCalendar calendar, Cell cell)
    {
        var dated = calendar.Clone();
        dated.StartDate = WorkingTime.Day(default);
        if (PeriodCalendar.Validate(dated) is [var fault, ..])
        {
            throw cell.Error(fault.Message);
        }
    }

    /// <summary>The calendar days after which a stretch repeats; null if it repeats in working time.</summary>
    public static int? RepeatDays(Cell every)
    {
        var (count, word) = NumberText.Read(every);
        var unit = TimeUnits.NamedElapsed(word) ?? (TimeUnits.Named(word) == TimeUnit.Week ? TimeUnit.Week : null);
        var days = unit switch { TimeUnit.Week => count * 7, TimeUnit.Day => count, _ => 0 };
        return decimal.IsInteger(days) && days is >= 1 and <= short.MaxValue ? (int)days : null;
    }

    public void Read(IEnumerable<Table> tables)
    {
        var rows = tables.SelectMany(table => table.Rows).ToList();
        rows.ForEach(row => import.Faults.Try(() => ReadRow(row)));
        foreach (var (calendar, row) in Named.Zip(Rows).Where(entry => entry.Second.Has(CalendarColumns.Base)))
        {
            var cell = row[CalendarColumns.Base];
            import.Faults.Try(() => calendar.BaseId = Find(cell));
        }
    }

    /// <summary>The id of a listed calendar; empty for an empty cell, which means the project's.</summary>
    public string Find(Cell cell) => cell.IsEmpty ? ""
        : _names.Find(cell.Text, cell)?.Id ?? throw cell.Error($"{cell.Quoted} is not in the table of calendars.");

    /// <summary>The id of the calendar that a cell names or spells out.</summary>
    public string Of(Cell? cell)
    {
        if (cell is null || (_names.Find(cell.Text, cell) is null && Words.Key(cell.Text) is "standard" or "estandar"))
        {
            return "";
        }

        if (_names.Find(cell.Text, cell) is null && WeekText.IsWeek(cell))
        {
            Add(new NamedCalendar { Id = cell.Text, Week = { Week(cell) } }, cell);
        }
        else if (_names.Find(cell.Text, cell) is null
            && !Rows.Exists(row => row.Table.Layout == CalendarColumns.Layout))
        {
            // Other programs export a calendar's name without its days.
            import.Warnings.Add(
                "There is no table of calendars, so the project's calendar stands in for these", cell.Quoted);
            return "";
        }

        return Find(cell);
    }

    /// <summary>The id of a resource's calendar.</summary>
    /// <param name="row">The resource's row.</param>
    /// <param name="name">Its name.</param>
    /// <param name="daysOff">Dates, runs of dates and days of the week.</param>
    public string OfResource(Row row, string name, List<Cell> daysOff)
    {
        var baseId = Of(row.Given(ResourceColumns.Calendar));
        var week = row.Given(ResourceColumns.WorkingDays);
        if ((week ?? daysOff.FirstOrDefault()) is not { } cause)
        {
            return baseId;
        }

        var id = _names.WithId(name) is null ? name : $"{name} (row {row.Number})";
        var calendar = new NamedCalendar { Id = id, BaseId = baseId, Week = { week is null ? [] : Week(week) } };
        AddDaysOff(calendar, daysOff);
        Add(calendar, cause);
        return id;
    }

    /// <summary>The periods that every calendar can be counted in, the longest first.</summary>
    public IEnumerable<PeriodUnit> FittingUnits()
    {
        var shifts = Named.SelectMany(
            calendar => calendar.Week.Select(day => day.Shifts).Concat(calendar.SpecialDays.Select(day => day.Shifts)))
                .Select(WorkingTime.Minutes).ToList();

        // A period of a day would count a part-timer's morning as a whole day.
        var ownLengths = WorkingTime.DayLengths(own);
        if (shifts.TrueForAll(day => ownLengths.Contains(WorkingTime.Length(day))))
        {
            yield return PeriodUnit.Day;
        }

        var ownShifts = own.Week.Select(day => day.Shifts).Concat(own.SpecialDays.Select(day => day.Shifts))
            .Select(WorkingTime.Minutes);
        var areOnTheHour = Named.Count == 0 || shifts.Concat(ownShifts).SelectMany(day => day)
            .All(shift => shift.Start % MinutesPerHour == 0 && shift.End % MinutesPerHour == 0);
        if (areOnTheHour && WorkingTime.HasWholeHours(own))
        {
            yield return PeriodUnit.Hour;
        }

        yield return PeriodUnit.Minute;
    }

    private void ReadRow(Row row)
    {
        var id = row[CalendarColumns.Id];
        var calendar = new NamedCalendar { Id = id.Text, Name = row[CalendarColumns.Name].Text };
        Add(calendar, id);
        import.Faults.Try(() => calendar.Standalone = row[CalendarColumns.Standalone].YesOrNo());
        import.Faults.Try(() => calendar.Week.AddRange(Week(row[CalendarColumns.WorkingDays])));
        import.Faults.Try(() => AddDaysOff(calendar, [.. ListText.Items(row[CalendarColumns.DaysOff])]));
        var special = WeekText.SpecialDays(row[CalendarColumns.SpecialDays], import);
        Check(new WorkCalendar { SpecialDays = { special } }, row[CalendarColumns.SpecialDays]);
        calendar.SpecialDays.AddRange(special);
    }

    private void Add(NamedCalendar calendar, Cell cell)
    {
        import.Reserve(1);
        if (calendar.Id.Length == 0 || !_names.TryAdd(calendar.Id, calendar.Name, calendar))
        {
            throw cell.Error(
                calendar.Id.Length == 0 ? "The row names no calendar." : $"{cell.Quoted} is listed twice.");
        }

        Named.Add(calendar);
        Rows.Add(cell.Row);
        if (own.StartDate.Length == 0 && Named.Count == 1)
        {
            import.Faults.Add(cell.Error($"{cell.Quoted} needs dates, but {TimeScale.NeedsStartDate}"));
        }
    }

    /// <summary>A day without hours has the project's.</summary>
    private List<WorkingDay> Week(Cell cell)
    {
        var week = WeekText.Week(cell);
        Check(new WorkCalendar { Week = { week } }, cell);
        foreach (var day in week.Where(day => day.Shifts.Count == 0 && own.Week.Count > 0))
        {
            day.Shifts.AddRange((own.Week.FirstOrDefault(usual => usual.Day == day.Day) ?? own.Week[0]).Shifts.Clone());
        }

        return week;
    }

    private void AddDaysOff(NamedCalendar calendar, List<Cell> items)
    {
        foreach (var item in items)
        {
            if (WeekText.TryDays(item.Text) is not { } weekdays)
            {
                calendar.DaysOff.AddRange(Ranges(RangeText.Read(item)));
                continue;
            }

            var inherited = _names.WithId(calendar.BaseId) is { Week.Count: > 0 } basis
                ? basis.Week
                : WorkingTime.Week(own);
            var left = (calendar.Week.Count > 0 ? calendar.Week : inherited).Where(day => !weekdays.Contains(day.Day))
                .ToList();
            calendar.Week.Clear();
            calendar.Week.AddRange(left.Count > 0
                ? left.Select(day => day.Clone())
                : throw item.Error($"{item.Quoted} leaves no working day."));
        }
    }

    private List<DateRange> Ranges(RangeText range)
    {
        var item = range.Item;
        if (!range.IsDaysOff)
        {
            throw item.Error($"{item.Quoted} is not a day or a run of days, such as 2027-04-05..2027-04-16 or Fri.");
        }

        var first = DateText.Read(range.First).Moment;
        var last = DateText.Read(range.Last).Moment;
        var step = range.Every is null ? 0
            : RepeatDays(range.Every) ?? throw item.Error($"{item.Quoted} must repeat in weeks or calendar days.");
        if (last < first || (long)step * range.Times > (DateTime.MaxValue - last).Days)
        {
            throw item.Error(
                last < first ? $"{item.Quoted} ends before it starts." : $"{item.Quoted} runs past the year 9999.");
        }

        import.Reserve(range.Times + 1L);
        return
        [
            .. Enumerable.Range(0, Math.Max(1, range.Times)).Select(repeat => new DateRange
            {
                First = WorkingTime.Day(first.AddDays(repeat * step)),
                Last = last == first ? "" : WorkingTime.Day(last.AddDays(repeat * step)),
            }),
        ];
    }
}
