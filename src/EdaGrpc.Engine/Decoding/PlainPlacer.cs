using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>
/// The hot loop, for problems with only modes, resources, releases and finish-start links. Indexes that come from a strategy
/// are checked; those from the tables are not.
/// </summary>
internal static class PlainPlacer
{
    /// <returns>How many activities were placed within the limit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Place<TProfile>(
        ref TProfile profile, CompiledProblem problem, PlainTables tables, Candidate candidate, Timetable times, ReadOnlySpan<int> activities, int floor, ReadOnlySpan<int> tails, int limit)
        where TProfile : struct, IProfile<TProfile>
    {
        var links = candidate.Direction == Direction.Forward ? tables.Forward : tables.Backward;
        ArgumentOutOfRangeException.ThrowIfNotEqual(times.Finishes.Length, links.Activities.Length, nameof(times));
        for (var placed = 0; placed < activities.Length; placed++)
        {
            var activity = activities[placed];
            var (duration, firstUse, useCount) = tables.Modes[candidate.Modes[activity]];
            var earliest = Earliest(links, activity, times.Finishes, floor, candidate.NotBefore[activity]);
            var uses = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(tables.Uses), firstUse), useCount);
            var start = profile.TakeNear(uses, earliest, duration, problem.Horizon - duration);
            if (start < 0)
            {
                start = TakeAnywhere(ref profile, problem, problem.Modes[candidate.Modes[activity]], earliest);
            }

            (times.Starts[activity], times.Finishes[activity]) = (start, start + duration);
            if (start + duration + tails[activity] > limit)
            {
                return placed;
            }
        }

        return activities.Length;
    }

    /// <summary>Takes the maximum in a vector register: inside loops the JIT compiles Math.Max to a branch, which mispredicts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Earliest(PlainTables.Links links, int activity, int[] finishes, int floor, int notBefore)
    {
        var (release, first, end) = links.Activities[activity];
        var earliest = Vector128.Max(Vector128.Max(Vector128.CreateScalarUnsafe(release), Vector128.CreateScalarUnsafe(floor)), Vector128.CreateScalarUnsafe(notBefore));
        ref var finish = ref MemoryMarshal.GetArrayDataReference(finishes);
        for (nint index = first; index < end; index += PlainTables.GroupLength)
        {
            ref var group = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(links.Predecessors), index);
            earliest = Vector128.Max(earliest, Vector128.Max(
                Vector128.Max(FinishOf(ref finish, ref group, 0), FinishOf(ref finish, ref group, 1)),
                Vector128.Max(FinishOf(ref finish, ref group, 2), FinishOf(ref finish, ref group, 3))));
        }

        return earliest.ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> FinishOf(ref int finishes, ref int group, int member) =>
        Vector128.CreateScalarUnsafe(Unsafe.Add(ref finishes, (uint)Unsafe.Add(ref group, member)));

    /// <returns>The start; past the horizon when the mode fits nowhere.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int TakeAnywhere<TProfile>(ref TProfile profile, CompiledProblem problem, CompiledMode mode, int earliest)
        where TProfile : struct, IProfile<TProfile>
    {
        var start = mode.Uses.IsEmpty ? earliest : profile.EarliestFit(mode.Uses.AsSpan(), earliest, mode.Duration);
        if (start > problem.Horizon - mode.Duration)
        {
            return problem.Horizon + 1;
        }

        profile.Take(mode.Uses.AsSpan(), start, start + mode.Duration);
        return start;
    }
}
