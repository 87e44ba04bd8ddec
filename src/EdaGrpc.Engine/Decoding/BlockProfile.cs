using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>
/// Free capacity as one <typeparamref name="T"/> for each period and resource, in aligned blocks of 64 periods. One compare
/// turns a block into a bit mask of the periods that fit. Loads and stores always cover the same whole vectors, so the
/// processor forwards each store to the next load without a stall.
/// </summary>
internal unsafe struct BlockProfile<T, TLanes> : IProfile<BlockProfile<T, TLanes>>
    where T : unmanaged, IBinaryInteger<T>
    where TLanes : struct, ILanes<T>
{
    private const int BlockLength = 64;
    private const int Alignment = 64;

    // The array is pinned, and is kept here so that it outlives the pointer into it.
    private readonly T[] storage;
    private readonly T* freeCapacity;
    private readonly int blockCount;

    // All resources' blocks for the same periods lie together, so the touched part of the profile is one stretch of memory.
    private readonly int blockStride;
    private int touchedBlocks;

    private BlockProfile(int blockCount, int blockStride)
    {
        (this.blockCount, this.blockStride) = (blockCount, blockStride);
        storage = GC.AllocateUninitializedArray<T>((blockCount * blockStride) + Alignment, pinned: true);
        freeCapacity = (T*)(((nint)Unsafe.AsPointer(ref storage[0]) + Alignment - 1) & -Alignment);
    }

    public static BlockProfile<T, TLanes> Create(CompiledProblem problem, bool withWindows)
    {
        var profile = new BlockProfile<T, TLanes>((problem.Horizon / BlockLength) + 2, problem.Renewables.Length * BlockLength);
        for (var resource = 0; resource < problem.Renewables.Length; resource++)
        {
            var steps = withWindows ? problem.Renewables[resource].Steps : [(0, problem.Renewables[resource].Capacity)];
            for (int period = 0, step = 0; period < profile.blockCount * BlockLength; period++)
            {
                step += step + 1 < steps.Length && steps[step + 1].From == period ? 1 : 0;
                profile.Block(period / BlockLength)[(resource * BlockLength) + (period % BlockLength)] = T.CreateSaturating(steps[step].Capacity);
            }
        }

        return profile;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int EarliestFit(ReadOnlySpan<ResourceUse> uses, int from, int duration)
    {
        var wanted = ulong.MaxValue << from;
        var carried = 0;
        for (var block = from >>> 6; block < blockCount; block++, wanted = ulong.MaxValue)
        {
            var fits = wanted & Fits(uses, block);
            if (carried + BitOperations.TrailingZeroCount(~fits) >= duration)
            {
                return (block * BlockLength) - carried;
            }

            if (RunsOf(fits, duration) is not 0 and var runs)
            {
                return (block * BlockLength) + BitOperations.TrailingZeroCount(runs);
            }

            carried = BitOperations.LeadingZeroCount(~fits) + (fits == ulong.MaxValue ? carried : 0);
        }

        return int.MaxValue;
    }

    /// <summary>Looks at the 64 periods from <paramref name="from"/> on, which lie in two blocks, and always rewrites both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeNear(ReadOnlySpan<ResourceUse> uses, int from, int duration, int latest)
    {
        if (from > latest)
        {
            return -1;
        }

        T* near = Block(from >>> 6), far = near + blockStride;
        ulong fitsNear = ulong.MaxValue, fitsFar = ulong.MaxValue;
        ref var first = ref MemoryMarshal.GetReference(uses);
        for (nint index = 0; index < uses.Length; index += 2)
        {
            ResourceUse one = Unsafe.Add(ref first, index), other = Unsafe.Add(ref first, index + 1);
            fitsNear &= TLanes.Fits(near + (one.Resource * BlockLength), T.CreateTruncating(one.Amount)) & TLanes.Fits(near + (other.Resource * BlockLength), T.CreateTruncating(other.Amount));
            fitsFar &= TLanes.Fits(far + (one.Resource * BlockLength), T.CreateTruncating(one.Amount)) & TLanes.Fits(far + (other.Resource * BlockLength), T.CreateTruncating(other.Amount));
        }

        // Shifts count modulo 64, so the far part moves in two steps: by 64 in all when `from` begins its block.
        var wait = BitOperations.TrailingZeroCount(RunsOf((fitsNear >> from) | (fitsFar << 1 << ~from), duration));
        if (wait == BlockLength || wait > latest - from)
        {
            return -1;
        }

        T offset = T.CreateTruncating((from & (BlockLength - 1)) + wait), length = T.CreateTruncating(duration);
        for (nint index = 0; index < uses.Length; index += 2)
        {
            ResourceUse one = Unsafe.Add(ref first, index), other = Unsafe.Add(ref first, index + 1);
            TLanes.Subtract(near + (one.Resource * BlockLength), T.CreateTruncating(one.Amount), offset, length, 0);
            TLanes.Subtract(near + (other.Resource * BlockLength), T.CreateTruncating(other.Amount), offset, length, 0);
            TLanes.Subtract(far + (one.Resource * BlockLength), T.CreateTruncating(one.Amount), offset, length, BlockLength);
            TLanes.Subtract(far + (other.Resource * BlockLength), T.CreateTruncating(other.Amount), offset, length, BlockLength);
        }

        touchedBlocks = Math.Max(touchedBlocks, (from >>> 6) + 2);
        return from + wait;
    }

    public readonly int FirstShortage(ReadOnlySpan<ResourceUse> uses, int from, int to)
    {
        var wanted = ulong.MaxValue << from;
        for (var block = from >>> 6; block * BlockLength < to; block++, wanted = ulong.MaxValue)
        {
            var shortages = block < blockCount ? wanted & ~Fits(uses, block) : wanted;
            if (shortages != 0)
            {
                return Math.Min(to, (block * BlockLength) + BitOperations.TrailingZeroCount(shortages));
            }
        }

        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(ReadOnlySpan<ResourceUse> uses, int start, int finish, int sign = 1)
    {
        var block = start >>> 6;
        int first = start & (BlockLength - 1), left = finish - start;
        for (; left > 0 && block < blockCount; block++, first = 0)
        {
            var length = Math.Min(left, BlockLength - first);
            var capacities = Block(block);
            foreach (var use in uses)
            {
                TLanes.Subtract(capacities + (use.Resource * BlockLength), T.CreateTruncating(sign * use.Amount), T.CreateTruncating(first), T.CreateTruncating(length), 0);
            }

            left -= length;
            touchedBlocks = Math.Max(touchedBlocks, block + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(in BlockProfile<T, TLanes> other)
    {
        var length = Math.Max(touchedBlocks, other.touchedBlocks) * blockStride;
        new ReadOnlySpan<T>(other.freeCapacity, length).CopyTo(new Span<T>(freeCapacity, length));
        touchedBlocks = other.touchedBlocks;
    }

    public void Overwrite(in BlockProfile<T, TLanes> other)
    {
        touchedBlocks = blockCount;
        CopyFrom(other);
    }

    public readonly BlockProfile<T, TLanes> Clone()
    {
        var clone = new BlockProfile<T, TLanes>(blockCount, blockStride);
        clone.Overwrite(this);
        return clone;
    }

    /// <summary>Keeps the bits at which <paramref name="length"/> set bits in a row begin, halving what is left to cover at each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong RunsOf(ulong bits, int length)
    {
        if (length > 16)
        {
            if (length > BlockLength)
            {
                return 0;
            }

            Halve(ref bits, ref length);
            Halve(ref bits, ref length);
        }

        // Always four steps, some of them idle: cheaper than a loop whose end the processor cannot predict.
        Halve(ref bits, ref length);
        Halve(ref bits, ref length);
        Halve(ref bits, ref length);
        Halve(ref bits, ref length);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Halve(ref ulong bits, ref int length)
    {
        bits &= bits >> (length >> 1);
        length -= length >> 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Fits(ReadOnlySpan<ResourceUse> uses, int block)
    {
        var capacities = Block(block);
        var fits = ulong.MaxValue;
        foreach (var use in uses)
        {
            fits &= TLanes.Fits(capacities + (use.Resource * BlockLength), T.CreateTruncating(use.Amount));
        }

        return fits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* Block(int block) => freeCapacity + (block * blockStride);
}
