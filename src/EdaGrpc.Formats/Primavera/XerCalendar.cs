using System.Globalization;
using System.Text.RegularExpressions;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Primavera;

/// <summary>
/// Reads a calendar's one field of nested brackets. Under DaysOfWeek, <c>(0||2()(…))</c> is Monday; under Exceptions,
/// <c>(0||0(d|46447)(…))</c> is a date; and inside either, <c>(0||0(s|08:00|f|12:00)())</c> is a working time.
/// </summary>
internal static partial class XerCalendar
{
    private static readonly DateTime DayZero = new(1899, 12, 30);

    public static void Fill(FileRecord row, FileCalendar calendar, Import import)
    {
        calendar.Name = row.Text("clndr_name");
        P6Tables.Carry(calendar, "ObjectId", row.Text("clndr_id"));
        List<(int? Weekday, DateTime? Date, List<(int, int)> Times)> days = [];
        var isInWeek = false;
        for (var node = Node().Match(row.Text("clndr_data")); node.Success; node = node.NextMatch())
        {
            import.Reserve(1);
            var name = node.Groups[1].Value;
            var values = node.Groups[2].Value.Split('|').Chunk(2).ToLookup(pair => pair[0].Trim(), pair => pair[^1]);
            isInWeek = name == "DaysOfWeek" || (isInWeek && name is [>= '0' and <= '9', ..]);
            if (values["d"].FirstOrDefault() is { } serial)
            {
                days.Add((null, DateOf(serial), []));
            }
            else if (values["s"].FirstOrDefault() is { } start && values["f"].FirstOrDefault() is { } finish
                && days.Count > 0)
            {
                days[^1].Times.Add((TimeOf(start, row), TimeOf(finish, row)));
            }
            else if (isInWeek && name is [>= '1' and <= '7'])
            {
                days.Add((name[0] - '1', null, []));
            }
        }

        if (days.Exists(day => day.Weekday is not null && day.Times.Count > 0))
        {
            Array.Fill(calendar.Week, []);
            foreach (var (weekday, _, times) in days.Where(day => day.Weekday is not null))
            {
                calendar.Week[weekday!.Value] = FileCalendar.Shifts(times, import, row.Line);
            }
        }

        foreach (var (_, date, times) in days.Where(day => day.Date is not null))
        {
            calendar.Exceptions[date!.Value] = FileCalendar.Shifts(times, import, row.Line);
        }
    }

    /// <summary>Null for what is no date of this century or the last, such as the 0 that P6 leaves behind.</summary>
    private static DateTime? DateOf(string serial) =>
        int.TryParse(serial, CultureInfo.InvariantCulture, out var days) && days is > 2 and < 100_000
            ? DayZero.AddDays(days)
            : null;

    private static int TimeOf(string text, FileRecord row)
    {
        var time = FileRecord.ParseTime(text);
        if (time is null)
        {
            row.Fault($"The calendar has {Excerpt.Of(text)} where a time such as 08:00 belongs.");
        }

        return time ?? 0;
    }

    [GeneratedRegex(@"\(0\|\|([^()]{0,40})\(([^()]{0,100})\)")]
    private static partial Regex Node();
}
