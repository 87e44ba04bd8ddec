using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>A Microsoft Project file's records, and its clock: working minutes of the project's calendar.</summary>
internal sealed class ProjectFile
{
    private const int MaxBaseCalendars = 10;

    private readonly Dictionary<FileCalendar, bool> _differs = [];
    private readonly ILookup<int?, XmlRecord> _calendarRecords;
    private readonly Dictionary<int, FileCalendar> _calendars = [];
    private readonly PeriodCalendar _minutes;

    public ProjectFile(Import import)
    {
        Import = import;
        Root = Schema.ReadProject(import);
        Tasks = [.. Root.All("Tasks", "Task").Where(task => !task.Flag("IsNull"))];
        if (Tasks.TrueForAll(task => task.Flag("Summary")))
        {
            throw import.File.Error("The file has no tasks.");
        }

        _calendarRecords = Root.All("Calendars", "Calendar").ToLookup(calendar => calendar.Integer("UID"));
        Calendar = CalendarOf(Root.Integer("CalendarUID") ?? _calendarRecords.FirstOrDefault()?.Key, 0);
        if (Calendar.WeeklyMinutes() == 0)
        {
            throw import.File.Error("The project's calendar has no working day in its week.");
        }

        // Work may have begun, or be fixed to begin, before the project's own start.
        var firstStart = Tasks.Min(task => task.Date("Start"));
        var start = Root.Date("StartDate") ?? firstStart;
        HasDates = start is not null;
        Origin = new[] { start ?? WorkingTime.Date(Schema.AssumedStartDate), firstStart }.Min()!.Value.Date;
        WorkCalendar = Calendar.ToWorkCalendar(Origin);
        _minutes = new PeriodCalendar(WorkCalendar);
        Start = Minute(start ?? Origin);

        // Levelling can move work well past the file's own finish.
        var finish = Tasks.Max(task => task.Date("Finish")) is { } last && last > Origin ? last.Date : Origin;
        Horizon = finish + (2 * (finish - Origin)) + TimeSpan.FromDays(366);
    }

    public Import Import { get; }

    public XmlRecord Root { get; }

    /// <summary>Without the blank rows.</summary>
    public List<XmlRecord> Tasks { get; }

    public FileCalendar Calendar { get; }

    public WorkCalendar WorkCalendar { get; }

    public bool HasDates { get; }

    /// <summary>The day of minute 0.</summary>
    public DateTime Origin { get; }

    /// <summary>The minute at which the project starts.</summary>
    public int Start { get; }

    /// <summary>How far ahead the resources' own calendars are laid out.</summary>
    public DateTime Horizon { get; }

    public int Minute(DateTime moment) => _minutes.PeriodAt(moment);

    public int? Minute(XmlRecord record, string field) => record.Date(field) is { } moment ? Minute(moment) : null;

    public static int InRange(decimal minutes, XmlRecord record) => Math.Abs(minutes) <= SolverLimits.MaxHorizon
        ? (int)Math.Ceiling(minutes)
        : throw record.Error($"A duration or lag of {minutes:N0} minutes is too long.");

    /// <summary>The calendar of a task or resource; null if it has none, or one that equals the project's.</summary>
    public FileCalendar? OwnCalendar(XmlRecord record)
    {
        var calendar = _calendarRecords.Contains(record.Integer("CalendarUID") ?? -1) ? CalendarOf(record.Integer("CalendarUID"), 0) : Calendar;
        if (!_differs.TryGetValue(calendar, out var differs))
        {
            Import.Reserve(Calendar.Exceptions.Count / FileCalendar.DaysPerPart);
            _differs[calendar] = differs = !calendar.IsSameAs(Calendar);
        }

        return differs ? calendar : null;
    }

    private FileCalendar CalendarOf(int? uid, int depth) =>
        uid is null || _calendarRecords[uid].FirstOrDefault() is not { } record ? new FileCalendar()
        : _calendars.TryGetValue(uid.Value, out var known) ? known
        : depth > MaxBaseCalendars ? throw record.Error($"The calendar is based on itself, or on more than {MaxBaseCalendars} others.")
        : _calendars[uid.Value] = new FileCalendar(CalendarOf(record.Integer("BaseCalendarUID") is var based && based != uid ? based : null, depth + 1), record, Import);
}
