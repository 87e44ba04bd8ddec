using EdaGrpc.Formats.Drafting.Dating;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Exporting;

/// <summary>
/// Chooses links to leave out, so that the rest form no cycle, which no planning program allows. A cycle that can hold
/// has a link that points back in time, and stands for a maximum lag. That is the one to go.
/// </summary>
internal sealed class CycleCutter
{
    private readonly TaskNetwork _network;
    private readonly Queue<Arc>[] _untried;
    private readonly bool[] _isOnPath;
    private readonly List<int> _path = [];
    private readonly List<Link> _cut = [];

    private CycleCutter(TaskNetwork network)
    {
        _network = network;
        _untried = [.. Enumerable.Range(0, network.NodeCount).Select(node => new Queue<Arc>(network.ArcsFrom(node)))];
        _isOnPath = new bool[network.NodeCount];
    }

    public static List<Link> LinksToCut(TaskNetwork network)
    {
        var cutter = new CycleCutter(network);
        for (var node = 0; node < network.NodeCount; node++)
        {
            cutter.WalkFrom(node);
        }

        return cutter._cut;
    }

    /// <summary>Depth first, leaving each node by its first untried arc. A node with none left is on no cycle.</summary>
    private void WalkFrom(int root)
    {
        Enter(root);
        while (_path is [.., var node])
        {
            if (!_untried[node].TryPeek(out var arc))
            {
                BackTo(_path.Count - 2);
            }
            else if (_isOnPath[arc.To])
            {
                BackTo(WeakestStep(arc.To));
                _cut.Add(_untried[_path[^1]].Dequeue().Link!);
            }
            else if (_untried[arc.To].Count == 0)
            {
                _untried[node].Dequeue();
            }
            else
            {
                Enter(arc.To);
            }
        }
    }

    /// <summary>Where on the path to cut the cycle that leads from a node of it to its end, and back.</summary>
    private int WeakestStep(int first)
    {
        var weakest = _path.Count - 1;
        for (var step = weakest; _path[step] != first && Push(weakest) >= 0;)
        {
            step--;
            weakest = Push(step) < Push(weakest) ? step : weakest;
        }

        return weakest;
    }

    /// <summary>About how far a step's link puts its successor's start after its predecessor's.</summary>
    private long Push(int step)
    {
        var from = _path[step];
        var (to, link) = _untried[from].Peek();
        if (link is null)
        {
            return long.MaxValue;
        }

        var leaves = link.Type.LeavesAtFinish() ? Length(from) : 0;
        var arrives = link.Type.ArrivesAtFinish() ? Length(to) : 0;
        return leaves + link.Lag - arrives;

        long Length(int node) => node < _network.ActivityCount ? _network.Durations[node] : 0;
    }

    private void Enter(int node)
    {
        _path.Add(node);
        _isOnPath[node] = true;
    }

    private void BackTo(int step)
    {
        while (_path.Count > step + 1)
        {
            _isOnPath[_path[^1]] = false;
            _path.RemoveAt(_path.Count - 1);
        }
    }
}
