using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>
/// A stretch of time, both ends included: <c>2027-03-01..2027-03-05</c>, <c>20..24=1</c>, <c>30..</c>,
/// <c>2027-03-05 every 2 weeks x7</c>.
/// </summary>
/// <param name="Item">All of it.</param>
/// <param name="First">A date or a time from the start.</param>
/// <param name="Last">Empty if it never ends.</param>
/// <param name="Every">The length after which it repeats, if it does.</param>
/// <param name="Times">How often it occurs in all, if it repeats.</param>
/// <param name="Capacity">The units that remain.</param>
internal sealed partial record RangeText(Cell Item, Cell First, Cell Last, Cell? Every, int Times, decimal Capacity)
{
    private static readonly string[] Marks = ["..", " to ", " a ", " al ", " - ", "–"];

    /// <summary>Whether it is one or more whole days on which nothing remains.</summary>
    public bool IsDaysOff => Capacity == 0 && IsDay(First) && IsDay(Last);

    public static (Cell First, Cell Last) Split(Cell item)
    {
        var ends = item.Text.Split(Marks, 2, StringSplitOptions.None);
        return (item.Part(ends[0]), item.Part(ends[^1]));
    }

    public static RangeText Read(Cell item)
    {
        var parts = Pattern().Match(item.Text).Groups;
        var (first, last) = Split(item.Part(parts["range"].Value));
        var capacity = parts["capacity"].Success ? UseText.Units(item.Part(parts["capacity"].Value)) : 0;
        if (!parts["every"].Success)
        {
            return new(item, first, last, Every: null, Times: 0, capacity);
        }

        var every = parts["every"].Value;
        var times = parts["times"].Success ? item.Part(parts["times"].Value).WholeNumber() : 0;
        return times == 0 || last.IsEmpty
            ? throw item.Error($"{item.Quoted} needs an end and a count, such as 2027-03-05 every 2 weeks x10.")
            : new(item, first, last, item.Part(char.IsLetter(every[0]) ? $"1 {every}" : every), times, capacity);
    }

    private static bool IsDay(Cell cell) =>
        DateParts.Of(cell.Text) is { HasTime: false } || DateText.Serial(cell.Text) is { HasTime: false };

    [GeneratedRegex(
        @"^(?<range>.*?)(\s(every|cada)\s(?<every>[^=]+?)(\s[x×]\s?(?<times>[0-9]+))?)?\s*(=(?<capacity>.*))?$",
        RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking | RegexOptions.Singleline)]
    private static partial Regex Pattern();
}
