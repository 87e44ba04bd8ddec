using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Eda;

/// <summary>
/// A problem in which nearly every activity takes at most one person or machine, and shares it with no other. A plan is
/// then a queue for each of them, and its times are longest paths. Any other activity joins at most one queue, and lags
/// are taken to count every period, so what is found here is a suggestion until the decoder has placed it.
/// </summary>
internal sealed class Shop
{
    /// <summary>The resource of an activity that takes none.</summary>
    public const int NoResource = -1;

    // A way is a mode with one person or machine to do it. Tabu search weighs each way of every critical activity,
    // so that with more than this its steps would be too slow.
    private const int MostWays = 10_000_000;

    // Sums of a few times then stay within an integer.
    private const int LongestHorizon = 1 << 27;

    // Rosters reach this many times as far as the least makespan.
    private const int Reach = 3;

    private const int NoRoster = -1;

    // Seats and periods of rosters, between them: so many, and so many for each activity, up to a limit.
    private const long LeastEntries = 50_000, EntriesPerActivity = 1000, MostEntries = 1_000_000;
    private const long BytesPerEntry = 16, BytesPerActivityAndThread = 200;

    // The share of the work that queues need not express.
    private const double MostIrregular = 0.1;

    private readonly Dictionary<PoolKey, int> _poolIndexes = [];
    private readonly Dictionary<RosterKey, int> _rosterIndexes = [];
    private readonly List<Seat[]> _pools = [];
    private readonly int[] _poolOfMode;
    private readonly bool[] _keepsMode;
    private readonly int _periods;
    private Roster[] _rosters = [];
    private long _seatCount;

    private Shop(CompiledProblem problem, int leastMakespan)
    {
        Problem = problem;
        _poolOfMode = new int[problem.Modes.Length];
        _keepsMode = [.. problem.Activities.Select(activity => ChoosesStocks(problem, activity))];
        _periods = (int)Math.Min(problem.Horizon, Reach * (long)leastMakespan);
    }

    public CompiledProblem Problem { get; }

    /// <summary>
    /// Whether the queues' times are the real ones: nothing else takes their resources, or holds their work.
    /// </summary>
    public bool IsExact { get; private set; }

    /// <summary>Modes that the same resources can take, by the same rosters, share one.</summary>
    public IReadOnlyList<Seat[]> Pools => _pools;

    /// <returns>The shop, or else why there is none.</returns>
    public static (Shop? Shop, string Reason) Of(CompiledProblem problem, int leastMakespan)
    {
        var (ways, work, irregular) = (0L, 0L, 0L);
        foreach (var activity in problem.Activities.Where(activity => !activity.IsFinished))
        {
            foreach (var index in activity.Modes)
            {
                var mode = problem.Modes[index];
                ways += mode.Places is [var people] ? people.Length : 1;
                work += mode.Duration;
                irregular += IsRegular(problem, mode) ? 0 : mode.Duration;
            }
        }

        if (irregular > MostIrregular * work)
        {
            return (null,
                "much of the work takes teams, shared resources or stocks, or has rules that queues do not know");
        }

        var shop = new Shop(problem, leastMakespan);
        return ways <= MostWays && problem.Horizon <= LongestHorizon && shop.TryBuild()
            ? (shop, "")
            : (null, "the problem is too large or too long for it");
    }

    /// <summary>The most that a shop and the searches of it take.</summary>
    public static long BytesFor(long activities, int threads) =>
        (BytesPerEntry * EntriesFor(activities)) + (BytesPerActivityAndThread * activities * threads);

    /// <summary>Queues know nothing of stocks, so an activity that chooses among them keeps its mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool KeepsMode(int activity) => _keepsMode[activity];

    /// <summary>
    /// Gives an activity's one place to the person of its queue. The decoder picks a larger team, and the person for
    /// work that queues for a machine.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Staff(Span<int> team, in Way way)
    {
        if (team.Length > 1 || (team.Length == 1 && way.Resource != NoResource))
        {
            team[0] = QueuesForPerson(Problem.Modes[way.Mode]) ? way.Resource : Candidate.AnyTeam;
        }
    }

