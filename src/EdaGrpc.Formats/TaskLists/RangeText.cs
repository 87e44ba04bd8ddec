using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Stretches of time, both ends included: <c>2027-03-01..2027-03-05</c>, <c>20..24=1</c>, <c>4 every 5 x7</c>, <c>30..</c>.</summary>
internal static partial class RangeText
{
    /// <summary>The first and the last, which is empty if the stretch never ends.</summary>
    public static (Cell First, Cell Last) Split(Cell item) =>
        item.Text.Split(["..", " to ", " a ", " al ", " - ", "–"], 2, StringSplitOptions.None) is var ends ? (item.Part(ends[0]), item.Part(ends[^1])) : default;

    public static (CapacityWindow Window, decimal Capacity) ReadWindow(Cell item, TimeScale scale)
    {
        var parts = Window().Match(item.Text).Groups;
        var (first, last) = Split(item.Part(parts["range"].Value));
        var window = new CapacityWindow { Start = scale.Start(first) };
        if (!last.IsEmpty)
        {
            // The last is included, be it a date or a numbered period.
            window.End = scale.Finish(last) + (DateText.IsDate(last) ? 0 : scale.Start(last.Part("1")));
            if (window.End < window.Start)
            {
                throw item.Error($"{item.Quoted} ends before it starts.");
            }
        }

        if (parts["every"].Success)
        {
            (window.RepeatEvery, window.Occurrences) = (scale.Start(item.Part(parts["every"].Value)), item.Part(parts["times"].Value).WholeNumber());
        }

        return (window, parts["capacity"].Success ? UseText.Units(item.Part(parts["capacity"].Value)) : 0);
    }

    public static string Write(CapacityWindow window) =>
        $"{window.Start}{(!window.HasEnd ? ".." : window.End - 1 > window.Start ? $"..{window.End - 1}" : "")}"
        + (window.RepeatEvery > 0 ? $" every {window.RepeatEvery} x{window.Occurrences}" : "")
        + (window.Capacity > 0 ? $"={window.Capacity}" : "");

    [GeneratedRegex(@"^(?<range>.*?)(\s(every|cada)\s(?<every>.+?)\s[x×]\s?(?<times>[0-9]+))?\s*(=(?<capacity>.*))?$", RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking)]
    private static partial Regex Window();
}
