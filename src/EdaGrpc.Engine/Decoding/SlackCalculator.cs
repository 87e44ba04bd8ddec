using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Decoding;

/// <summary>An activity's room to slip in a plan.</summary>
/// <param name="Periods">In its own working time.</param>
/// <param name="LatestStart">Where slipping that far takes it.</param>
/// <param name="IsCritical">It has no room, or if pinned would have none.</param>
internal readonly record struct Slack(int Periods, int LatestStart, bool IsCritical);

/// <summary>
/// Slides each activity later, last one first, until it meets a link, a deadline, the makespan or a shortage. The plan is
/// feasible at every moment of that, so any slip within the slack can be absorbed.
/// </summary>
/// <param name="problem">The plan's problem.</param>
/// <param name="profile">Its empty profile, without extra units. It is changed.</param>
/// <param name="holdsReserved">Whether the reserved activities are already taken out of it.</param>
/// <param name="plan">A feasible forward schedule.</param>
/// <param name="ceilings">By activity, further limits that the plan keeps; or none.</param>
internal sealed class SlackCalculator<TProfile>(
    CompiledProblem problem, TProfile profile, bool holdsReserved, Candidate plan, (int Start, int Finish)[]? ceilings)
    where TProfile : struct, IProfile<TProfile>
{
    // Links that let a successor finish first can keep a blocker from moving until a later pass.
    private const int MostPasses = 8;

    private readonly Worktime worktime = new(problem);
    private readonly int[] starts = [.. plan.Times.Starts];
    private readonly int[] finishes = [.. plan.Times.Finishes];

    // By marker of a summary's start: the activity that sets it, which alone is held by it.
    private readonly Dictionary<int, int> firstOfMarker = [];

    public Slack[] Calculate()
    {
        for (var activity = 0; activity < starts.Length; activity++)
        {
            if (!holdsReserved || !problem.Activities[activity].IsReserved)
            {
                worktime.Take(ref profile, Select(activity), starts[activity], finishes[activity]);
            }

            if (problem.Activities[activity].StartsWithFirst)
            {
                firstOfMarker[activity] = problem.Links(Direction.Forward).PredecessorsOf(activity).ToArray()
                    .MinBy(predecessor => (starts[predecessor], problem.Activities[predecessor].PinnedStart is null));
            }
        }

        var lastFirst = new Candidate(problem);
        lastFirst.CopyFrom(plan);
        new OrderSorter(problem).Reverse(lastFirst);
        var moved = true;
        for (var pass = 0; moved && pass < (problem.Features.Contains(Feature.GeneralLinks) ? MostPasses : 1); pass++)
        {
            moved = false;
            foreach (var activity in lastFirst.Order)
            {
                moved |= problem.Activities[activity].PinnedStart is null && Slide(activity);
            }
        }

        return [.. Enumerable.Range(0, starts.Length).Select(SlackOf)];
    }

    private ReadOnlySpan<ResourceUse> Select(int activity) =>
        worktime.Select(plan.Modes[activity], plan.TeamOf(activity));

    private Slack SlackOf(int activity)
    {
        if (problem.Activities[activity].IsFinished)
        {
            return new(0, starts[activity], IsCritical: false);
        }

        var isPinned = problem.Activities[activity].PinnedStart is not null;
        var (from, to) = (plan.Times.Starts[activity], isPinned ? Latest(activity).Start : starts[activity]);
        Select(activity);
        var room = problem.Modes[plan.Modes[activity]].Duration == 0
            ? problem.OwnCalendar.CountBefore(to) - problem.OwnCalendar.CountBefore(from)
            : worktime.Count(from, to);
        return new(isPinned ? 0 : room, starts[activity], room == 0);
    }

    private bool Slide(int activity)
    {
        var (start, finish) = Latest(activity);
        if (start == starts[activity])
        {
            return false;
        }

        var used = Select(activity);
        worktime.Take(ref profile, used, starts[activity], finishes[activity], sign: -1);
        worktime.Take(ref profile, used, start, finish);
        starts[activity] = start;
        finishes[activity] = finish;
        return true;
    }

    private (int Start, int Finish) Latest(int activity)
    {
        var (latestStart, latestFinish) = LatestByLinks(activity);
        var used = Select(activity);
        var duration = problem.Modes[plan.Modes[activity]].Duration;
        var (start, finish) = (starts[activity], finishes[activity]);
        if (worktime.IsUnbroken)
        {
            latestFinish = Math.Min(latestFinish, latestStart + duration);
            finish = used.IsEmpty ? latestFinish : profile.FirstShortage(used, finish, latestFinish);
            return (finish - duration, finish);
        }

        latestFinish = used.IsEmpty ? latestFinish : worktime.FirstShortage(ref profile, used, finish, latestFinish);
        for (var last = latestStart; start < last;)
        {
            var middle = last - ((last - start) / 2);
            var fits = worktime.NextPiece(middle).Start <= latestStart
                && worktime.FinishFrom(middle, duration) <= latestFinish;
            (start, last) = fits ? (middle, last) : (start, middle - 1);
        }

        return (start, worktime.FinishFrom(start, duration));
    }

    private (int Start, int Finish) LatestByLinks(int activity)
    {
        var ceiling = ceilings?[activity] ?? (Start: int.MaxValue, Finish: int.MaxValue);
        var start = Math.Min(plan.Times.Makespan, ceiling.Start);
        var finish = Math.Min(plan.Times.Makespan, Math.Min(ceiling.Finish, problem.Activities[activity].Deadline));
        foreach (var link in problem.Links(Direction.Backward).LinksInto(activity))
        {
            // Turned round, a link's start is the successor's finish and its finish is this activity's start.
            var successor = link.Predecessor;
            var setsSummaryStart = firstOfMarker.TryGetValue(successor, out var first) && first == activity;
            var bound = setsSummaryStart
                ? starts[successor]
                : problem.Before(link, (link.FromStart ? finishes : starts)[successor]);
            start = link.ToFinish ? Math.Min(start, bound) : start;
            finish = link.ToFinish ? finish : Math.Min(finish, bound);
        }

        return (start, finish);
    }
}
