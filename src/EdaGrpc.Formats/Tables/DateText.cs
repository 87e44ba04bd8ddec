using System.Globalization;
using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>Reads dates as spreadsheets save them: 2027-03-01, 1/3/2027 8:00, Mon 01.03.27, 1 Mar 2027, March 1, 2027.</summary>
internal static partial class DateText
{
    private const int MaxLength = 60;

    private static readonly string[] Months =
        ["jan ene", "feb", "mar", "apr abr", "may", "jun", "jul", "aug ago", "sep set", "oct", "nov", "dec dic"];

    public static string Write(DateTime moment, bool omitMidnight = false) =>
        moment.ToString(omitMidnight && moment is { Hour: 0, Minute: 0 } ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static bool IsDate(Cell cell) => Parse(cell.Text).Success;

    /// <summary>The moment, and whether a time of day was given.</summary>
    public static (DateTime Moment, bool HasTime) Read(Cell cell)
    {
        var date = Parse(cell.Text);
        var (day, month, year) = (Number(date, "day"), Number(date, "month"), Number(date, "year"));
        if (date.Groups["name"].Success)
        {
            month = 1 + Array.FindIndex(Months, names => names.Contains(date.Groups["name"].Value, StringComparison.OrdinalIgnoreCase));
        }
        else if (date.Groups["either"].Success && day != month && !(OrderShownBy(date) ?? cell.Row.Table.Sheet.DayComesFirst
            ?? throw cell.Error($"{cell.Quoted} could have the day or the month first. Write it as year-month-day.")))
        {
            (day, month) = (month, day);
        }

        var half = date.Groups["half"].Value.ToUpperInvariant();
        var hour = half.Length == 0 ? Number(date, "hour") : (Number(date, "hour") % 12) + (half == "P" ? 12 : 0);
        year += date.Groups["year"].Length == 2 ? 2000 : 0;
        return year is < 1 or > 9998 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || hour > 24 || Number(date, "minute") > 59
            ? throw cell.Error($"{cell.Quoted} is not a date. Write it as year-month-day, such as 2027-03-01.")
            : (new DateTime(year, month, day).AddHours(hour).AddMinutes(Number(date, "minute")), date.Groups["hour"].Success);
    }

    /// <summary>What the sheet's own dates show. Failing that, locales that separate with semicolons put the day first.</summary>
    public static bool? DayComesFirst(IEnumerable<SheetRow> rows, char? separator) =>
        rows.SelectMany(row => row.Cells).SelectMany(cell => cell.Text.Split([",", ";", ".."], StringSplitOptions.TrimEntries))
            .Select(Parse).Where(date => date.Groups["either"].Success).Select(OrderShownBy).OfType<bool>().Distinct().ToList() switch
        {
            [var only] => only,
            [] when separator == ';' => true,
            _ => null,
        };

    private static Match Parse(string text) => text.Length <= MaxLength ? Date().Match(text) : Match.Empty;

    private static bool? OrderShownBy(Match date) =>
        Number(date, "month") > 12 ? false : Number(date, "day") > 12 || date.Groups["either"].Value == "." ? true : null;

    private static int Number(Match date, string part) =>
        date.Groups[part].Success ? int.Parse(date.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^(\p{L}+[.,]?\s+)??
        ( (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})
        | (?<day>[0-9]{1,2})(?<either>[-/.])(?<month>[0-9]{1,2})\k<either>(?<year>[0-9]{4}|[0-9]{2})
        | (?<day>[0-9]{1,2})(\sde\s|[-/\s])(?<name>\p{L}{3})\p{L}*\.?(\sde\s|[-/\s])(?<year>[0-9]{4}|[0-9]{2})
        | (?<name>\p{L}{3})\p{L}*\.?\s(?<day>[0-9]{1,2}),?\s(?<year>[0-9]{4}) )
        ([T\s]+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:[0-9]{2}(\.0+)?)?\s*((?<half>[AaPp])\.?\s?[Mm]\.?)?)?$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Date();
}
