using EdaGrpc.Engine.Answers;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>Estimates a look-ahead, from a problem and a plan that have not been validated.</summary>
internal static class LookAheadMemory
{
    // Each as an object or a reference, and as it is sent. A sheet has two references for every day of every row.
    private const long RowBytes = 600, WorkedDayBytes = 32, ColleagueBytes = 60, SheetDayBytes = 16;

    /// <summary>As if every activity fell in its weeks: a row for each of those who work on it.</summary>
    public static long Of(Problem problem, Plan plan, LookAheadOptions options)
    {
        var days = LookAheadScope.MostDaysOf(options);
        var planned = plan.Activities.DistinctBy(each => each.Id).ToDictionary(each => each.Id);
        var bytes = 0L;
        foreach (var activity in problem.Activities)
        {
            var its = planned.GetValueOrDefault(activity.Id) ?? new();
            var team = Math.Max(1, LedgerMemory.MostDemandsOf(activity) + its.Assignees.Count);
            var longest = activity.Modes.Max(mode => (long?)mode.Duration) ?? 0;
            var worked = Math.Clamp(Math.Max(longest, (long)its.Finish - its.Start), 1, days);
            var colleagues = Math.Min(team - 1, LookAheads.MostColleagues);
            var row = RowBytes + (WorkedDayBytes * worked) + (ColleagueBytes * colleagues) + (SheetDayBytes * days);
            bytes += team * row;
        }

        return bytes;
    }
}
