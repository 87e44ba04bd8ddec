using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Strategies.Eda.Sequencing;

/// <summary>
/// Staffs and orders a shop's plan as a foreman would: whoever is free takes the most urgent activity that is ready and
/// that they can do. Nobody idles while there is work, which serial decoding cannot promise. Each person has a price,
/// which rises while they finish later than the others; work that only dear people can do counts as more urgent.
/// </summary>
internal sealed class Dispatcher(Shop shop, SearchWorker worker, double timeStep)
{
    // The deviation of an activity's urgency, in time steps, which makes each plan a different one.
    private const double Noise = 1;

    // After each plan a price moves by this share of the time by which its person finished later than the mean.
    private const double PriceRate = 0.3;

    private const int KeysPerStep = 16;

    private readonly CompiledProblem _problem = shop.Problem;
    private readonly double[] _prices = new double[shop.Problem.Renewables.Length];
    private readonly int[] _freeFrom = new int[shop.Problem.Renewables.Length];
    private readonly int[] _ranks = new int[shop.Problem.Renewables.Length];
    private readonly int[] _byPrice = [.. Enumerable.Range(0, shop.Problem.Renewables.Length)];
    private readonly bool[] _isCalled = new bool[shop.Problem.Renewables.Length];
    private readonly int[] _waitsFor = new int[shop.Problem.Activities.Length];
    private readonly int[] _readyAt = new int[shop.Problem.Activities.Length];
    private readonly int[] _keys = new int[shop.Problem.Activities.Length];
    private readonly double[] _poolPrices = new double[shop.Pools.Count];
    private readonly List<Membership>[] _memberships = MembershipsOf(shop);

    // By pool: the activities that are ready, most urgent first.
    private readonly PriorityQueue<int, int>[] _trays = [.. shop.Pools.Select(_ => new PriorityQueue<int, int>())];

    // Activities that become ready, and, as complements, resources that become free. Of one time, activities come
    // first, then the cheapest resource.
    private readonly PriorityQueue<int, long> _events = new();

