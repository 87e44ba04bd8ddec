using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>Walks a candidate's order, and keeps snapshots along it so that an edit is decoded from where it begins.</summary>
internal sealed class SerialDecoder<TProfile> : Decoder
    where TProfile : struct, IProfile<TProfile>
{
    // More snapshots save little replaying, and each costs a copy after every kept edit.
    private const int MostSnapshots = 16;
    private const int LeastSnapshotInterval = 6;
    private const long SnapshotBytes = 16 << 20;

    private readonly ProfileLayout<TProfile> layout;
    private readonly CompiledProblem problem;
    private readonly Placer<TProfile> placer;
    private readonly LagKeeper<TProfile>? lags;
    private readonly Measurer measurer;
    private readonly int[] zeros;
    private readonly TProfile[] snapshots;
    private readonly int snapshotInterval;

    // The order is read in stretches of this many activities, and none is placed before the earliest start of the stretch
    // before last. That keeps long orders from rescanning a full past.
    private readonly int lookBack;
    private TProfile profile;
    private int validSnapshots;

    // Under maximum lags an edit can move activities before its first position, back to this one.
    private int editReach = int.MaxValue;

    public SerialDecoder(ProfileLayout<TProfile> layout)
    {
        (this.layout, problem) = (layout, layout.Problem);
        placer = new Placer<TProfile>(layout);
        lags = layout.CycleTables.Length > 0 ? new(layout, placer) : null;
        measurer = new Measurer(problem, layout.ReservedExtra);
        zeros = new int[problem.Activities.Length];

        // At 10,000 activities the shorter stretch is half as fast again and gives better plans; at 1,500 it gives worse.
        lookBack = zeros.Length > 2500 ? 128 : 512;
        profile = layout.Forward.Clone();
        var most = (int)Math.Clamp(SnapshotBytes / Math.Max(1, layout.ProfileBytes), 1, MostSnapshots);
        snapshotInterval = Math.Max(LeastSnapshotInterval, (zeros.Length / most) + 1);
        snapshots = [.. Enumerable.Range(0, zeros.Length / snapshotInterval).Select(_ => layout.Forward.Clone())];
    }

    public override void Decode(Candidate candidate)
    {
        Begin(candidate);
        Place(candidate, candidate.Times, 0, zeros.Length, zeros, int.MaxValue);
        Finish(candidate, candidate.Times);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void DecodeChoosing(Candidate candidate, StockLedger stocks, ReadOnlySpan<float> modePenalties, double periodsPerCost)
    {
        Begin(candidate);
        StartsAssigned += zeros.Length;
        placer.SpareTrials = StartLimit - StartsAssigned;
        for (int position = 0, floor = 0; position < zeros.Length; position++)
        {
            floor = position % lookBack == 0 ? FloorAt(position, candidate.Order, candidate.Times) : floor;
            var activity = candidate.Order[position];
            var earliest = Earliest(candidate, candidate.Times, activity, floor, isChoosing: true);
            placer.PlaceChoosing(ref profile, candidate, activity, earliest, stocks, modePenalties, periodsPerCost);
            KeepLags(activity);
        }

        StartsAssigned = StartLimit - placer.SpareTrials;
        Finish(candidate, candidate.Times);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TrialOutcome DecodeEdit(Candidate candidate, in Edit edit, Timetable result)
    {
        var (first, end) = lags?.Widen(candidate, edit.First, edit.End) ?? (edit.First, edit.End);
        editReach = lags is null ? int.MaxValue : first;
        Rewind(candidate, first);
        result.CopyFrom(candidate.Times);
        lags?.Begin(candidate, result, first);
        var lenientLimit = (int)Math.Min(int.MaxValue, (long)edit.Limit + edit.Leeway);
        if (!Place(candidate, result, first, end, edit.Tails, lenientLimit))
        {
            return TrialOutcome.GivenUp;
        }

        if (edit.OrderOnly && result.Starts.AsSpan().SequenceEqual(candidate.Times.Starts))
        {
            return TrialOutcome.Unchanged;
        }

        if (!Place(candidate, result, end, zeros.Length, edit.Tails, edit.Limit))
        {
            return TrialOutcome.GivenUp;
        }

        Finish(candidate, result);
        return TrialOutcome.Decoded;
    }

    public override void Forget(int position) =>
        validSnapshots = Math.Min(validSnapshots, Math.Min(position, editReach) / snapshotInterval);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int Finish) Earliest(
        Candidate candidate, Timetable times, int activity, int floor, bool isChoosing) =>
        lags?.Open(activity, floor, isChoosing)
            ?? placer.Earliest(candidate, times, activity, floor, problem.Links(placer.Direction).LinksInto(activity));

    /// <summary>Placing again counts as trials do. It goes on past the budget, to end in a plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepLags(int activity)
    {
        if (lags is not null)
        {
            var placements = lags.Mend(ref profile, activity);
            placer.SpareTrials -= Math.Clamp(placer.SpareTrials, 0, placements);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(Candidate candidate, Timetable times)
    {
        lags?.RecountExtra(ref profile);
        measurer.Measure(candidate, times);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FloorAt(int position, int[] order, Timetable times)
    {
        var stretch = (position / lookBack) - 2;
        if (stretch < 0)
        {
            return 0;
        }

        var floor = int.MaxValue;
        foreach (var activity in order.AsSpan(stretch * lookBack, lookBack))
        {
            floor = Math.Min(floor, times.Starts[activity]);
        }

        return floor;
    }

    private void Begin(Candidate candidate)
    {
        validSnapshots = 0;
        Empty(candidate.Direction);
        lags?.Begin(candidate, candidate.Times, 0);
        if (problem.HasExtraUnits && candidate.Times.Added.Length == 0)
        {
            candidate.Times.Added = new (long, long)[zeros.Length];
        }
    }

    private void Empty(Direction direction)
    {
        var empty = direction == Direction.Forward ? layout.Forward : layout.Backward;
        if (direction != placer.Direction && !problem.IsReversible)
        {
            // The two directions differ in their untouched parts too.
            profile.Overwrite(empty);
        }
        else
        {
            profile.CopyFrom(empty);
        }

        placer.Direction = direction;
    }

    /// <summary>Sets the profile to what it was before this position was placed, from the nearest snapshot and the known times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rewind(Candidate candidate, int position)
    {
        if (candidate.Direction != placer.Direction)
        {
            validSnapshots = 0;
        }

        // Snapshots are of forward profiles unless both directions share their empty one.
        var usable = problem.IsReversible || candidate.Direction == Direction.Forward ? snapshots.Length : 0;
        var snapshot = Math.Min(Math.Min(position / snapshotInterval, validSnapshots), usable);
        if (snapshot == 0)
        {
            Empty(candidate.Direction);
        }
        else
        {
            profile.CopyFrom(snapshots[snapshot - 1]);
        }

        for (var from = snapshot * snapshotInterval; from < position; from += snapshotInterval)
        {
            var end = Math.Min(position, from + snapshotInterval);
            Replay(candidate, from, end);
            if (end == from + snapshotInterval && validSnapshots < usable)
            {
                snapshots[validSnapshots++].CopyFrom(profile);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Replay(Candidate candidate, int from, int end)
    {
        var activities = candidate.Order.AsSpan(from, end - from);
        if (layout.Plain is { } tables)
        {
            PlainPlacer.Replay(ref profile, problem, tables, candidate, activities);
            return;
        }

        foreach (var activity in activities)
        {
            placer.Occupy(ref profile, candidate, activity, candidate.Times.Starts[activity], candidate.Times.Finishes[activity]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Place(Candidate candidate, Timetable times, int from, int end, ReadOnlySpan<int> tails, int limit)
    {
        while (from < end)
        {
            var stop = Math.Min(end, ((from / lookBack) + 1) * lookBack);
            var stretch = candidate.Order.AsSpan(from, stop - from);
            var floor = FloorAt(from, candidate.Order, times);
            var placed = layout.Plain is { } tables
                ? PlainPlacer.Place(ref profile, problem, tables, candidate, times, stretch, floor, tails, limit)
                : PlaceGeneral(candidate, times, stretch, floor, tails, limit, zeros.Length - from);
            StartsAssigned += Math.Min(placed + 1, stretch.Length);
            if (placed < stretch.Length)
            {
                return false;
            }

            from = stop;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceGeneral(Candidate candidate, Timetable times, ReadOnlySpan<int> activities, int floor, ReadOnlySpan<int> tails, int limit, int stillToPlace)
    {
        var spare = placer.SpareTrials = StartLimit - StartsAssigned - stillToPlace;
        var placed = 0;
        for (; placed < activities.Length; placed++)
        {
            var activity = activities[placed];
            var earliest = Earliest(candidate, times, activity, floor, isChoosing: false);
            if (placer.Place(ref profile, candidate, times, activity, earliest) + tails[activity] > limit)
            {
                break;
            }

            KeepLags(activity);
        }

        StartsAssigned += spare - placer.SpareTrials;
        return placed;
    }
}
