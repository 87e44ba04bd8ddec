using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Strategies.Eda.Sequencing;

/// <summary>
/// A shop's plan as a queue for each resource, with each activity's head (the time at which it is ready) and tail (from
/// its latest start to the <see cref="Target"/>). The index <see cref="Nobody"/> stands before and after every queue.
/// </summary>
internal sealed class Queues
{
    private readonly Shop _shop;
    private readonly CompiledProblem _problem;
    private readonly Network _predecessors;
    private readonly Network _successors;
    private readonly int[] _releases;
    private readonly int[] _deadlines;
    private readonly int[] _lastActivities;
    private readonly int[][] _queues;
    private readonly int[] _lengths;

    // Every activity after those that a link or a queue puts before it.
    private readonly int[] _order;
    private readonly int[] _positions;
    private readonly int[] _carried;
    private readonly bool[] _isCarried;

    public Queues(Shop shop)
    {
        _shop = shop;
        _problem = shop.Problem;
        _predecessors = _problem.Links(Direction.Forward);
        _successors = _problem.Links(Direction.Backward);
        var count = Nobody = _problem.Activities.Length;
        _releases = [.. _problem.Activities.Select(activity => activity.PinnedStart ?? activity.Release)];
        _deadlines = [.. Enumerable.Range(0, count).Select(DeadlineOf)];
        _lastActivities = [.. Enumerable.Range(0, count).Where(MayFinishLast)];
        _lengths = new int[_problem.Renewables.Length];
        _queues = [.. _problem.Renewables.Select(_ => new int[4])];
        _order = new int[count];
        _positions = new int[count];
        _carried = new int[count];
        _isCarried = new bool[count + 1];
        Nodes = new Node[count + 1];
    }

    public int Nobody { get; }

    /// <summary>By activity.</summary>
    public Node[] Nodes { get; }

    /// <summary>The makespan that is aimed at. It serves as every activity's deadline.</summary>
    public int Target { get; private set; }

    /// <summary>The target plus the most by which an activity is late. Without deadlines, the makespan.</summary>
    public int Length { get; private set; }

