using EdaGrpc.V1;

namespace EdaGrpc.Engine.Calendars;

/// <summary>The periods of one day. Times are minutes from its midnight.</summary>
internal sealed class DayPeriods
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
            : [.. validatedShifts.Select(shift => (CalendarText.Minute(shift.Start)!.Value, CalendarText.Minute(shift.End)!.Value))];
        return unit switch
        {
            PeriodUnit.Minute => new(shifts, 1),
            PeriodUnit.Hour => new(shifts, 60),
            _ => new([(shifts[0].Start, shifts[^1].End)], shifts[^1].End - shifts[0].Start),
        };
    }

    public int StartOf(int index)
    {
        var worked = index * PeriodLength;
        var shift = 0;
        for (; worked >= _shifts[shift].End - _shifts[shift].Start; shift++)
        {
            worked -= _shifts[shift].End - _shifts[shift].Start;
        }

        return _shifts[shift].Start + worked;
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
}
