using System.Xml.Linq;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;
using static EdaGrpc.Formats.Drafting.Records.XmlFields;
using Hours = (int Start, int End)[];

namespace EdaGrpc.Formats.Mspdi;

/// <summary>
/// Writes the base calendars, and for each work resource the calendar of its own that Project expects.
/// </summary>
internal sealed class CalendarWriter
{
    private const int Daily = 1;

    private readonly List<FileCalendar> _calendars;
    private readonly Dictionary<FileCalendar, int> _uids;
    private readonly HashSet<string> _baseNames = new(StringComparer.OrdinalIgnoreCase);

    public CalendarWriter(ProjectFile file)
    {
        CalendarRules.Conform(file);
        _calendars = [file.Calendar, .. file.Calendars];
        var workers = file.Resources.Where(resource => resource.Type == ResourceType.Work);
        foreach (var resource in workers.Where(resource => resource.Calendar?.Base is null))
        {
            resource.Calendar = FileCalendar.BasedOn(resource.Calendar ?? file.Calendar);
            resource.Calendar.Name = resource.Title;
            _calendars.Add(resource.Calendar);
        }

        _uids = Keys.Of(_calendars, calendar => Carried.Text(calendar, "UID"), least: 0);
    }

    public int Uid(FileCalendar? calendar) => calendar is null ? -1 : _uids[calendar];

    public IEnumerable<XElement> All() => _calendars.Select(calendar => Record(
        "Calendar",
        Field("UID", Uid(calendar)),
        Carried.Fields(calendar, "GUID"),
        Field("Name", NameOf(calendar)),
        Field("IsBaseCalendar", calendar.Base is null),
        Field("BaseCalendarUID", Uid(calendar.Base)),
        List("WeekDays", Week(calendar)),
        List("Exceptions", Exceptions(calendar))));

    private static XElement? List(string name, IEnumerable<XElement> items) =>
        Record(name, items) is { HasElements: true } list ? list : null;

    private static IEnumerable<XElement> Week(FileCalendar calendar) =>
        from day in Enumerable.Range(0, 7)
        where calendar.Base is null || !calendar.Week[day].SequenceEqual(calendar.Base.Week[day])
        select Record("WeekDay", Field("DayType", day + 1), WorkingTimes(calendar.Week[day]));

    /// <summary>Days in a row that have the same hours are one exception.</summary>
    private static IEnumerable<XElement> Exceptions(FileCalendar calendar)
    {
        var dates = calendar.Exceptions.Keys.Where(date => date >= Schema.FirstDate && date < Schema.LastDate).Order()
            .ToList();
        for (var next = 0; next < dates.Count;)
        {
            var first = dates[next];
            var count = 1;
            while (++next < dates.Count && dates[next] == first.AddDays(count) && Continues(dates[next], first))
            {
                count++;
            }

            yield return Record(
                "Exception",
                Field("EnteredByOccurrences", false),
                Record("TimePeriod", Field("FromDate", first), Field("ToDate", first.AddDays(count).AddMinutes(-1))),
                Field("Occurrences", count),
                Field("Name", OneLine(DayName(first) ?? "", Schema.MaxName)),
                Field("Type", Daily),
                WorkingTimes(calendar.On(first)));
        }

        string? DayName(DateTime date) => calendar.Annotations.GetValueOrDefault(Notes.DayName + WorkingTime.Day(date));

        bool Continues(DateTime date, DateTime first) =>
            DayName(date) is null && calendar.On(date).SequenceEqual(calendar.On(first));
    }

    private static XElement?[] WorkingTimes(Hours hours) =>
    [
        Field("DayWorking", hours.Length > 0),
        List("WorkingTimes", hours.Select(shift => Record(
            "WorkingTime",
            Field("FromTime", $"{WorkingTime.Clock(shift.Start)}:00"),
            Field("ToTime", $"{WorkingTime.Clock(shift.End % WorkingTime.MinutesPerDay)}:00")))),
    ];

    /// <summary>Project rejects a file with a long name, and merges base calendars of the same name.</summary>
    private string NameOf(FileCalendar calendar)
    {
        var name = OneLine(calendar.Name, Schema.MaxCalendarName);
        var isBase = calendar.Base is null;
        for (var copy = _baseNames.Count + 1; isBase && (name.Length == 0 || !_baseNames.Add(name)); copy++)
        {
            name = $"{OneLine(calendar.Name, Schema.MaxCalendarName - $" {copy}".Length)} {copy}".Trim();
        }

        return name;
    }
}
