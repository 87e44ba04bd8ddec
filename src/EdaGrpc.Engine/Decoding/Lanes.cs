using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EdaGrpc.Engine.Decoding;

/// <summary>The two things that the decoder does to a block of 64 periods, at one vector width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>A bit for each period in which at least <paramref name="amount"/> is free.</summary>
    static abstract ulong Fits(T* block, T amount);

    /// <summary>Subtracts <paramref name="amount"/> in <paramref name="length"/> periods from <paramref name="first"/> on, where the block begins at <paramref name="origin"/>.</summary>
    static abstract void Subtract(T* block, T amount, T first, T length, int origin);
}

// Each width is written out because System.Runtime.Intrinsics has no public abstraction over its vector types.
// Subtract finds its periods with one unsigned compare: an index below `first` wraps round to a large number.
internal readonly unsafe struct Lanes512<T> : ILanes<T>
    where T : unmanaged, IBinaryInteger<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fits(T* block, T amount)
    {
        var needed = Vector512.Create(amount);
        var fits = Vector512.GreaterThanOrEqual(Vector512.Load(block), needed).ExtractMostSignificantBits();
        return sizeof(T) == 1 ? fits : fits | (Vector512.GreaterThanOrEqual(Vector512.Load(block + 32), needed).ExtractMostSignificantBits() << 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(T* block, T amount, T first, T length, int origin)
    {
        var inside = Vector512.LessThan(Vector512<T>.Indices + Vector512.Create(T.CreateTruncating(origin)) - Vector512.Create(first), Vector512.Create(length));
        (Vector512.Load(block) - (inside & Vector512.Create(amount))).Store(block);
        if (sizeof(T) == 2)
        {
            inside = Vector512.LessThan(Vector512<T>.Indices + Vector512.Create(T.CreateTruncating(origin + 32)) - Vector512.Create(first), Vector512.Create(length));
            (Vector512.Load(block + 32) - (inside & Vector512.Create(amount))).Store(block + 32);
        }
    }
}

internal readonly unsafe struct Lanes256<T> : ILanes<T>
    where T : unmanaged, IBinaryInteger<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fits(T* block, T amount)
    {
        var fits = 0UL;
        for (var period = 0; period < 64; period += Vector256<T>.Count)
        {
            fits |= (ulong)Vector256.GreaterThanOrEqual(Vector256.Load(block + period), Vector256.Create(amount)).ExtractMostSignificantBits() << period;
        }

        return fits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(T* block, T amount, T first, T length, int origin)
    {
        for (var period = 0; period < 64; period += Vector256<T>.Count)
        {
            var inside = Vector256.LessThan(Vector256<T>.Indices - Vector256.Create(first - T.CreateTruncating(origin + period)), Vector256.Create(length));
            (Vector256.Load(block + period) - (inside & Vector256.Create(amount))).Store(block + period);
        }
    }
}

internal readonly unsafe struct Lanes128<T> : ILanes<T>
    where T : unmanaged, IBinaryInteger<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fits(T* block, T amount)
    {
        var fits = 0UL;
        for (var period = 0; period < 64; period += Vector128<T>.Count)
        {
            fits |= (ulong)Vector128.GreaterThanOrEqual(Vector128.Load(block + period), Vector128.Create(amount)).ExtractMostSignificantBits() << period;
        }

        return fits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(T* block, T amount, T first, T length, int origin)
    {
        for (var period = 0; period < 64; period += Vector128<T>.Count)
        {
            var inside = Vector128.LessThan(Vector128<T>.Indices - Vector128.Create(first - T.CreateTruncating(origin + period)), Vector128.Create(length));
            (Vector128.Load(block + period) - (inside & Vector128.Create(amount))).Store(block + period);
        }
    }
}
