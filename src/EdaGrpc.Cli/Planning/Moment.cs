using System.Globalization;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Cli.Planning;

/// <summary>A time as the user typed it: a period, a date, or a date with a time of day.</summary>
internal sealed record Moment(string Text, int? Period, DateTime Date, bool IsWholeDay)
{
    public const string Expected = "a period such as 12, or a date such as 2027-03-15 or 2027-03-15T13:00";

    private static readonly string[] Formats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss", "yyyy-MM-dd HH:mm"];

    public static Moment? Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var period) ? new(text, period, default, false)
        : DateTime.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? new(text, null, date, !text.Contains(':'))
        : null;

    /// <summary>The first period that begins at or after it.</summary>
    public int AsStart(Problem problem) => Period ?? CalendarOf(problem).PeriodAt(Date);

    /// <summary>The latest finish that meets it. A date means the end of that day.</summary>
    public int AsFinish(Problem problem) =>
        Period ?? CalendarOf(problem).FinishBy(IsWholeDay && Date < DateTime.MaxValue.Date ? Date.AddDays(1) : Date);

    private PeriodCalendar CalendarOf(Problem problem) =>
        problem.Calendar is null ? throw new CommandException($"{Text} is a date, but the problem has no calendar. Give a period.")
        : PeriodCalendar.Validate(problem.Calendar) is { Count: > 0 } faults ? throw new InvalidRequestException(faults)
        : new PeriodCalendar(problem.Calendar);
}
