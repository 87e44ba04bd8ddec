using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>Completes each activity's progress from whichever of its fields are given, as problem.proto says.</summary>
internal sealed class HistoryResolver(ResolvedProblem resolved, int index)
{
    // Keeps 30% of 10 periods from being rounded up to 4.
    private const double RoundingMargin = 1e-9;

    private readonly Activity activity = resolved.Problem.Activities[index];
    private readonly int now = resolved.Problem.Now;
    private WorkMask mask = WorkMask.All;
    private int duration;

    private Progress Progress => activity.Progress;

    public static History?[] Resolve(ResolvedProblem resolved)
    {
        var activities = resolved.Problem.Activities;
        var histories = new History?[activities.Count];
        if (activities.Any(activity => activity.HasBegun()))
        {
            LinkWalk.Run(resolved, (link, time) => time < 0 ? null : resolved.MaskOf(link).Add(time, link.Lag),
                (index, leastStart, _) =>
            {
                var history = histories[index] = activities[index].HasBegun()
                    ? new HistoryResolver(resolved, index).Resolve(leastStart)
                    : null;

                // What has not happened says nothing of what has.
                return (history?.Start ?? -1, history is { IsFinished: true } ? history.Stop : -1);
            });
        }

        return histories;
    }

    private History Resolve(int startByLinks)
    {
        var modeIndex = Enumerable.Range(0, activity.Modes.Count)
            .FirstOrDefault(mode => activity.ModeId(mode) == activity.Pin?.Mode);
        var mode = activity.Modes[modeIndex];
        Resource[] people = [.. activity.Pin?.Assignees.Select(resolved.ResourceOf) ?? []];
        mask = resolved.MaskOf(activity, mode, people);
        duration = resolved.HasPaces ? Paces.DurationOf(mode, people) : mode.Duration;
        var given = GivenStart();
        var start = given ?? AssumedStart(startByLinks);
        var history = activity.IsFinished() ? Finished(start) : UnderWay(start);
        return history with { Mode = modeIndex, StartIsAssumed = given is null };
    }

    private int? GivenStart() =>
        Progress.HasActualFinish && duration == 0 ? Progress.ActualFinish
        : Progress.HasActualStart ? Progress.ActualStart
        : Progress.HasActualFinish
        ? Before(Progress.ActualFinish, Progress.HasActualDuration ? Progress.ActualDuration : duration)
        : activity.Pin is { HasStart: true } pin ? pin.Start
        : null;

    /// <summary>As early as it could have begun, and early enough for what is done to be done by now.</summary>
    private int AssumedStart(int startByLinks)
    {
        var earliest = Math.Max(
            startByLinks, Math.Max(activity.EarliestStart, resolved.Projects[resolved.ProjectOf[index]].Release));
        var start = duration > 0 && mask.Next(earliest) is not WorkMask.Never and var next ? next : earliest;
        var done = activity.IsFinished() ? duration : duration - (RemainingByPercent() ?? duration);
        return now > 0 ? Math.Min(start, Before(now, done)) : start;
    }

    private History Finished(int start)
    {
        var worked = Progress.HasActualDuration ? Progress.ActualDuration : duration;
        var finish = Progress.HasActualFinish ? Math.Max(start, Progress.ActualFinish) : EndOfWork(start, worked);
        if (Progress is { HasActualFinish: true, HasActualStart: true, HasActualDuration: false }
            && Between(start, finish) is > 0 and var span)
        {
            worked = span;
        }

        return new(0, start, finish, worked, 0, finish, false);
    }

    private History UnderWay(int start)
    {
        var sinceStart = Between(start, now);
        var remaining = Math.Max(1, Progress.HasRemainingDuration ? Progress.RemainingDuration
            : RemainingByPercent() ?? duration - (Progress.HasActualDuration ? Progress.ActualDuration : sinceStart));
        var worked = Progress.HasActualDuration ? Progress.ActualDuration
            : RemainingByPercent() is { } left ? duration - left
            : now > start ? sinceStart
            : Math.Max(0, duration - remaining);
        var stop = EndOfWork(start, worked);
        stop = Progress.Resume > start ? Math.Min(stop, Progress.Resume) : stop;
        return new(0, start, stop, worked, remaining, Math.Max(stop, Math.Max(now, Progress.Resume)), false);
    }

    private int? RemainingByPercent() =>
        Progress.PercentComplete > 0
            ? (int)Math.Ceiling((duration * (1 - (Progress.PercentComplete / 100))) - RoundingMargin)
            : null;

    /// <summary>Work that is done was done by now, even if that was faster than planned.</summary>
    private int EndOfWork(int start, int worked)
    {
        var end = mask.Add(start, worked) is not WorkMask.Never and var onCalendar ? onCalendar : start + worked;
        return now > start ? Math.Min(end, now) : end;
    }

    private int Before(int finish, int worked) => Math.Clamp(mask.Add(finish, -worked), 0, finish);

    private int Between(int from, int to) => to > from ? mask.CountBefore(to) - mask.CountBefore(from) : 0;
}
