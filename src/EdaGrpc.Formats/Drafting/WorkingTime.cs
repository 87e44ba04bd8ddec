using System.Globalization;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting;

/// <summary>A <see cref="WorkCalendar"/>'s defaults and spellings. Times of day are minutes from midnight.</summary>
internal static class WorkingTime
{
    public const int MinutesPerDay = 24 * 60;

    public static readonly (int Start, int End)[] UsualShifts = [(8 * 60, 12 * 60), (13 * 60, 17 * 60)];

    public static IReadOnlyList<WorkingDay> Week(WorkCalendar? calendar) =>
        calendar is { Week.Count: > 0 }
            ? calendar.Week
            : [.. Enumerable.Range(1, 5).Select(day => new WorkingDay { Day = (Weekday)day })];

    /// <summary>Of a validated calendar.</summary>
    public static (int Start, int End)[] Minutes(IReadOnlyList<Shift> shifts) =>
        shifts.Count == 0 ? UsualShifts : [.. shifts.Select(shift => (Minute(shift.Start), Minute(shift.End)))];

    public static int Length(IEnumerable<(int Start, int End)> shifts) => shifts.Sum(shift => shift.End - shift.Start);

    /// <summary>The commonest length of a working day.</summary>
    public static int DayLength(WorkCalendar? calendar) =>
        Week(calendar).CountBy(day => Length(Minutes(day.Shifts))).MaxBy(length => length.Value).Key;

    /// <summary>The lengths that working days have.</summary>
    public static HashSet<int> DayLengths(WorkCalendar calendar) => [.. AllShifts(calendar).Select(Length)];

    public static bool HasWholeHours(WorkCalendar calendar) =>
        AllShifts(calendar).All(day => day.All(shift => (shift.End - shift.Start) % 60 == 0));

    public static int PeriodLength(PeriodUnit unit, int dayLength) =>
        unit switch { PeriodUnit.Minute => 1, PeriodUnit.Hour => 60, _ => dayLength };

    public static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";

    public static string Day(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static DateTime Date(string validated) => DateTime.Parse(validated, CultureInfo.InvariantCulture);

    private static IEnumerable<(int Start, int End)[]> AllShifts(WorkCalendar calendar) =>
        Week(calendar).Select(day => day.Shifts).Concat(calendar.SpecialDays.Select(day => day.Shifts)).Select(Minutes);

    private static int Minute(string time) =>
        (int.Parse(time.AsSpan(0, 2), CultureInfo.InvariantCulture) * 60)
            + int.Parse(time.AsSpan(3), CultureInfo.InvariantCulture);
}
