using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Dating;

/// <summary>
/// Dates without resource limits, as other programs work them out. The caller places each activity in turn, and so can
/// hold it against a file's dates or a resource's load first.
/// </summary>
internal sealed class Timetable(TaskNetwork network)
{
    private readonly int[] _starts = new int[network.NodeCount];
    private readonly int[] _resumes = new int[network.ActivityCount];
    private readonly int[] _finishes = new int[network.NodeCount];
    private readonly int[] _floors = new int[network.NodeCount];
    private readonly bool[] _isLinked = new bool[network.NodeCount];

    /// <summary>Every activity as early as can be, and none of what remains before <paramref name="now"/>.</summary>
    public static Timetable Earliest(TaskNetwork network, int now)
    {
        var timetable = new Timetable(network);
        foreach (var activity in timetable.InOrder())
        {
            timetable.Place(activity, timetable.PinOf(activity) ?? timetable.Ready(activity, now));
        }

        return timetable;
    }

    /// <summary>Of an activity, or of a summary's exit.</summary>
    public int StartOf(int node) => _starts[node];

    /// <summary>When what remains of an activity starts.</summary>
    public int ResumeOf(int activity) => _resumes[activity];

    public int FinishOf(int node) => _finishes[node];

    /// <summary>Whether a link leads into the activity, or into a summary above it.</summary>
    public bool IsLinked(int activity) => _isLinked[activity];

    public int? PinOf(int activity) =>
        network.Problem.Activities[activity] is { Pin.HasStart: true } source && !source.HasBegun()
            ? source.Pin.Start
            : null;

    /// <summary>The activities, each once its predecessors are placed. Place it before taking the next.</summary>
    public IEnumerable<int> InOrder(Func<int, double>? priority = null)
    {
        for (var exit = network.ActivityCount + 1; exit < network.NodeCount; exit += 2)
        {
            _starts[exit] = int.MaxValue;
            _finishes[exit] = 0;
        }

        foreach (var node in network.InOrder(priority ?? (_ => 0)))
        {
            var parent = network.ParentOf(node);
            _isLinked[node] = network.LinksInto(node).Count > 0 || (parent != TaskNetwork.None && _isLinked[parent]);
            if (network.IsEntry(node))
            {
                (_starts[node], _finishes[node]) = LinkBounds(node, network.LinksInto(node));
                _floors[node] = Math.Max(network.SummaryAt(node).EarliestStart, InheritedFloor(node));
                continue;
            }

            if (node < network.ActivityCount)
            {
                yield return node;
            }

            if (parent != TaskNetwork.None)
            {
                _starts[parent + 1] = Math.Min(_starts[parent + 1], _starts[node]);
                _finishes[parent + 1] = Math.Max(_finishes[parent + 1], _finishes[node]);
            }
        }
    }

    /// <summary>The time of the predecessor's end from which a link's lag counts.</summary>
    public int Origin(Link link) => (link.Type.LeavesAtFinish() ? _finishes : _starts)[network.Exit(link.Predecessor)];

    /// <summary>The earliest period for what remains of an activity, if it had no pin.</summary>
    public int Ready(int activity, int now) => Ready(activity, now, network.LinksInto(activity));

    /// <summary>The same, under only these of its own links.</summary>
    public int Ready(int activity, int now, IReadOnlyList<Link> links)
    {
        var source = network.Problem.Activities[activity];
        var (byLinks, leastFinish) = LinkBounds(activity, links);
        var leastStart = source.HasBegun()
            ? Max(now, source.Progress.OverridesLinks ? 0 : byLinks, StopOf(activity), source.Progress.Resume)
            : Max(
                now, byLinks, source.EarliestStart, network.ProjectOf(source)?.Release ?? 0, InheritedFloor(activity));
        var mask = network.Masks[activity];
        var remaining = network.RemainingOf(activity);
        if (remaining == 0)
        {
            return Math.Max(leastStart, leastFinish);
        }

        var start = mask.Next(leastStart);
        return leastFinish <= start || mask.Add(start, remaining) >= leastFinish
            ? start
            : mask.Add(mask.Add(leastFinish - 1, 1), -remaining);
    }

    /// <summary>Where the work done so far on an activity ends.</summary>
    public int StopOf(int activity)
    {
        var progress = network.Problem.Activities[activity].Progress;
        var now = network.Problem.Now;
        var end = network.Masks[activity].Add(progress.ActualStart, progress.ActualDuration);
        end = now > progress.ActualStart ? Math.Min(end, now) : end;
        return progress.HasActualFinish ? progress.ActualFinish
            : progress.Resume > progress.ActualStart ? Math.Min(end, progress.Resume)
            : end;
    }

    /// <summary>Starts what remains of an activity. History stays where it is.</summary>
    public void Place(int activity, int from)
    {
        var source = network.Problem.Activities[activity];
        var finish = source.IsFinished() ? source.Progress.ActualFinish : FinishFrom(activity, from);
        Place(activity, source.HasBegun() ? source.Progress.ActualStart : from, Math.Min(from, finish), finish);
    }

    public void Place(int activity, int start, int resume, int finish)
    {
        _starts[activity] = start;
        _resumes[activity] = resume;
        _finishes[activity] = finish;
    }

    public int FinishFrom(int activity, int from) => network.Masks[activity].Add(from, network.RemainingOf(activity));

    private static int Max(params ReadOnlySpan<int> periods)
    {
        var latest = 0;
        foreach (var period in periods)
        {
            latest = Math.Max(latest, period);
        }

        return latest;
    }

    private int InheritedFloor(int node) =>
        network.ParentOf(node) is var parent and not TaskNetwork.None ? _floors[parent] : 0;

    private (int Start, int Finish) LinkBounds(int node, IReadOnlyList<Link> links)
    {
        var parent = network.ParentOf(node);
        var (start, finish) = parent == TaskNetwork.None ? (0, 0) : (_starts[parent], _finishes[parent]);
        foreach (var link in links)
        {
            ref var bound = ref link.Type.ArrivesAtFinish() ? ref finish : ref start;
            bound = Math.Max(bound, network.AfterLag(link, Origin(link)));
        }

        return (start, finish);
    }
}
