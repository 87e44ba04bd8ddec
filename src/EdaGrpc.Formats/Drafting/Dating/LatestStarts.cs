using EdaGrpc.Engine.Model;

namespace EdaGrpc.Formats.Drafting.Dating;

/// <summary>How late each activity can start, or resume, without pushing any past a pin or a deadline.</summary>
internal sealed class LatestStarts
{
    public const int Unbounded = int.MaxValue;

    private readonly TaskNetwork _network;
    private readonly Timetable _earliest;

    // By node. At a summary's entry they limit the bounds that links put on all its activities.
    private readonly int[] _starts;
    private readonly int[] _finishes;

    private LatestStarts(TaskNetwork network, Timetable earliest)
    {
        _network = network;
        _earliest = earliest;
        _starts = [.. Enumerable.Repeat(Unbounded, network.NodeCount)];
        _finishes = [.. _starts];
    }

    /// <summary>By activity, and never before its earliest start.</summary>
    public static int[] Of(TaskNetwork network, Timetable earliest)
    {
        var latest = new LatestStarts(network, earliest);
        foreach (var node in network.InOrder(_ => 0).Reverse())
        {
            latest.Visit(node);
        }

        return latest._starts[..network.ActivityCount];
    }

    /// <summary>The last time, from a first one on, at which a rising function is within a bound.</summary>
    private static int Last(Func<int, int> function, int first, int bound)
    {
        if (bound == Unbounded)
        {
            return Unbounded;
        }

        long low = first, high = Unbounded - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = function((int)middle) <= bound ? (middle, high) : (low, middle - 1);
        }

        return (int)low;
    }

    private static void Lower(int[] limits, int node, int limit) => limits[node] = Math.Min(limits[node], limit);

    private void Visit(int node)
    {
        var parent = _network.ParentOf(node);
        if (parent != TaskNetwork.None && !_network.IsEntry(node))
        {
            // A summary starts with its first activity, so only that one has to keep a link from the summary's start.
            var isFirst = _earliest.StartOf(node) == _earliest.StartOf(parent + 1);
            Lower(_starts, node, isFirst ? _starts[parent + 1] : Unbounded);
            Lower(_finishes, node, _finishes[parent + 1]);
        }

        if (node >= _network.ActivityCount && !_network.IsEntry(node))
        {
            var summary = _network.SummaryAt(node);
            Lower(_finishes, node, summary.HasDeadline ? summary.Deadline : Unbounded);
            return;
        }

        var (start, finish) = _network.IsEntry(node) ? (_starts[node], _finishes[node]) : Settle(node);
        if (parent != TaskNetwork.None)
        {
            Lower(_starts, parent, start);
            Lower(_finishes, parent, finish);
        }

        foreach (var link in _network.LinksInto(node))
        {
            var bound = link.Type.ArrivesAtFinish() ? finish : start;
            var origin = link.Lag == 0
                ? bound
                : Last(time => _network.AfterLag(link, time), _earliest.Origin(link), bound);
            Lower(link.Type.LeavesAtFinish() ? _finishes : _starts, _network.Exit(link.Predecessor), origin);
        }
    }

    /// <summary>Fixes an activity's latest start, and gives the limits that it puts on the links into it.</summary>
    private (int Start, int Finish) Settle(int node)
    {
        var activity = _network.Problem.Activities[node];
        if (activity.IsFinished())
        {
            return (Unbounded, Unbounded);
        }

        var project = _network.ProjectOf(activity);
        Lower(_finishes, node, activity.HasDeadline ? activity.Deadline : Unbounded);
        Lower(_finishes, node, project is { HasDeadline: true } ? project.Deadline : Unbounded);
        var first = _earliest.ResumeOf(node);
        var start = _earliest.PinOf(node) ?? (activity.HasBegun() ? Unbounded : Math.Max(first, _starts[node]));
        start = Math.Min(start, Last(time => _earliest.FinishFrom(node, time), first, _finishes[node]));
        if (start != Unbounded && _network.RemainingOf(node) > 0)
        {
            start = Math.Max(first, _network.Masks[node].Add(start + 1, -1));
        }

        _starts[node] = start;
        var finish = start == Unbounded ? Unbounded : _earliest.FinishFrom(node, start);
        return (activity.Progress is { OverridesLinks: true } ? Unbounded : start, finish);
    }
}
