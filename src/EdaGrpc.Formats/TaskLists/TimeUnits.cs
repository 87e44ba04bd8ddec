using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A unit of working time.</summary>
internal enum TimeUnit
{
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

/// <summary>The English and Spanish words for units of time.</summary>
internal static partial class TimeUnits
{
    public static TimeUnit? Named(string word) => Words.Key(word) switch
    {
        "min" or "mins" or "minute" or "minutes" or "minuto" or "minutos" => TimeUnit.Minute,
        "h" or "hr" or "hrs" or "hour" or "hours" or "hourly" or "hora" or "horas" or "horaria" => TimeUnit.Hour,
        "d" or "dy" or "dys" or "day" or "days" or "daily" or "workday" or "workdays" or "workingday" or "workingdays" or "dia" or "dias" or "diaria" => TimeUnit.Day,
        "w" or "wk" or "wks" or "week" or "weeks" or "s" or "sem" or "sems" or "semana" or "semanas" => TimeUnit.Week,
        "mo" or "mon" or "mons" or "month" or "months" or "mes" or "meses" => TimeUnit.Month,
        _ => null,
    };

    /// <summary>The unit in a heading such as "Duration (hours)" or "Daily rate". The plural in "Day(s)" is none.</summary>
    public static TimeUnit? In(Heading? heading) =>
        Word().Matches(heading?.Text ?? "").Where(word => word.Value != "s").Select(word => Named(word.Value)).FirstOrDefault(unit => unit is not null);

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
