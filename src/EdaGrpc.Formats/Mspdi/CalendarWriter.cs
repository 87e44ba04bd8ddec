using System.Xml.Linq;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.V1;
using static EdaGrpc.Formats.Mspdi.Xml;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Writes the project's calendar, and a resource's capacity over time.</summary>
internal sealed class CalendarWriter(ExportClock clock)
{
    public const int ProjectCalendar = 1;

    public XElement Project()
    {
        var week = WorkingTime.Week(clock.Calendar).ToDictionary(day => (int)day.Day % 7, day => WorkingTime.Minutes(day.Shifts));
        var exceptions = clock.Calendar.Holidays.Distinct().Select(date => (Date: WorkingTime.Date(date), Shifts: Array.Empty<(int, int)>()))
            .Concat(clock.Calendar.SpecialDays.Select(day => (Date: WorkingTime.Date(day.Date), Shifts: WorkingTime.Minutes(day.Shifts))))
            .Where(day => day.Date >= clock.Origin && day.Date < ExportClock.LastDate).OrderBy(day => day.Date);
        return Calendar(
            ProjectCalendar,
            "Standard",
            Record("WeekDays", Enumerable.Range(0, 7).Select(day => Record("WeekDay", Field("DayType", day + 1), Hours(week.GetValueOrDefault(day, []))))),
            [.. exceptions.Select(day => Exception(day.Date, day.Date, day.Shifts))]);
    }

    /// <summary>Whole days off go into the resource's calendar, which Project schedules around; the rest into its availability.</summary>
    public (XElement Calendar, XElement? Availability) Resource(Resource resource, int calendarUid, string name, int usualCapacity)
    {
        List<XElement> daysOff = [];
        List<(DateTime From, int Units)> changes = [(ExportClock.FirstDate, usualCapacity)];
        foreach (var (start, end, capacity) in Stretches(resource, usualCapacity).TakeWhile(stretch => clock.Periods.StartOf(stretch.Start) < ExportClock.LastDate))
        {
            var from = clock.Periods.StartOf(start);
            var isDaysOff = capacity == 0 && end is { } last && StartsDay(start) && StartsDay(last) && clock.Periods.StartOf(last) < ExportClock.LastDate;
            if (isDaysOff)
            {
                daysOff.Add(Exception(from.Date, clock.Periods.StartOf(end!.Value - 1).Date, []));
            }
            else if (capacity != changes[^1].Units)
            {
                changes.Add((StartsDay(start) ? from.Date : from, capacity));
            }
        }

        // A period that ends at 23:59 includes that minute.
        var ends = changes.Skip(1).Select(next => next.From == next.From.Date ? next.From.AddMinutes(-1) : next.From).Append(ExportClock.LastDate);
        return (Calendar(calendarUid, name, week: null, daysOff), changes.Count == 1 ? null : Record("AvailabilityPeriods", changes.Zip(ends, (change, to) =>
            Record("AvailabilityPeriod", Field("AvailableFrom", change.From), Field("AvailableTo", to), Field("AvailableUnits", change.Units)))));
    }

    /// <summary>All time, cut where the capacity changes. Where windows overlap, the smallest capacity holds.</summary>
    private static IEnumerable<(int Start, int? End, int Capacity)> Stretches(Resource resource, int usualCapacity)
    {
        var windows = resource.Windows.SelectMany(window => Enumerable.Range(0, Math.Max(1, window.Occurrences)).Select(repeat => (
            Start: window.Start + ((long)repeat * window.RepeatEvery),
            End: window.HasEnd ? window.End + ((long)repeat * window.RepeatEvery) : long.MaxValue,
            window.Capacity))).ToLookup(window => window.Start);
        PriorityQueue<long, int> open = new();
        var (start, capacity) = (0, usualCapacity);
        foreach (var time in windows.SelectMany(group => group.Select(window => window.End).Append(group.Key)).Where(time => time < int.MaxValue).Distinct().Order())
        {
            open.EnqueueRange(windows[time].Select(window => (window.End, window.Capacity)));
            while (open.TryPeek(out var end, out _) && end <= time)
            {
                open.Dequeue();
            }

            if ((open.TryPeek(out _, out var smallest) ? smallest : usualCapacity) is var now && now != capacity)
            {
                if (time > start)
                {
                    yield return (start, (int)time, capacity);
                }

                (start, capacity) = ((int)time, now);
            }
        }

        yield return (start, null, capacity);
    }

    private static XElement Calendar(int uid, string name, XElement? week, List<XElement> exceptions) => Record(
        "Calendar",
        Field("UID", uid),
        Field("Name", name),
        Field("IsBaseCalendar", uid == ProjectCalendar),
        Field("BaseCalendarUID", uid == ProjectCalendar ? -1 : ProjectCalendar),
        week,
        exceptions.Count == 0 ? null : Record("Exceptions", exceptions));

    private static XElement Exception(DateTime from, DateTime to, (int, int)[] shifts) => Record(
        "Exception",
        Field("EnteredByOccurrences", false),
        Record("TimePeriod", Field("FromDate", from), Field("ToDate", to.AddMinutes(WorkingTime.MinutesPerDay - 1))),
        Field("Occurrences", (to - from).Days + 1),
        Field("Type", 1),
        Hours(shifts));

    private static XElement?[] Hours((int Start, int End)[] shifts) =>
    [
        Field("DayWorking", shifts.Length > 0),
        shifts.Length == 0 ? null : Record("WorkingTimes", shifts.Select(shift =>
            Record("WorkingTime", Field("FromTime", $"{WorkingTime.Clock(shift.Start)}:00"), Field("ToTime", $"{WorkingTime.Clock(shift.End % WorkingTime.MinutesPerDay)}:00")))),
    ];

    private bool StartsDay(int period) => period == 0 || clock.Periods.StartOf(period - 1).Date < clock.Periods.StartOf(period).Date;
}
