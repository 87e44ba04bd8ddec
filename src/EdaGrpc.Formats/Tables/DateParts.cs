using System.Globalization;
using System.Text.RegularExpressions;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Tables;

/// <summary>
/// A date as people and programs spell it, before its order is known: 2027-03-01, 1/3/2027 8:00, Mon 01.03.27,
/// 1 Mar 2027, March 1, 2027.
/// </summary>
internal sealed partial class DateParts
{
    private const int MinLength = 6;
    private const int MaxLength = 60;

    // Two-digit years from here on are of the last century.
    private const int FirstOldYear = 80;

    // How the names begin in English, Spanish, Portuguese, French, German and Italian.
    private static readonly string[][] Months =
    [
        .. new[]
        {
            "jan ene gen", "feb fev", "mar mrz", "apr abr avr", "may mai mag", "jun juin giu", "jul juil lug",
            "aug ago aou", "sep set", "oct out okt ott", "nov", "dec dic dez",
        }.Select(names => names.Split(' ')),
    ];

    private readonly int _first;
    private readonly int _second;
    private readonly int _third;
    private readonly TimeSpan? _time;

    private DateParts(GroupCollection parts)
    {
        NeedsOrder = parts["separator"].Success;
        HasDots = parts["separator"].ValueSpan is ".";
        var month = parts["name"].Success ? MonthNamed(parts["name"].Value) : Number(parts["month"]);
        _first = Number(parts["day"]);
        _second = month;
        _third = Number(parts["year"]);
        HasShortYear = parts["year"].Length == 2;
        Weekday = parts["weekday"].Success ? WeekdayNames.Find(parts["weekday"].Value) : null;
        HasTime = parts["hour"].Success;
        IsMarkedActual = parts["actual"].Success;

        var hour = Number(parts["hour"]);
        var minute = Number(parts["minute"]);
        var isValid = hour <= 24 && minute < 60;
        if (parts["half"].Success)
        {
            hour = (hour % 12) + (parts["half"].ValueSpan is "p" or "P" ? 12 : 0);
        }

        _time = isValid ? new TimeSpan(hour, minute, 0) : null;
    }

    /// <summary>Whether it is three numbers that do not begin with a four-digit year.</summary>
    public bool NeedsOrder { get; }

    public bool HasDots { get; }

    public bool HasShortYear { get; }

    public bool HasTime { get; }

    /// <summary>Primavera puts an A after a date that has happened.</summary>
    public bool IsMarkedActual { get; }

    public Weekday? Weekday { get; }

    /// <summary>Null if the text is not shaped like a date.</summary>
    public static DateParts? Of(string text) =>
        text.Length is >= MinLength and <= MaxLength && Date().Match(text) is { Success: true } match
            ? new DateParts(match.Groups)
            : null;

    /// <summary>
    /// The moment, if the numbers make one in that order. The order matters only with <see cref="NeedsOrder"/>.
    /// </summary>
    public DateTime? In(DateOrder order) => (NeedsOrder ? order : DateOrder.DayMonthYear) switch
    {
        DateOrder.MonthDayYear => Moment(_third, _first, _second),
        DateOrder.YearMonthDay => HasShortYear ? Moment(_first, _second, _third) : null,
        _ => Moment(_third, _second, _first),
    };

    private static int Number(Group part) => part.Success ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int MonthNamed(string name)
    {
        var key = Words.Key(name);
        return 1 + Array.FindIndex(
            Months, names => names.Any(start => key.StartsWith(start, StringComparison.Ordinal)));
    }

    private DateTime? Moment(int year, int month, int day)
    {
        year += !HasShortYear ? 0 : year < FirstOldYear ? 2000 : 1900;
        var isDay = year is >= 1 and <= 9998 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return isDay ? new DateTime(year, month, day) + _time : null;
    }

    [GeneratedRegex(
        """
        ^((?<weekday>\p{L}+)[.,]*\s+)??
        ( (?<year>[0-9]{4})([-/.]\s?|[年년]\s?)(?<month>[0-9]{1,2})([-/.]\s?|[月월]\s?)(?<day>[0-9]{1,2})[日일.]?
        | (?<day>[0-9]{1,2})(?<separator>[-/.])(?<month>[0-9]{1,2})\k<separator>(?<year>[0-9]{4}|[0-9]{2})
        | (?<day>[0-9]{1,2})(st|nd|rd|th|\.)?(\sde\s|[-/\s])(?<name>\p{L}{3,})\.?,?
            (\sde\s|[-/\s])'?(?<year>[0-9]{4}|[0-9]{2})
        | (?<name>\p{L}{3,})\.?[-\s](?<day>[0-9]{1,2})(st|nd|rd|th)?,?[-\s]((?<year>[0-9]{4})|'(?<year>[0-9]{2}))
        | (?<year>[0-9]{4})[-\s](?<name>\p{L}{3,})\.?[-\s](?<day>[0-9]{1,2}) )
        (,?[T\s]+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:[0-9]{2}(\.[0-9]+)?)?
            \s*((?<half>[AaPp])\.?\s?[Mm]\.?|Z|UTC|[-+][0-9]{2}:?[0-9]{2})?)?
        (?<actual>\sA)?\*?$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Date();
}
