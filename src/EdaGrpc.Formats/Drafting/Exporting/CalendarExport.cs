using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Importing;
using EdaGrpc.V1;
using Google.Protobuf.Collections;

namespace EdaGrpc.Formats.Drafting.Exporting;

/// <summary>Gives the file the problem's calendars.</summary>
internal sealed class CalendarExport
{
    // No program holds dates outside these.
    private static readonly DateTime FirstDay = new(1900, 1, 2);
    private static readonly DateTime LastDay = new(2199, 12, 31);

    private readonly Dictionary<string, NamedCalendar> _named;
    private readonly Dictionary<string, FileCalendar> _calendars = [];
    private readonly HashSet<string> _shared;

    public CalendarExport(Problem problem, ProjectFile file)
    {
        _named = problem.Calendars.ToDictionary(calendar => calendar.Id);
        _shared =
        [
            .. problem.Resources.Select(resource => resource.CalendarId),
            .. problem.Calendars.Select(calendar => calendar.BaseId),
            .. problem.Activities.Where(activity => !activity.IgnoreResourceCalendars)
            .Select(activity => activity.CalendarId),
        ];
        var own = _calendars[""] = file.Calendar;
        own.Name = problem.Annotations.GetValueOrDefault(Notes.CalendarName, CalendarImport.UsualName);
        foreach (var (key, value) in problem.Annotations
            .Where(note => note.Key.StartsWith(Notes.OfCalendar, StringComparison.Ordinal)))
        {
            own.Annotations[key[Notes.OfCalendar.Length..]] = value;
        }

        Fill(
            own,
            problem.Calendar.Week,
            problem.Calendar.Holidays.Select(WorkingTime.Date),
            problem.Calendar.SpecialDays);
        file.Calendars.AddRange(problem.Calendars.Select(calendar => this[calendar.Id])
            .Where(calendar => calendar != own && !calendar.Annotations.ContainsKey(Notes.Joint)));

        var ids = problem.Resources.Select(resource => resource.CalendarId)
            .Concat(problem.Activities.Select(activity => activity.CalendarId)).Append("");
        var origin = WorkingTime.Date(problem.Calendar.StartDate);
        var lengths = ids.Distinct().Select(id => this[id])
            .SelectMany(
                calendar =>
                    calendar.UnusualDates().Where(date => date >= origin).Select(calendar.On).Concat(calendar.Week))
            .Select(WorkingTime.Length);
        DaysVary = file.Unit is not (PeriodUnit.Hour or PeriodUnit.Minute)
            && lengths.Any(length => length > 0 && length != file.DayLength);
    }

    /// <summary>Whether a period is a day, and some working day is not of the usual length.</summary>
    public bool DaysVary { get; }

    public FileCalendar this[string id] => _calendars.GetValueOrDefault(id) ?? (_calendars[id] = Of(_named[id]));

    private static void Fill(
        FileCalendar calendar,
        RepeatedField<WorkingDay> week,
        IEnumerable<DateTime> daysOff,
        IEnumerable<SpecialDay> specialDays)
    {
        if (week.Count > 0)
        {
            Array.Fill(calendar.Week, []);
            foreach (var day in week)
            {
                calendar.Week[(int)day.Day % 7] = WorkingTime.Minutes(day.Shifts);
            }

            // In a problem, a calendar with a week of its own does not share its base's special days.
            foreach (var date in calendar.UnusualDates().Where(date => calendar.On(date).Length > 0).ToList())
            {
                calendar.Exceptions[date] = calendar.Week[(int)date.DayOfWeek];
            }
        }

        var exceptions = daysOff.Select(date => (Date: date, Hours: Array.Empty<(int, int)>()))
            .Concat(
                specialDays.Select(day => (Date: WorkingTime.Date(day.Date), Hours: WorkingTime.Minutes(day.Shifts))));
        foreach (var (date, hours) in exceptions.Where(day => day.Date >= FirstDay && day.Date <= LastDay))
        {
            calendar.Exceptions[date] = hours;
        }
    }

    private static IEnumerable<DateTime> Days(DateRange range)
    {
        var first = WorkingTime.Date(range.First);
        var last = range.Last.Length > 0 ? WorkingTime.Date(range.Last) : first;
        return FileCalendar.Days(first > FirstDay ? first : FirstDay, last < LastDay ? last : LastDay);
    }

    private FileCalendar Of(NamedCalendar source)
    {
        var calendar = FileCalendar.BasedOn(source.Standalone ? null : this[source.BaseId]);
        calendar.Name = source.Name.Length > 0 ? source.Name : source.Id;
        foreach (var (key, value) in source.Annotations)
        {
            calendar.Annotations[key] = value;
        }

        // Only an activity that ignores its resources' calendars can do without it.
        if (_shared.Contains(source.Id))
        {
            calendar.Annotations.Remove(Notes.Joint);
        }

        Fill(calendar, source.Week, source.DaysOff.SelectMany(Days), source.SpecialDays);
        return calendar.IsAlias && source.Annotations.ContainsKey(Notes.Whole) ? calendar.Base! : calendar;
    }
}