    /// <summary>An index into <see cref="Pools"/>, for a mode that is worth trying.</summary>
    public int PoolOf(int mode) => _poolOfMode[mode];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Seat> SeatsOf(int mode) => _pools[_poolOfMode[mode]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Way WayOf(int mode, Seat seat) => new(seat.Resource, Problem.Modes[mode].Duration, mode, seat.Roster);

    /// <summary>
    /// A starting plan may use a mode that is not worth trying. Its activity then gets its first way.
    /// </summary>
    public Way WayOf(int activity, int mode, ReadOnlySpan<int> team)
    {
        var modes = Problem.Activities[activity].Modes;
        if (modes.Contains(mode))
        {
            foreach (var seat in SeatsOf(mode))
            {
                if (team.Length != 1 || seat.Resource == NoResource || seat.Resource == team[0])
                {
                    return WayOf(mode, seat);
                }
            }
        }

        return FirstWayOf(activity);
    }

    public Way FirstWayOf(int activity)
    {
        var mode = Problem.Activities[activity].Modes[0];
        return WayOf(mode, SeatsOf(mode)[0]);
    }

    /// <summary>When work that is ready at this time starts and finishes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int Finish) Place(in Way way, int ready) =>
        way.Roster == NoRoster ? (ready, ready + way.Duration) : _rosters[way.Roster].Place(ready, way.Duration);

    /// <summary>The latest start of work that must finish by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LatestStart(in Way way, int finish) =>
        way.Roster == NoRoster ? finish - way.Duration : _rosters[way.Roster].LatestStart(finish, way.Duration);

    private static long EntriesFor(long activities) =>
        Math.Min(MostEntries, LeastEntries + (EntriesPerActivity * activities));

    /// <summary>What queues express: one person or machine, taken wholly, and links that only order the work.</summary>
    private static bool IsRegular(CompiledProblem problem, CompiledMode mode)
    {
        var links = problem.Links(Direction.Forward);
        var takesOne = mode.Uses switch
        {
            [] => mode.Places is [] || (mode.Places is [var people] && !HasExtraUnits(problem, people)),
            [var use] => mode.Places.IsEmpty && IsWhole(problem, use),
            _ => false,
        };
        return takesOne && links.AllLinksInto(mode.Activity).Length == links.LinksInto(mode.Activity).Length
            && !ChoosesStocks(problem, problem.Activities[mode.Activity]) && HasOwnChoiceOfPeople(problem, mode)
            && problem.Activities[mode.Activity] is { ShortestPiece: 0, Location: < 0 }
            && mode.StockUses.All(use => problem.Stocks[use.Resource].Supplies.IsEmpty)
            && !(mode.LeastCost > 0 && problem.Source.SpendLimit is not null);
    }

    private static bool HasOwnChoiceOfPeople(CompiledProblem problem, CompiledMode mode) =>
        mode.Shares.IsEmpty && problem.Activities[mode.Activity].Ties.IsEmpty;

    private static bool HasExtraUnits(CompiledProblem problem, ImmutableArray<int> people) =>
        problem.HasExtraUnits && people.Any(person => problem.Renewables[person].Source.ExtraUnits > 0);

    private static bool IsWhole(CompiledProblem problem, ResourceUse use) =>
        2L * use.Amount > problem.Renewables[use.Resource].Capacity;

    private static bool ChoosesStocks(CompiledProblem problem, CompiledActivity activity) =>
        activity.Modes.Length > 1 && !problem.Stocks.IsEmpty
            && activity.Modes.Any(mode => !problem.Modes[mode].StockUses.IsEmpty);

    private bool TryBuild()
    {
        foreach (var activity in Problem.Activities)
        {
            foreach (var mode in activity.Modes)
            {
                _poolOfMode[mode] = FindPool(Problem.Modes[mode], activity.MayPause);
                if (_seatCount + ((long)_rosterIndexes.Count * _periods) > EntriesFor(Problem.Activities.Length))
                {
                    return false;
                }
            }
        }

        _rosters = new Roster[_rosterIndexes.Count];
        foreach (var (key, index) in _rosterIndexes)
        {
            _rosters[index] = new(key.Calendar, key.Resource, key.Amount, key.MayPause, _periods);
        }

        IsExact = !Problem.Features.IsSupersetOf([Feature.Calendars, Feature.GeneralLinks]) && !IsDisturbed();
        return true;
    }

    private bool IsDisturbed()
    {
        var open = Problem.Activities.Where(activity => !activity.IsFinished).SelectMany(activity => activity.Modes)
            .ToLookup(mode => Problem.Activities[Problem.Modes[mode].Activity].PinnedStart is null
                && IsRegular(Problem, Problem.Modes[mode]));
        var queued = open[true].Select(PoolOf).Distinct().SelectMany(pool => _pools[pool]).Select(seat => seat.Resource)
            .ToHashSet();
        return open[false].Select(mode => Problem.Modes[mode]).Any(mode =>
            mode.Uses.Any(use => queued.Contains(use.Resource))
                || mode.Places.Any(people => people.Any(queued.Contains)));
    }

    private bool QueuesForPerson(CompiledMode mode) =>
        mode is { Places.Length: 1, Duration: > 0 } && HasOwnChoiceOfPeople(Problem, mode);

    private int FindPool(CompiledMode mode, bool mayPause)
    {
        var people = QueuesForPerson(mode) ? mode.Places[0] : [];
        var use =
            mode.Uses.FirstOrDefault(each => people.IsEmpty && IsWhole(Problem, each), new ResourceUse(NoResource, 1));
        var followsTeam = mode.FollowsTeamCalendars && !people.IsEmpty;
        var key = new PoolKey(people, use.Resource, use.Amount, mode.Calendar, followsTeam, mayPause);
        if (!_poolIndexes.TryGetValue(key, out var index))
        {
            index = _poolIndexes[key] = _pools.Count;
            _pools.Add(new Seat[Math.Max(1, people.Length)]);
            _seatCount += _pools[index].Length;
            for (var seat = 0; seat < _pools[index].Length; seat++)
            {
                var resource = people.IsEmpty ? use.Resource : people[seat];
                _pools[index][seat] = new(resource, FindRoster(key, resource));
            }
        }

        return index;
    }

    private int FindRoster(PoolKey pool, int index)
    {
        var resource = index == NoResource ? null : Problem.Renewables[index];
        var calendar = pool.FollowsTeam ? pool.Calendar.Intersect(resource!.Calendar) : pool.Calendar;
        if (calendar.IsAll && resource is not { Steps.Length: > 1 })
        {
            return NoRoster;
        }

        var key = new RosterKey(calendar, resource, pool.Amount, pool.MayPause);
        _rosterIndexes.TryAdd(key, _rosterIndexes.Count);
        return _rosterIndexes[key];
    }

    private sealed record PoolKey(
        ImmutableArray<int> People, int Resource, int Amount, WorkMask Calendar, bool FollowsTeam, bool MayPause);

    private sealed record RosterKey(WorkMask Calendar, CompiledResource? Resource, int Amount, bool MayPause);
}

/// <summary>A resource that can take a mode, and the roster that it then works by.</summary>
internal readonly record struct Seat(int Resource, int Roster);

/// <summary>A mode of an activity, with one of its seats.</summary>
internal readonly record struct Way(int Resource, int Duration, int Mode, int Roster);
