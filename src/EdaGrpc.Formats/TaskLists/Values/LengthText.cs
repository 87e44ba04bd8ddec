using System.Text.RegularExpressions;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>A length of time, and the cell to name if it is at fault.</summary>
/// <param name="Minutes">Of working time, or round the clock.</param>
/// <param name="IsElapsed">Whether it runs round the clock.</param>
/// <param name="Cell">Where it came from.</param>
internal sealed record Length(decimal Minutes, bool IsElapsed, Cell Cell);

/// <summary>
/// Reads lengths of time: <c>5</c>, <c>2 weeks</c>, <c>1d 4h</c>, <c>2 days?</c>, <c>7 calendar days</c>.
/// </summary>
/// <param name="calendar">Says how long a working day and a working week are.</param>
/// <param name="plainUnit">What a number without a unit means, unless its heading says.</param>
internal sealed partial class LengthText(WorkCalendar calendar, TimeUnit plainUnit)
{
    private const int WeeksPerMonth = 4;
    private const int ElapsedDaysPerMonth = 30;

    private readonly int _daysPerWeek = WorkingTime.Week(calendar).Count;

    public int DayLength { get; } = WorkingTime.DayLength(calendar);

    public TimeUnit PlainUnit => plainUnit;

    /// <param name="cell">The text.</param>
    /// <param name="isElapsed">Whether it runs round the clock even if it does not say so.</param>
    public Length Read(Cell cell, bool isElapsed = false)
    {
        var afterFirstNumber = cell.Text.AsSpan().TrimStart("0123456789");
        if (afterFirstNumber.ContainsAnyInRange('0', '9') && Compound(cell) is { } sum)
        {
            return sum;
        }

        var (number, word) = NumberText.Read(cell);
        word = word.TrimEnd('?', '.', ' ');
        isElapsed |= TimeUnits.IsElapsed(cell.Heading);
        if ((word.Length == 0 ? TimeUnits.In(cell.Heading) ?? plainUnit : TimeUnits.Named(word)) is { } unit)
        {
            return new(Minutes(number, unit, isElapsed), isElapsed, cell);
        }

        return TimeUnits.NamedElapsed(word) is { } elapsed ? new(Minutes(number, elapsed, isElapsed: true), true, cell)
            : word is "m" or "M" ? throw cell.Error($"{cell.Quoted} could be minutes or months. Write min or mo.")
            : throw cell.Error(
                $"{cell.Quoted} is not a length of time, such as 5, 5d, 2 weeks, 4h or 7 calendar days.");
    }

    public Length ReadUnsigned(Cell cell) =>
        Read(cell) is { Minutes: >= 0 } length ? length : throw cell.Error($"{cell.Quoted} is negative.");

    /// <summary>A length that only working time can have, such as an amount of work.</summary>
    public Length ReadWorking(Cell cell) => ReadUnsigned(cell) is { IsElapsed: false } length
        ? length
        : throw cell.Error($"{cell.Quoted} runs round the clock, but working time is needed here.");

    public decimal Minutes(decimal count, TimeUnit unit, bool isElapsed = false)
    {
        var day = isElapsed ? WorkingTime.MinutesPerDay : DayLength;
        return unit switch
        {
            TimeUnit.Second => count / 60,
            TimeUnit.Minute => count,
            TimeUnit.Hour => count * 60,
            TimeUnit.Day => count * day,
            TimeUnit.Week => count * day * (isElapsed ? 7 : _daysPerWeek),
            _ => count * day * (isElapsed ? ElapsedDaysPerMonth : WeeksPerMonth * _daysPerWeek),
        };
    }

    /// <summary>Several parts, as in "1w 2d 4h 30m" or "1:30"; null for other text.</summary>
    private Length? Compound(Cell cell)
    {
        var match = Parts().Match(cell.Text);
        if (!match.Success)
        {
            return null;
        }

        if (match.Groups["hours"].Success)
        {
            return new((60m * Whole(match.Groups["hours"])) + Whole(match.Groups["minutes"]), false, cell);
        }

        var minutes = 0m;
        foreach (var (count, word) in match.Groups["count"].Captures.Zip(match.Groups["unit"].Captures))
        {
            // After another part, "m" can only be the smaller unit.
            if ((word.Value == "m" && minutes > 0 ? TimeUnit.Minute : TimeUnits.Named(word.Value)) is not { } unit)
            {
                return null;
            }

            minutes += Minutes(Whole(count), unit);
        }

        return new(minutes, false, cell);

        int Whole(Capture digits) => cell.Part(digits.Value).WholeNumber();
    }

    [GeneratedRegex(
        @"^(((?<count>[0-9]{1,6}) ?(?<unit>\p{L}{1,9}),?( |$)){2,5}"
        + "|(?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9])(:00)?)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();
}
