using System.Text.RegularExpressions;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>
/// Days and their hours: <c>Mon-Thu 08:00-12:00 13:00-17:00, Fri 08:00-14:00</c> or <c>2027-03-06 09:00-13:00</c>.
/// </summary>
internal static partial class WeekText
{
    private const int MaxRunOfDays = 366;

    public static bool IsWeek(Cell cell) =>
        ListText.Items(cell).All(item => TryDays(WithoutShifts(item).Text) is not null);

    public static List<WorkingDay> Week(Cell cell) =>
    [
        .. from item in ListText.Items(cell)
           from day in TryDays(WithoutShifts(item).Text) ?? throw item.Error(
               $"{item.Quoted} is not a day or a run of days, such as Sat or Mon-Fri 09:00-17:00.")
           select new WorkingDay { Day = day, Shifts = { Shifts(item) } },
    ];

    /// <summary>
    /// The days of "Fri", "every Friday", "Mon-Wed", "Mon/Wed/Fri" or "weekends"; null for other text.
    /// </summary>
    public static List<Weekday>? TryDays(string text)
    {
        text = Words.Key(text) switch
        {
            "weekdays" or "laborables" => "Mon-Fri",
            "weekend" or "weekends" or "findesemana" or "finesdesemana" => "Sat-Sun",
            "everyday" or "daily" or "all" or "todos" or "todoslosdias" => "Mon-Sun",
            _ => RunMark().Replace(text, "-"),
        };
        List<Weekday> days = [];
        foreach (var run in text.Split([' ', '/', '+', '&'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (Words.Key(run) is "every" or "and" or "y" or "los" or "cada" or "de")
            {
                continue;
            }

            var ends = run.Split('-').Select(WeekdayNames.Find).ToList();
            if (ends.Count > 2 || ends.Contains(null))
            {
                return null;
            }

            var first = (int)ends[0]! - 1;
            var length = (((int)ends[^1]! - 1 - first + 7) % 7) + 1;
            days.AddRange(Enumerable.Range(first, length).Select(day => (Weekday)((day % 7) + 1)));
        }

        return days.Count > 0 ? days : null;
    }

    public static List<SpecialDay> SpecialDays(Cell cell, Import import) =>
    [
        .. from item in ListText.Items(cell)
           from date in Dates(WithoutShifts(item), import)
           select new SpecialDay { Date = date, Shifts = { Shifts(item) } },
    ];

    /// <summary>Each day of a date, or of a run of dates.</summary>
    public static IEnumerable<string> Dates(Cell item, Import import)
    {
        var (first, last) = RangeText.Split(item);
        var from = DateText.Read(first).Moment.Date;
        var days = (DateText.Read(last).Moment.Date - from).Days + 1;
        if (days is < 1 or > MaxRunOfDays)
        {
            throw item.Error($"{item.Quoted} must run forwards, for a year at most.");
        }

        import.Reserve(days);
        return Enumerable.Range(0, days).Select(day => WorkingTime.Day(from.AddDays(day)));
    }

    public static string Write(IEnumerable<WorkingDay> week) =>
        ListText.Join(week.Select(day => WithHours(day.Day.ToString()[..3], day.Shifts)));

    public static string Write(IEnumerable<SpecialDay> days) =>
        ListText.Join(days.Select(day => WithHours(day.Date, day.Shifts)));

    private static string WithHours(string day, IEnumerable<Shift> shifts) =>
        string.Join(' ', shifts.Select(shift => $"{shift.Start}-{shift.End}").Prepend(day));

    private static Cell WithoutShifts(Cell item) => item.Part(ShiftText().Replace(item.Text, ""));

    private static IEnumerable<Shift> Shifts(Cell item) => ShiftText().Matches(item.Text).Select(shift =>
        new Shift { Start = shift.Groups[1].Value.PadLeft(5, '0'), End = shift.Groups[2].Value.PadLeft(5, '0') });

    [GeneratedRegex(@"([0-9]{1,2}:[0-9]{2}) ?[-–] ?([0-9]{1,2}:[0-9]{2})")]
    private static partial Regex ShiftText();

    [GeneratedRegex(@" ?(-|–|\.\.) ?| (to|a) ")]
    private static partial Regex RunMark();
}
