using EdaGrpc.Engine.Accounting;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>
/// Finds the periods in which an activity is worked from its start: around its calendars and, if it may pause,
/// absences.
/// </summary>
internal sealed class WorkLayer(IndexedProblem problem, ViolationList violations)
{
    // Every activity could pause at every window. Past this many (pause, resource) pairs a plan fits no message anyway.
    private const int MaxPausedUses = 10_000_000;

    private readonly List<(long Start, long End)> _pieces = [];
    private (int Start, int End)[] _splits = [];
    private int _nextSplit;
    private long _pausedUses;

    /// <summary>
    /// The first period from this one on in which it could be worked; that period itself if there is none.
    /// </summary>
    public int FirstWorked(Activity activity, WorkMask mask, List<ResourceUse> uses, int from) =>
        NextWorked(activity, mask, uses, from).Start is var start and < WorkMask.Never ? (int)start : from;

    /// <returns>
    /// Valid until the next call. Work that can never end is reported, and laid as if nothing stopped it.
    /// </returns>
    public List<(long Start, long End)> Lay(
        Activity activity, Mode mode, WorkMask mask, List<ResourceUse> uses, int start, int duration,
        (int Start, int End)[]? splits = null)
    {
        _pieces.Clear();
        (_splits, _nextSplit) = (splits ?? [], 0);
        if (duration > 0
            && ((mask.IsAll && !activity.MayPause && splits is null)
                || !TryLay(activity, mode, mask, uses, start, duration)))
        {
            _pieces.Clear();
            _pieces.Add((start, (long)start + duration));
        }

        _splits = [];
        return _pieces;
    }

    private bool TryLay(Activity activity, Mode mode, WorkMask mask, List<ResourceUse> uses, int start, long remaining)
    {
        for (long period = start; remaining > 0;)
        {
            var (first, away, absent) = NextWorked(activity, mask, uses, period);
            if (first >= WorkMask.Never)
            {
                ReportEndless(activity, mode, uses, absent, away);
                return false;
            }

            if (period == start && first > start)
            {
                ReportIdleStart(activity, mode, mask, uses, start);
            }

            period = Math.Min(away, mask.Add((int)first, (int)remaining));
            foreach (var stretch in mask.Stretches((int)first, (int)period))
            {
                _pieces.Add(stretch);
                remaining -= stretch.End - stretch.Start;
                if (remaining > 0 && (_pausedUses += uses.Count + 1) > MaxPausedUses)
                {
                    violations.Add(
                        ViolationKind.Mode,
                            $"Activity {activity.Label()} pauses, and the plan has more pauses than can be checked.",
                            [activity.Id], period: period);
                    return false;
                }
            }
        }

        return true;
    }

    /// <returns>The first worked period, and when and who is next away: for good, if there is no such period.</returns>
    private (long Start, long Away, int Resource) NextWorked(
        Activity activity, WorkMask mask, List<ResourceUse> uses, long period)
    {
        while (period < WorkMask.Never && (period = mask.Next((int)period)) < WorkMask.Never)
        {
            var (awayStart, awayEnd, resource) = activity.MayPause
                ? NextAway(uses, period)
                : (CapacitySteps.Never, 0, -1);
            while (_nextSplit < _splits.Length && _splits[_nextSplit].End <= period)
            {
                _nextSplit++;
            }

            if (_nextSplit < _splits.Length && _splits[_nextSplit].Start < awayStart)
            {
                (awayStart, awayEnd, resource) = (_splits[_nextSplit].Start, _splits[_nextSplit].End, -1);
            }

            if (awayStart > period || awayEnd == CapacitySteps.Never)
            {
                return (awayStart > period ? period : WorkMask.Never, awayStart, resource);
            }

            period = awayEnd;
        }

        return (WorkMask.Never, 0, -1);
    }

    private (long Start, long End, int Resource) NextAway(List<ResourceUse> uses, long period)
    {
        var first = (Start: CapacitySteps.Never, End: CapacitySteps.Never, Resource: -1);
        foreach (var use in uses)
        {
            if (problem.Source.Resources[use.Resource].IsRenewable()
                && problem.Capacities[use.Resource].NextAway(period) is var (start, end) && start < first.Start)
            {
                first = (start, end, use.Resource);
            }
        }

        return first;
    }

    private void ReportEndless(Activity activity, Mode mode, List<ResourceUse> uses, int absent, long away)
    {
        if (absent >= 0)
        {
            var resource = problem.Source.Resources[absent];
            var cause = $"{resource.Label()} is away for good from {problem.Text.Start(Math.Max(0, away))}";
            violations.Add(ViolationKind.Mode, $"Activity {activity.Label()} can never finish: {cause}.", [activity.Id],
                resource.Id, Math.Max(0, away));
            return;
        }

        var names = string.Join(
            ", ", RenewablesOf(activity, mode, uses).Select(resource => resource.Label()).Prepend("the activity"));
        violations.Add(
            ViolationKind.Calendar,
                $"Activity {activity.Label()} can never finish: the calendars of {names} have too little time in common.", [activity.Id]);
    }

    private void ReportIdleStart(Activity activity, Mode mode, WorkMask mask, List<ResourceUse> uses, int start)
    {
        var claim = $"Activity {activity.Label()} starts {problem.Text.On(start)}";
        if (mask.Contains(start))
        {
            var absent = problem.Source.Resources[NextAway(uses, start).Resource];
            violations.Add(
                ViolationKind.Capacity, $"{claim}, while {absent.Label()} is away.", [activity.Id], absent.Id, start);
            return;
        }

        var resting = RenewablesOf(activity, mode, uses)
            .FirstOrDefault(resource => !problem.Resolved.MaskOf(resource.CalendarId).Contains(start));
        violations.Add(ViolationKind.Calendar, $"{claim}, when {resting?.Label() ?? "its calendar"} does not work.",
            [activity.Id], resting?.Id, start);
    }

    private IEnumerable<Resource> RenewablesOf(Activity activity, Mode mode, List<ResourceUse> uses) =>
        activity.IgnoreResourceCalendars ? [] :
        mode.Demands.Where(demand => demand.Amount > 0).Select(demand => problem.Resolved.ResourceOf(demand.ResourceId))
            .Concat(uses.Select(use => problem.Source.Resources[use.Resource]))
            .Where(resource => resource.IsRenewable()).DistinctBy(resource => resource.Id);
}
