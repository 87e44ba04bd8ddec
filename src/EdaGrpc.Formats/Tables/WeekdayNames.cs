using EdaGrpc.V1;

namespace EdaGrpc.Formats.Tables;

/// <summary>The days of the week in English and Spanish.</summary>
internal static class WeekdayNames
{
    private static readonly string[][] Names =
    [
        ["mondays", "lunes"], ["tuesdays", "martes"], ["wednesdays", "miercoles", "weds"], ["thursdays", "jueves"],
        ["fridays", "viernes"], ["saturdays", "sabados"], ["sundays", "domingos"],
    ];

    /// <summary>The day whose name begins with the word, which has at least three letters.</summary>
    public static Weekday? Find(string word)
    {
        var key = Words.Key(word);
        var index = Array.FindIndex(Names, names => names.Any(name => name.StartsWith(key, StringComparison.Ordinal)));
        return key.Length < 3 || index < 0 ? null : (Weekday)(index + 1);
    }

    public static Weekday Of(DateTime date) =>
        date.DayOfWeek == DayOfWeek.Sunday ? Weekday.Sunday : (Weekday)date.DayOfWeek;
}
