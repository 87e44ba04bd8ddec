using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Cli.Planning;

/// <summary>The units of time that people type, in a valid problem's periods.</summary>
internal sealed class TimeUnits(Problem problem)
{
    // Where a period is a day it has no hours of its own. This is the contract's default day.
    private const int UsualHoursPerDay = 8;
    private const int UsualDaysPerWeek = 5;

    /// <summary>Null for what is no unit, and for any unit in a problem without a calendar.</summary>
    public double? PeriodsIn(string unit, bool isElapsed)
    {
        if (Timeline.Of(problem) is not { } timeline)
        {
            return null;
        }

        var perHour = problem.Calendar.Unit switch
        {
            PeriodUnit.Minute => 60,
            PeriodUnit.Hour => 1,
            _ => 1.0 / (isElapsed ? 24 : UsualHoursPerDay),
        };
        var perDay = isElapsed ? 24 * perHour : timeline.PeriodsPerDay;
        var daysPerWeek = isElapsed ? 7 : problem.Calendar.Week.Count is > 0 and var days ? days : UsualDaysPerWeek;
        return unit.Trim().ToLowerInvariant() switch
        {
            "m" or "min" or "minute" or "minutes" => perHour / 60,
            "h" or "hour" or "hours" => perHour,
            "d" or "day" or "days" => perDay,
            "w" or "week" or "weeks" => perDay * daysPerWeek,
            _ => null,
        };
    }
}
