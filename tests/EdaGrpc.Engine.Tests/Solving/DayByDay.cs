using System.Globalization;

namespace EdaGrpc.Engine.Tests.Solving;

/// <summary>A random problem's calendars, read by walking from one day to the next. It shares nothing with the engine.</summary>
internal sealed class DayByDay
{
    // Leads can reach before period 0.
    private const int Past = 60;

    private readonly Problem problem;
    private readonly DateOnly[] days = [];
    private readonly Dictionary<string, bool[]> worked = [];

    public DayByDay(Problem problem, int horizon)
    {
        this.problem = problem;
        if (problem.Calendar is null)
        {
            return;
        }

        var used = problem.Resources.Select(resource => resource.CalendarId).Concat(problem.Activities.Select(activity => activity.CalendarId))
            .Concat(problem.Links.Select(link => link.CalendarId)).Append("").Distinct().ToArray();
        var hasElapsed = problem.Links.Any(link => link.Elapsed && (link.Lag != 0 || link.HasMaxLag)) || problem.Activities.Any(activity => activity.Modes.Any(mode => mode.Elapsed));
        var first = Day(problem.Calendar.StartDate);
        days = [.. Walk(first.AddDays(-1), -1).Take(Past).Reverse(), .. Walk(first, 1).Take(horizon + Past)];
        worked = used.ToDictionary(id => id, id => Array.ConvertAll(days, day => Works(id, day)));

        IEnumerable<DateOnly> Walk(DateOnly from, int step) =>
            Enumerable.Range(0, 10_000).Select(offset => from.AddDays(step * offset)).Where(day => hasElapsed || used.Any(id => Works(id, day)));
    }

    public bool Works(string calendar, int period) => problem.Calendar is null || worked[calendar][period + Past];

    public bool Works(Activity activity, Mode mode, IEnumerable<Resource> renewables, int period) => mode.Elapsed
        || renewables.Where(_ => !activity.IgnoreResourceCalendars).Select(resource => resource.CalendarId)
            .Concat(activity.CalendarId.Length > 0 ? [activity.CalendarId] : []).DefaultIfEmpty("").All(calendar => Works(calendar, period));

    /// <summary>The periods of the problem's own calendar in [from, to).</summary>
    public int Count(int from, int to) => problem.Calendar is null ? to - from : Enumerable.Range(from, to - from).Count(period => Works("", period));

    /// <summary>The earliest time for the link's successor, with its predecessor's end at this one.</summary>
    public int After(Link link, int time)
    {
        if (problem.Calendar is null || link.Elapsed)
        {
            return time + link.Lag;
        }

        var calendar = CalendarOf(link);
        for (var left = link.Lag; left > 0; time++)
        {
            left -= Works(calendar, time) ? 1 : 0;
        }

        for (var left = link.Lag; left < 0;)
        {
            left += Works(calendar, --time) ? 1 : 0;
        }

        var holdsFinishToAStart = (link.Type == LinkType.StartFinish && link.Lag <= 0) || (link.Type == LinkType.FinishFinish && link.Lag < 0);
        while (holdsFinishToAStart && !Works(calendar, time - 1))
        {
            time--;
        }

        return time;
    }

    /// <summary>The periods that a link counts from one time to another; negative if that one is earlier.</summary>
    public int Distance(Link link, int from, int to) =>
        problem.Calendar is null || link.Elapsed ? to - from
        : to < from ? -Distance(link, to, from)
        : Enumerable.Range(from, to - from).Count(period => Works(CalendarOf(link), period));

    private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    private string CalendarOf(Link link) => link.HasCalendarId
        ? link.CalendarId
        : problem.Activities.FirstOrDefault(activity => activity.Id == link.Successor)?.CalendarId ?? "";

    private bool Works(string id, DateOnly day)
    {
        var calendar = problem.Calendars.FirstOrDefault(named => named.Id == id) ?? new NamedCalendar();
        var weekday = (Weekday)(((int)day.DayOfWeek + 6) % 7) + 1;
        return (calendar.Week.Count == 0 ? weekday <= Weekday.Friday : calendar.Week.Any(listed => listed.Day == weekday))
            && (calendar.Standalone || !problem.Calendar.Holidays.Select(Day).Contains(day))
            && !calendar.DaysOff.Any(range => Day(range.First) <= day && day <= Day(range.Last));
    }
}
