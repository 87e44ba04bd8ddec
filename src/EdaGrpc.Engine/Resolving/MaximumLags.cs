using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>Which maximum lags history has left in force. Each joins two activities.</summary>
internal static class MaximumLags
{
    /// <summary>It has one, the end that it limits is still to come, and it has not run out.</summary>
    public static bool IsLimited(this ResolvedProblem resolved, Link link) =>
        LimitsOpenEnd(resolved, link) && !resolved.HasLapsed(link);

    /// <summary>It counts from an end that has happened, and ran out before now.</summary>
    public static bool HasLapsed(this ResolvedProblem resolved, Link link)
    {
        if (!LimitsOpenEnd(resolved, link) || PastEnd(resolved, link.Predecessor, link.IsFromStart()) is not { } end)
        {
            return false;
        }

        var calendar = resolved.LagCalendarOf(link);
        return (long)calendar.CountBefore(resolved.Problem.Now) - calendar.CountBefore(end) > link.MaxLag;
    }

    private static bool LimitsOpenEnd(ResolvedProblem resolved, Link link) =>
        link.HasMaxLag && PastEnd(resolved, link.Successor, !link.IsToFinish()) is null;

    private static int? PastEnd(ResolvedProblem resolved, string id, bool isStart) =>
        resolved.Histories[resolved.ActivityById[id]] is not { } history ? null
        : isStart ? history.Start
        : history.IsFinished ? history.Stop
        : null;
}
