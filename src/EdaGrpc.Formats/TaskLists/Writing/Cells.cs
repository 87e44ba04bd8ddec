using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Formats.TaskLists.Writing;

/// <summary>Values for the cells of written tables. Null is an empty cell.</summary>
internal static class Cells
{
    public static double? Unless0(double value) => value == 0 ? null : value;

    public static string? Yes(bool value) => value ? "yes" : null;

    /// <summary>One of the contract's twin fields: the date if there is one, and otherwise the period.</summary>
    public static object? Twin(double? period, string date) => Moments.Parse(date, isEnd: false) switch
    {
        null => period,
        { } day when date.Length == "yyyy-mm-dd".Length => DateOnly.FromDateTime(day),
        { } moment => moment,
    };
}
