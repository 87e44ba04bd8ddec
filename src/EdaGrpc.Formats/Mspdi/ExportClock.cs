using EdaGrpc.Engine.Calendars;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Relates a problem's periods to the dates and working minutes in which Project counts.</summary>
internal sealed class ExportClock
{
    public static readonly DateTime FirstDate = new(1984, 1, 1);
    public static readonly DateTime LastDate = new(2149, 12, 31, 23, 59, 0);

    private readonly PeriodCalendar _minutes;
    private readonly (int Shortest, int Longest) _periodLengths;

    public ExportClock(Problem problem)
    {
        Calendar = problem.Calendar ?? new WorkCalendar { StartDate = Schema.AssumedStartDate };
        Origin = WorkingTime.Date(Calendar.StartDate);
        Periods = new PeriodCalendar(Calendar);
        _minutes = new PeriodCalendar(new WorkCalendar(Calendar) { Unit = PeriodUnit.Minute });
        DayLength = WorkingTime.DayLength(Calendar);
        PeriodLength = WorkingTime.PeriodLength(Calendar.Unit, DayLength);
        var lengths = WorkingTime.DayLengths(Calendar).Select(day => WorkingTime.PeriodLength(Calendar.Unit, day)).ToList();
        _periodLengths = (lengths.Min(), lengths.Max());
    }

    public WorkCalendar Calendar { get; }

    public PeriodCalendar Periods { get; }

    public DateTime Origin { get; }

    public int DayLength { get; }

    /// <summary>In minutes, on a usual day.</summary>
    public int PeriodLength { get; }

    public bool PeriodsVary => _periodLengths.Shortest != _periodLengths.Longest;

    /// <summary>The code that shows a duration or lag in minutes, hours or days.</summary>
    public int DurationFormat => Calendar.Unit switch { PeriodUnit.Minute => 3, PeriodUnit.Hour => 5, _ => 7 };

    /// <summary>The working minutes before a period.</summary>
    public long Minute(int period) => _minutes.PeriodAt(Periods.StartOf(period));

    /// <summary>Never stricter than the lag in periods, even where days differ in length.</summary>
    public long Lag(int periods) => (long)periods * (periods > 0 ? _periodLengths.Shortest : _periodLengths.Longest);

    /// <summary>A milestone lies at the end of the period before it.</summary>
    public (DateTime Start, DateTime Finish) Dates(int start, int finish) => (start == finish ? Periods.EndOf(finish) : Periods.StartOf(start), Periods.EndOf(finish));
}