    /// <summary>Among them is one whose <see cref="LengthAt"/> is the plan's.</summary>
    public ReadOnlySpan<int> LastActivities => _lastActivities;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(int resource) => _queues[resource].AsSpan(0, _lengths[resource]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LengthAt(int activity) => Nodes[activity].Finish + Max(0, Target - _deadlines[activity]);

    /// <summary>The tail of work that so much must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TailOf(in Way way, int following) => Target - _shop.LatestStart(way, Target - following);

    /// <summary>Aims at meeting the deadlines, and once they are met at a shorter plan.</summary>
    public void AimHigher()
    {
        var (makespan, isLate) = (0, false);
        foreach (var activity in _lastActivities)
        {
            makespan = Math.Max(makespan, Nodes[activity].Finish);
            isLate |= Nodes[activity].Finish > _deadlines[activity];
        }

        Target = isLate ? makespan : makespan - 1;
        Update(_order.Length, _order.Length - 1);
    }

    /// <summary>Takes the modes, people and order of a forward candidate that is sorted by start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Candidate plan)
    {
        Array.Clear(_lengths);
        plan.Order.CopyTo(_order, 0);
        for (var position = 0; position < _order.Length; position++)
        {
            var activity = _order[position];
            var way = _shop.WayOf(activity, plan.Modes[activity], plan.TeamOf(activity));
            _positions[activity] = position;
            Join(activity, way, way.Resource == Shop.NoResource ? 0 : _lengths[way.Resource]);
        }

        Update(0, -1);
        AimHigher();
    }

    /// <summary>Decoding the candidate then gives this plan, or a better one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Candidate plan)
    {
        plan.Direction = Direction.Forward;
        _order.CopyTo(plan.Order, 0);
        for (var activity = 0; activity < _order.Length; activity++)
        {
            ref readonly var node = ref Nodes[activity];
            plan.SetMode(node.Way.Mode);
            plan.Times.Starts[activity] = node.Start;
            _shop.Staff(plan.TeamOf(activity), node.Way);
        }
    }

    /// <summary>Gives an activity this way, and this index in its queue once the activity itself has left.</summary>
    /// <returns>False, with nothing changed, if that would put the activity before itself.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryMove(int activity, Way way, int index)
    {
        var old = Nodes[activity];
        Leave(activity);
        Join(activity, way, index);
        var position = _positions[activity];
        var (before, after) = (Nodes[activity].Before, Nodes[activity].After);
        var target = before != Nobody && _positions[before] > position ? _positions[before]
            : after != Nobody && _positions[after] < position ? _positions[after]
            : position;
        if (target != position && !TryCarry(position, target))
        {
            Leave(activity);
            Join(activity, old.Way, old.Index);
            return false;
        }

        Update(Math.Min(position, target), Math.Max(position, target));
        return true;
    }

    /// <summary>A maximum without a branch, which here would mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int first, int second) => first - ((first - second) & ((first - second) >> 31));

    private int DeadlineOf(int index)
    {
        var activity = _problem.Activities[index];
        return activity is { PinnedStart: { } pinned, IsFinished: false }
            ? Math.Min(activity.Deadline, _shop.Place(_shop.FirstWayOf(index), pinned).Finish)
            : Math.Clamp(activity.Deadline, 0, int.MaxValue / 2);
    }

    private bool MayFinishLast(int activity)
    {
        foreach (var link in _successors.LinksInto(activity))
        {
            if (link is { FromStart: false, ToFinish: false, Lag: >= 0 }
                && _deadlines[link.Predecessor] <= _deadlines[activity])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int activity)
    {
        ref var node = ref Nodes[activity];
        if (node.Way.Resource == Shop.NoResource)
        {
            return;
        }

        Nodes[node.Before].After = node.After;
        Nodes[node.After].Before = node.Before;
        var queue = _queues[node.Way.Resource];
        var length = --_lengths[node.Way.Resource];
        for (var index = node.Index; index < length; index++)
        {
            Nodes[queue[index] = queue[index + 1]].Index = index;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int activity, Way way, int index)
    {
        ref var node = ref Nodes[activity];
        node.Way = way;
        node.Index = index;
        node.Before = node.After = Nobody;
        if (way.Resource == Shop.NoResource)
        {
            return;
        }

        var length = ++_lengths[way.Resource];
        if (length > _queues[way.Resource].Length)
        {
            Array.Resize(ref _queues[way.Resource], 2 * length);
        }

        var queue = _queues[way.Resource];
        for (var later = length - 1; later > index; later--)
        {
            Nodes[queue[later] = queue[later - 1]].Index = later;
        }

        queue[index] = activity;
        node.Before = index > 0 ? queue[index - 1] : Nobody;
        node.After = index + 1 < length ? queue[index + 1] : Nobody;
        Nodes[node.Before].After = activity;
        Nodes[node.After].Before = activity;
    }

    /// <summary>
    /// Moves an activity past another in the order, with those between that must stay on its far side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCarry(int from, int to)
    {
        var step = to > from ? 1 : -1;
        var network = to > from ? _predecessors : _successors;
        var count = 0;
        for (var position = from; position != to + step; position += step)
        {
            var activity = _order[position];
            var follows = position == from || _isCarried[to > from ? Nodes[activity].Before : Nodes[activity].After];
            foreach (var linked in network.PredecessorsOf(activity))
            {
                follows |= _isCarried[linked];
            }

            _isCarried[activity] = follows;
            _carried[count] = activity;
            count += follows ? 1 : 0;
        }

        var isCycle = _isCarried[_order[to]];
        var free = from;
        for (var position = from; !isCycle && position != to + step; position += step)
        {
            var activity = _order[free] = _order[position];
            _positions[activity] = free;
            free += _isCarried[activity] ? 0 : step;
        }

        foreach (var activity in _carried.AsSpan(0, count))
        {
            _isCarried[activity] = false;
            if (!isCycle)
            {
                _positions[_order[free] = activity] = free;
                free += step;
            }
        }

        return !isCycle;
    }

    /// <summary>Works out the heads from one position of the order on, and the tails from another one back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int first, int last)
    {
        var nodes = Nodes;
        foreach (var activity in _order.AsSpan(first))
        {
            ref var node = ref nodes[activity];
            var head = _releases[activity];
            foreach (var link in _predecessors.LinksInto(activity))
            {
                ref readonly var other = ref nodes[link.Predecessor];
                head = Max(head, other.Allows(link, node.Way.Duration));
            }

            node.LinkHead = head;
            node.Head = Max(head, nodes[node.Before].Finish);
            (node.Start, node.Finish) = _shop.Place(node.Way, node.Head);
        }

        for (var position = last; position >= 0; position--)
        {
            ref var node = ref nodes[_order[position]];
            var tail = Max(0, Target - _deadlines[_order[position]]);
            foreach (var link in _successors.LinksInto(_order[position]))
            {
                // Turned round, a link's finish is this activity's start, and its start the successor's finish.
                ref readonly var other = ref nodes[link.Predecessor];
                var overlap = (link.ToFinish ? node.Way.Duration : 0) + (link.FromStart ? other.Way.Duration : 0);
                tail = Max(tail, other.Tail + link.Lag - overlap);
            }

            node.LinkTail = tail;
            node.Tail = TailOf(node.Way, Max(tail, nodes[node.After].Tail));
        }

        var length = 0;
        foreach (var activity in _lastActivities)
        {
            length = Max(length, LengthAt(activity));
        }

        Length = length;
    }

    /// <summary>An activity's place in the plan.</summary>
    public struct Node
    {
        public Way Way;

        /// <summary>In its queue.</summary>
        public int Index;

        /// <summary>Its neighbours in its queue.</summary>
        public int Before, After;

        public int Head, Start, Finish, Tail;

        /// <summary>What its links alone put before its start, and after its finish.</summary>
        public int LinkHead, LinkTail;

        /// <summary>The head that a link from it gives a successor of this duration.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int Allows(IncomingLink link, int duration) =>
            (link.FromStart ? Start : Finish) + link.Lag - (link.ToFinish ? duration : 0);
    }
}