    /// <summary>Takes a candidate that has its modes, and decodes it.</summary>
    /// <param name="candidate">Its order and people are rewritten.</param>
    /// <param name="latestStarts">By activity.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Plan(Candidate candidate, ReadOnlySpan<int> latestStarts)
    {
        Begin(candidate, latestStarts);
        while (_events.TryDequeue(out var subject, out var moment))
        {
            if (subject >= 0)
            {
                Announce(candidate, subject);
            }
            else
            {
                Employ(candidate, ~subject, (int)(moment >> 32));
            }
        }

        Reprice();
        candidate.Direction = Direction.Forward;
        Array.Clear(candidate.NotBefore);
        _problem.Links(Direction.Forward).Order.CopyTo(candidate.Order);
        worker.Sorter.SortBy(candidate, candidate.Times.Starts);
        worker.Decoder.Decode(candidate);
        if (!worker.ShouldStop)
        {
            worker.CountSchedule();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(Candidate candidate, ReadOnlySpan<int> latestStarts)
    {
        Array.Clear(_freeFrom);
        Array.Sort(_byPrice, (first, second) =>
            _prices[first] == _prices[second] ? first - second : _prices[first].CompareTo(_prices[second]));
        for (var rank = 0; rank < _byPrice.Length; rank++)
        {
            _ranks[_byPrice[rank]] = rank + 1;
        }

        for (var pool = 0; pool < _poolPrices.Length; pool++)
        {
            _poolPrices[pool] = double.MaxValue;
            foreach (var seat in shop.Pools[pool])
            {
                var price = seat.Resource == Shop.NoResource ? 0 : _prices[seat.Resource];
                _poolPrices[pool] = Math.Min(_poolPrices[pool], price);
            }
        }

        for (var activity = 0; activity < _keys.Length; activity++)
        {
            var noise = Noise * timeStep * worker.Random.NextGaussian();
            var urgency = latestStarts[activity] - _poolPrices[shop.PoolOf(candidate.Modes[activity])] + noise;
            _keys[activity] = (int)Math.Clamp(KeysPerStep * urgency / timeStep, int.MinValue, int.MaxValue);
            _readyAt[activity] = _problem.Activities[activity].PinnedStart ?? _problem.Activities[activity].Release;
            _waitsFor[activity] = _problem.Links(Direction.Forward).PredecessorsOf(activity).Length;
            if (_waitsFor[activity] == 0)
            {
                _events.Enqueue(activity, (long)_readyAt[activity] << 32);
            }
        }
    }

    /// <summary>Offers a ready activity to all who can do it in its mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Announce(Candidate candidate, int activity)
    {
        var mode = candidate.Modes[activity];
        var seats = shop.SeatsOf(mode);
        if (seats[0].Resource == Shop.NoResource)
        {
            Start(candidate, activity, shop.WayOf(mode, seats[0]), _readyAt[activity]);
            return;
        }

        var tray = _trays[shop.PoolOf(mode)];
        tray.Enqueue(activity, _keys[activity]);

        // While a tray holds anything, all of its pool are called.
        if (tray.Count == 1)
        {
            foreach (var seat in seats)
            {
                Call(seat.Resource, Math.Max(_readyAt[activity], _freeFrom[seat.Resource]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Call(int resource, int time)
    {
        if (!_isCalled[resource])
        {
            _isCalled[resource] = true;
            _events.Enqueue(~resource, ((long)time << 32) + _ranks[resource]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Employ(Candidate candidate, int resource, int time)
    {
        _isCalled[resource] = false;
        var (chosen, activity, least) = (default(Membership), -1, int.MaxValue);
        foreach (var membership in _memberships[resource])
        {
            if (_trays[membership.Pool].TryPeek(out var first, out var key) && key <= least)
            {
                (chosen, activity, least) = (membership, first, key);
            }
        }

        if (activity < 0)
        {
            return;
        }

        // Whoever is away leaves the activity to the others meanwhile.
        var way = shop.WayOf(candidate.Modes[activity], chosen!.Seat);
        var next = shop.Place(way, time).Start;
        if (next == time)
        {
            _trays[chosen.Pool].Dequeue();
            next = _freeFrom[resource] = Start(candidate, activity, way, time);
        }

        Call(resource, next);
    }

    /// <returns>Its finish.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Start(Candidate candidate, int activity, Way way, int time)
    {
        var (start, finish) = shop.Place(way, time);
        candidate.Times.Starts[activity] = start;
        shop.Staff(candidate.TeamOf(activity), way);
        foreach (var link in _problem.Links(Direction.Backward).LinksInto(activity))
        {
            // Turned round, a link's finish is this activity's start, and its start the successor's finish.
            var successor = link.Predecessor;
            var lead = link.FromStart ? _problem.Modes[candidate.Modes[successor]].Duration : 0;
            var ready = (link.ToFinish ? start : finish) + link.Lag - lead;
            _readyAt[successor] = Math.Max(_readyAt[successor], Math.Max(time, ready));
            if (--_waitsFor[successor] == 0)
            {
                _events.Enqueue(successor, (long)_readyAt[successor] << 32);
            }
        }

        return finish;
    }

    private void Reprice()
    {
        var mean = _freeFrom.DefaultIfEmpty().Average();
        for (var resource = 0; resource < _prices.Length; resource++)
        {
            _prices[resource] += PriceRate * (_freeFrom[resource] - mean);
        }
    }

    private static List<Membership>[] MembershipsOf(Shop shop)
    {
        List<Membership>[] memberships = [.. shop.Problem.Renewables.Select(_ => new List<Membership>())];
        for (var pool = 0; pool < shop.Pools.Count; pool++)
        {
            if (shop.Pools[pool][0].Resource != Shop.NoResource)
            {
                foreach (var seat in shop.Pools[pool])
                {
                    memberships[seat.Resource].Add(new(pool, seat));
                }
            }
        }

        return memberships;
    }

    private sealed record Membership(int Pool, Seat Seat);
}
