using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Explaining;

/// <summary>What keeps one activity from starting sooner, in indexes and periods.</summary>
/// <param name="Ready">The earliest start that its links and dates allow.</param>
/// <param name="Links">The links that set <paramref name="Ready"/>.</param>
internal sealed record Wait(int Ready, IReadOnlyList<IncomingLink> Links)
{
    /// <summary>The stretch of too little capacity that it waited out last, if that came after anything else.</summary>
    public Shortage? Closed { get; set; }

    /// <summary>The resources that others held just before.</summary>
    public List<Shortage> Busy { get; } = [];

    /// <summary>Where it could start as the plan stands, if that is sooner.</summary>
    public int? FreeFrom { get; set; }
}

/// <summary>Finds what each activity waits for, by going back from its start until something is in the way.</summary>
internal sealed class Waits(PlacedPlan plan)
{
    private readonly CompiledProblem _problem = plan.Problem;
    private readonly Worktime _worktime = new(plan.Problem);
    private readonly ResourceLoad[] _loads = ResourceLoad.Of(plan);

    /// <summary>For an activity that is neither finished nor pinned.</summary>
    public Wait Of(int activity)
    {
        var links = _problem.Links(Direction.Forward).AllLinksInto(activity).ToArray();

        // Two activities without a wait between them hold each other, which explains nothing if one has another cause.
        var oneWay = Array.FindAll(links, link => !WaitsFor(link.Predecessor, activity));
        return oneWay.Length < links.Length && Of(activity, oneWay) is { FreeFrom: null } wait
            && !wait.Busy.Exists(IsMutual)
            ? wait
            : Of(activity, links);

        bool IsMutual(Shortage shortage) => Holders(activity, shortage).TrueForAll(other => WaitsFor(other, activity));
    }

    /// <summary>
    /// Every renewable of which the activity finds too little at some time between being ready and starting.
    /// </summary>
    public IEnumerable<int> ShortResources(int activity, Wait wait)
    {
        plan.Select(_worktime, activity);
        return [.. plan.Uses[activity]
            .Where(use =>
                _loads[use.Resource].LastShortage(_worktime, use.Amount, wait.Ready, plan.Starts[activity]) is not null)
            .Select(use => use.Resource)];
    }

    /// <summary>
    /// Those who hold the resource in the activity's last worked period of a shortage, the last to let go first.
    /// </summary>
    public List<int> Holders(int activity, Shortage shortage)
    {
        plan.Select(_worktime, activity);
        var start = plan.Starts[activity];
        var period = _worktime.NextPiece(shortage.Start).Start;

        // Who lets go in time explains the start; who goes on only shares the resource.
        return [.. _loads[shortage.Resource].HoldersAt(period)
            .OrderBy(holder => plan.Finishes[holder] > start)
            .ThenByDescending(holder => plan.Finishes[holder])
            .ThenBy(holder => holder)];
    }

    /// <summary>What a split activity's last piece waited for: a resource's id, and those who held it.</summary>
    public (string Resource, List<int> Holders) LastInterruption(int activity)
    {
        var split = plan.Source.Activities[activity].Splits[^1];
        plan.Select(_worktime, activity, withSplits: false);
        if (Shortages(activity, split.Start, split.End).Find(shortage => shortage.IsBusy) is not { } busy)
        {
            return ("", []);
        }

        var holders = _loads[busy.Resource].HoldersAt(_worktime.NextPiece(busy.Start).Start);
        return (
            _problem.Renewables[busy.Resource].Source.Id,
            [.. holders.Where(holder => holder != activity).OrderByDescending(holder => plan.Finishes[holder])]);
    }

    /// <summary>The periods in [from, to) that the problem's calendar works and the activity does not.</summary>
    public int DaysOff(int activity, int from, int to)
    {
        plan.Select(_worktime, activity, withSplits: false);
        var own = _problem.OwnCalendar;
        var off = 0;
        while (from < to && !_worktime.IsUnbroken)
        {
            var piece = _worktime.NextPiece(from);
            off += own.CountBefore(Math.Min(piece.Start, to)) - own.CountBefore(from);
            from = piece.End;
        }

        return off;
    }

    /// <summary>Whether the two lie on a cycle, and a link from the other leaves this one no room.</summary>
    private bool WaitsFor(int activity, int other) =>
        _problem.LinkCycles.CycleOf[activity] is not LinkCycles.None and var cycle
        && _problem.LinkCycles.CycleOf[other] == cycle
        && _problem.Links(Direction.Forward).AllLinksInto(activity).ToArray().Any(link =>
            link.Predecessor == other && LeavesNoRoom(activity, link));

    private bool LeavesNoRoom(int activity, IncomingLink link)
    {
        plan.Select(_worktime, activity);
        var held = (link.ToFinish ? plan.Finishes : plan.Starts)[activity];
        return _worktime.Count(Math.Max(0, plan.BoundOf(link)), held) == 0;
    }

    private Wait Of(int activity, IncomingLink[] links)
    {
        plan.Select(_worktime, activity);
        var duration = plan.ModeOf(activity).Duration;
        var release = _problem.Activities[activity].Release;
        var bounds = Array.ConvertAll(links, link => StartAllowedBy(link, duration));
        var ready = bounds.Append(release).Max();
        var wait = new Wait(ready, [.. links.Where((link, index) => bounds[index] == ready && Holds(link))]);

        // It fits sooner if it can move by one period, or if it fits whole between two shortages.
        var needed = 1;
        for (var until = plan.Starts[activity]; until > ready; needed = duration)
        {
            var shortages = Shortages(activity, ready, until);
            var clearFrom = shortages.Count > 0 ? shortages[0].End : ready;
            if (_worktime.Count(clearFrom, until) >= needed)
            {
                wait.FreeFrom = _worktime.NextPiece(clearFrom).Start;
                wait.Closed = null;
                break;
            }

            if (shortages.Find(shortage => !shortage.IsBusy) is not { } closed)
            {
                wait.Busy.AddRange(shortages);
                break;
            }

            wait.Closed ??= closed;
            until = closed.Start;
        }

        return wait;
    }

    // A summary's marker stands at 0 when no link reaches it, and then holds nothing.
    private bool Holds(IncomingLink link) =>
        !_problem.IsMarker(link.Predecessor) || plan.Starts[link.Predecessor] > 0 || link.Lag > 0 || link.FromStart;

    private int StartAllowedBy(IncomingLink link, int duration)
    {
        var bound = plan.BoundOf(link);
        return !link.ToFinish ? bound
            : _worktime.IsUnbroken || bound <= duration ? bound - duration
            : _worktime.FirstToFinishAt(0, duration, bound);
    }

    /// <summary>The shortages that last into the latest worked period in [from, to) that has any.</summary>
    private List<Shortage> Shortages(int activity, int from, int to)
    {
        var all = plan.Uses[activity].Select(use => _loads[use.Resource].LastShortage(_worktime, use.Amount, from, to))
            .OfType<Shortage>().OrderByDescending(shortage => shortage.End).ToList();
        return all.FindAll(shortage => _worktime.Count(shortage.End, all[0].End) == 0);
    }
}
