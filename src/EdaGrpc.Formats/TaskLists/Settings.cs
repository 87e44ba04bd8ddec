using System.Text.RegularExpressions;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A task list's settings, and the calendar that they describe.</summary>
internal sealed partial class Settings
{
    private const int MaxHolidayRun = 366;
    private static readonly string[] DayNames = ["mon lun", "tue mar", "wed mie", "thu jue", "fri vie", "sat sab", "sun dom"];

    private readonly Dictionary<Column, Cell> _values = [];
    private readonly Import _import;

    public Settings(IEnumerable<Table> tables, Import import)
    {
        _import = import;
        foreach (var row in tables.SelectMany(table => table.Rows).Where(row => !row[SettingColumns.Value].IsEmpty))
        {
            var name = row[SettingColumns.Setting];
            var setting = Array.Find(SettingColumns.Names, known => known.Rank(Words.Key(name.Text)) >= 0)
                ?? throw name.Error($"{name.Quoted} is not a setting. There are: {string.Join(", ", SettingColumns.Names.Select(known => known.Title))}.");
            if (!_values.TryAdd(setting, row[SettingColumns.Value]))
            {
                throw name.Error($"{setting.Title} is set twice.");
            }
        }
    }

    public Cell? this[Column setting] => _values.GetValueOrDefault(setting);

    public TimeUnit? Unit => this[SettingColumns.Unit] is not { } cell ? null
        : TimeUnits.Named(cell.Text) ?? throw cell.Error($"{cell.Quoted} is not a unit. Write day, hour or minute.");

    /// <param name="startDate">The date to start on, if no setting says.</param>
    public WorkCalendar Calendar(DateTime? startDate)
    {
        startDate = this[SettingColumns.StartDate] is { } start ? DateText.Read(start).Moment : startDate;
        var calendar = new WorkCalendar { StartDate = WorkingTime.Day(startDate ?? default) };
        Add(SettingColumns.WorkingDays, item => calendar.Week.AddRange(Weekdays(WithoutShifts(item)).Select(day => new WorkingDay { Day = day, Shifts = { Shifts(item) } })));
        Add(SettingColumns.Holidays, item => calendar.Holidays.AddRange(Dates(item)));
        Add(SettingColumns.SpecialDays, item => calendar.SpecialDays.AddRange(Dates(WithoutShifts(item)).Select(date => new SpecialDay { Date = date, Shifts = { Shifts(item) } })));
        if (startDate is null)
        {
            calendar.StartDate = "";
            _import.Warnings.AddIf(calendar.Week.Count + calendar.Holidays.Count + calendar.SpecialDays.Count > 0, "Plans will have no dates: the calendar lacks the setting Start date.");
        }

        return calendar;

        void Add(Column setting, Action<Cell> addItem)
        {
            if (this[setting] is { } cell)
            {
                ListText.Items(cell).ToList().ForEach(addItem);
                if (PeriodCalendar.Validate(calendar) is [var fault, ..])
                {
                    throw cell.Error(fault.Message);
                }
            }
        }
    }

    private static Cell WithoutShifts(Cell item) => item.Part(ShiftText().Replace(item.Text, ""));

    private static IEnumerable<Shift> Shifts(Cell item) =>
        ShiftText().Matches(item.Text).Select(shift => new Shift { Start = shift.Groups[1].Value.PadLeft(5, '0'), End = shift.Groups[2].Value.PadLeft(5, '0') });

    private static IEnumerable<Weekday> Weekdays(Cell item)
    {
        int[] ends = [.. item.Text.Split(["-", "–", "..", " to ", " a "], StringSplitOptions.None).Select(Words.Key)
            .Select(key => Array.FindIndex(DayNames, names => key.Length >= 3 && key.All(char.IsLetter) && names.Contains(key[..3], StringComparison.Ordinal)))];
        return ends.Length > 2 || ends.Contains(-1)
            ? throw item.Error($"{item.Quoted} is not a day or a run of days, such as Sat or Mon-Fri 09:00-17:00.")
            : Enumerable.Range(ends[0], ((ends[^1] - ends[0] + 7) % 7) + 1).Select(day => (Weekday)((day % 7) + 1));
    }

    private IEnumerable<string> Dates(Cell item)
    {
        var (first, last) = RangeText.Split(item);
        var from = DateText.Read(first).Moment.Date;
        var days = (DateText.Read(last).Moment.Date - from).Days + 1;
        _import.Reserve(days is >= 1 and <= MaxHolidayRun ? days : throw item.Error($"{item.Quoted} must run forwards, for a year at most."));
        return Enumerable.Range(0, days).Select(day => WorkingTime.Day(from.AddDays(day)));
    }

    [GeneratedRegex(@"([0-9]{1,2}:[0-9]{2}) ?[-–] ?([0-9]{1,2}:[0-9]{2})")]
    private static partial Regex ShiftText();
}
