using EdaGrpc.Engine.Calendars;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Time;

/// <summary>Counts a calendar's working time between two dates.</summary>
internal sealed class WorkingDays
{
    private readonly PeriodCalendar _days;
    private readonly PeriodCalendar _minutes;

    /// <param name="calendar">Valid, but for its start date.</param>
    /// <param name="earliest">No date that is asked about lies before it.</param>
    public WorkingDays(WorkCalendar calendar, DateTime earliest)
    {
        var copy = calendar.Clone();
        copy.StartDate = WorkingTime.Day(earliest);
        copy.Unit = PeriodUnit.Day;
        _days = new PeriodCalendar(copy);
        copy.Unit = PeriodUnit.Minute;
        _minutes = new PeriodCalendar(copy);
    }

    public static IEnumerable<WorkingDay> FirstDaysOfWeek(int count) =>
        Enumerable.Range(1, count).Select(day => new WorkingDay { Day = (Weekday)day });

    /// <summary>Programs write midnight where they know only the day.</summary>
    public static bool HasClockTime(TypedMoment moment) => moment.Moment.TimeOfDay != TimeSpan.Zero;

    public int Days(TypedMoment start, TypedMoment finish, bool countsLastDay) =>
        _days.PeriodAt(finish.Moment.Date.AddDays(countsLastDay ? 1 : 0)) - _days.PeriodAt(start.Moment.Date);

    public int Minutes(TypedMoment start, TypedMoment finish) =>
        _minutes.PeriodAt(finish.Moment) - _minutes.PeriodAt(start.Moment);
}
