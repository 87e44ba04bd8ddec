using System.Globalization;
using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Cli.Planning;

/// <summary>A time as the user typed it: a date, a date with a time of day, or a count of working periods.</summary>
internal sealed record Moment(string Text, int? WorkingPeriods)
{
    public const string Expected = "a period such as 12, or a date such as 2027-03-15 or 2027-03-15T13:00";

    public static Moment? Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var periods) ? new(text, periods)
        : Moments.Parse(text, isEnd: false) is not null ? new(text, null)
        : null;

    /// <summary>The first period that begins at or after it.</summary>
    public int AsStart(Timeline? timeline) => WorkingPeriods is { } count
        ? timeline?.Own.Next(timeline.Own.Add(0, count)) ?? count
        : Require(timeline).PeriodAt(Moments.Parse(Text, isEnd: false)!.Value);

    /// <summary>The latest finish that meets it. A date means the end of that day.</summary>
    public int AsFinish(Timeline? timeline) => WorkingPeriods is { } count
        ? timeline?.Own.Add(0, count) ?? count
        : Require(timeline).FinishBy(Moments.Parse(Text, isEnd: true)!.Value);

    private Timeline Require(Timeline? timeline) =>
        timeline ?? throw new CommandException($"{Text} is a date, but the problem has no calendar. Give a period.");
}
