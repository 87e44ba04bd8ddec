using EdaGrpc.V1;

namespace EdaGrpc.Engine.Calendars;

/// <summary>The periods of one day. Times are minutes from its midnight.</summary>
internal sealed class DayPeriods : IEquatable<DayPeriods>
{
    private static readonly (int Start, int End)[] DefaultShifts = [(8 * 60, 12 * 60), (13 * 60, 17 * 60)];

    private readonly (int Start, int End)[] _shifts;

    private DayPeriods((int Start, int End)[] shifts, int periodLength)
    {
        _shifts = shifts;
        PeriodLength = periodLength;
        Count = shifts.Sum(shift => shift.End - shift.Start) / periodLength;
    }

    public static DayPeriods None { get; } = new([], 1);

    public int Count { get; }

    public int PeriodLength { get; }

    public static DayPeriods Of(IReadOnlyList<Shift> validatedShifts, PeriodUnit unit)
    {
        (int Start, int End)[] shifts = validatedShifts.Count == 0
            ? DefaultShifts
            : [.. validatedShifts.Select(
                shift => (CalendarText.Minute(shift.Start)!.Value, CalendarText.Minute(shift.End)!.Value))];
        return unit switch
        {
            PeriodUnit.Minute => new(shifts, 1),
            PeriodUnit.Hour => new(shifts, 60),
            _ => new([(shifts[0].Start, shifts[^1].End)], shifts[^1].End - shifts[0].Start),
        };
    }

    /// <summary>Every period of a day. A day that is one period keeps the usual hours, for its dates.</summary>
    public static DayPeriods Whole(PeriodUnit unit) =>
        Of(unit.IsDay() ? [] : [new Shift { Start = "00:00", End = "24:00" }], unit);

    /// <summary>The periods of either. A day that is one period keeps the first one's hours.</summary>
    public DayPeriods Union(DayPeriods other, PeriodUnit unit)
    {
        if (Count == 0 || other.Count == 0 || unit.IsDay() || Equals(other))
        {
            return Count == 0 ? other : this;
        }

        List<(int Start, int End)> joined = [];
        foreach (var shift in _shifts.Concat(other._shifts).Order())
        {
            if (joined.Count > 0 && shift.Start <= joined[^1].End)
            {
                joined[^1] = (joined[^1].Start, Math.Max(joined[^1].End, shift.End));
            }
            else
            {
                joined.Add(shift);
            }
        }

        return new([.. joined], PeriodLength);
    }

    /// <summary>The periods of both.</summary>
    public DayPeriods Intersect(DayPeriods other, PeriodUnit unit)
    {
        if (Count == 0 || other.Count == 0 || unit.IsDay() || Equals(other))
        {
            return other.Count == 0 ? other : this;
        }

        var overlaps =
            from mine in _shifts
            from theirs in other._shifts
            let overlap = (Start: Math.Max(mine.Start, theirs.Start), End: Math.Min(mine.End, theirs.End))
            where overlap.Start < overlap.End
            select overlap;
        return new([.. overlaps], PeriodLength);
    }

    /// <summary>When a period of the day begins, and how many periods of its shift are left, itself included.</summary>
    public (int Start, int LeftInShift) Locate(int index)
    {
        var worked = index * PeriodLength;
        var shift = 0;
        for (; worked >= _shifts[shift].End - _shifts[shift].Start; shift++)
        {
            worked -= _shifts[shift].End - _shifts[shift].Start;
        }

        var start = _shifts[shift].Start + worked;
        return (start, (_shifts[shift].End - start) / PeriodLength);
    }

    /// <summary>How many periods have gone by, counting the part of one that is under way.</summary>
    public double Elapsed(double minute)
    {
        var worked = 0.0;
        foreach (var (start, end) in _shifts)
        {
            worked += Math.Clamp(minute, start, end) - start;
        }

        return worked / PeriodLength;
    }

    public bool Equals(DayPeriods? other) => other is not null && _shifts.AsSpan().SequenceEqual(other._shifts);

    public override bool Equals(object? obj) => Equals(obj as DayPeriods);

    public override int GetHashCode() => Count == 0 ? 0 : HashCode.Combine(Count, _shifts[0], _shifts[^1]);
}
