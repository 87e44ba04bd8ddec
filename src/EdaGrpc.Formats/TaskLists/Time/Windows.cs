using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.TaskLists.Values;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Time;

/// <summary>Makes capacity windows of the stretches in which a resource is away.</summary>
internal sealed class Windows(TimeScale scale, Import import)
{
    public List<CapacityWindow> Of(RangeText range)
    {
        var first = scale.DateIn(range.First);
        var last = range.Last.IsEmpty ? null : scale.DateIn(range.Last);
        var repeatDays = range.Every is null ? null : CalendarList.RepeatDays(range.Every);
        var isDated = first is not null && (last is not null || range.Last.IsEmpty);
        if (!isDated || (range.Every is not null && repeatDays is null))
        {
            return InPeriods(range);
        }

        var end = last is { HasTime: false } ? last.Value.Moment.AddDays(1) : last?.Moment;
        if (end < first!.Value.Moment || (end == first.Value.Moment && last is { HasTime: false }))
        {
            throw range.Item.Error($"{range.Item.Quoted} ends before it starts.");
        }

        import.Reserve(range.Times);
        var window = new CapacityWindow
        {
            StartDate = first.ToString(),
            EndDate = last.ToString(),
            RepeatEveryDays = repeatDays ?? 0,
            Occurrences = range.Times,
        };
        return end == first.Value.Moment ? [] : [window];
    }

    private List<CapacityWindow> InPeriods(RangeText range)
    {
        var start = scale.StartPeriod(range.First);

        // The last is included, be it a date or a numbered period.
        int? end = range.Last.IsEmpty ? null
            : scale.FinishPeriod(range.Last)
                + (scale.DateIn(range.Last) is null ? scale.StartPeriod(range.Last.Part("1")) : 0);
        if (end <= start)
        {
            return end == start ? [] : throw range.Item.Error($"{range.Item.Quoted} ends before it starts.");
        }

        var every = range.Every is null ? 0 : scale.Periods(scale.Lengths.ReadWorking(range.Every));
        if (scale.HasOwnAxis)
        {
            var window = Window(start, end);
            window.RepeatEvery = every;
            window.Occurrences = range.Times;
            return [window];
        }

        // The problem's periods are not the project's working periods, so each repeat gets its own dates.
        import.Reserve(range.Times);
        return (long)every * range.Times > SolverLimits.MaxHorizon
            ? throw range.Item.Error($"{range.Item.Quoted} runs for more than {SolverLimits.MaxHorizon:N0} periods.")
            : [.. Enumerable.Range(0, Math.Max(1, range.Times))
                .Select(repeat => Window(start + (repeat * every), end + (repeat * every)))];
    }

    private CapacityWindow Window(int start, int? end)
    {
        var window = new CapacityWindow();
        scale.AtStartOf(start).Set(period => window.Start = period, date => window.StartDate = date);
        if (end is not null)
        {
            scale.AtEndOf(end.Value).Set(period => window.End = period, date => window.EndDate = date);
        }

        return window;
    }
}
