using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;
using Hours = (int Start, int End)[];

namespace EdaGrpc.Formats.Drafting.Importing;

/// <summary>
/// Gives the problem its calendars, in periods of a minute. Those that nothing uses are kept for the export.
/// </summary>
internal sealed class CalendarImport
{
    public const string UsualName = "Standard";

    private readonly FileImport _context;
    private readonly ProjectFile _file;
    private readonly DateTime _origin;
    private readonly Dictionary<FileCalendar, string> _ownIds = [];
    private readonly Dictionary<string, string> _jointIds = [];
    private readonly UniqueIds _ids = new([]);

    private CalendarImport(FileImport context)
    {
        _context = context;
        _file = context.File;

        // Work may have begun, or be fixed to begin, before the project's own start.
        var first = _file.Tasks.Where(task => !task.IsSummary)
            .SelectMany(task => new[] { task.Start, task.ActualStart, task.ActualFinish, PinnedDate(task) })
            .Append(_file.Start).Min();
        context.Warnings.AddIf(
            first is null,
            $"The file has no start date, so its dates begin on {WorkingTime.Day(ProjectFile.AssumedStart)}.");
        _origin = (first ?? ProjectFile.AssumedStart).Date;
    }

    public static CalendarImport Apply(FileImport context)
    {
        var calendars = new CalendarImport(context);
        calendars.CheckWeeks();
        calendars.AddOwn();
        calendars.AddNamed();
        return calendars;
    }

    /// <summary>The id of a calendar that works whenever one of these does.</summary>
    public string Joint(List<FileCalendar> calendars)
    {
        var name = string.Join(
            " or ",
            calendars.Select(_context.CalendarId).Order(StringComparer.Ordinal)
                .Select(id => id.Length > 0 ? id : UsualName));
        if (_jointIds.TryGetValue(name, out var known))
        {
            return known;
        }

        var joint = new FileCalendar { Name = name, Annotations = { [Notes.Joint] = Notes.Yes } };
        foreach (var day in Enumerable.Range(0, 7))
        {
            joint.Week[day] = Union(calendar => calendar.Week[day]);
        }

        foreach (var date in calendars.SelectMany(calendar => calendar.UnusualDates()).Distinct())
        {
            _context.Import.Reserve(calendars.Count);
            joint.Exceptions[date] = Union(calendar => calendar.On(date));
        }

        _ownIds[joint] = _jointIds[name] = _ids.Take(null, name);
        _context.Problem.Calendars.Add(Named(joint));
        return _ownIds[joint];

        Hours Union(Func<FileCalendar, Hours> hours) =>
            FileCalendar.Shifts(calendars.SelectMany(hours), _context.Import, calendars[0].Line);
    }

    private static DateTime? PinnedDate(FileTask task) =>
        task.Constraints.Where(constraint => constraint.IsPin).Min(constraint => (DateTime?)constraint.Date);

    private static IEnumerable<WorkingDay> Week(FileCalendar calendar) =>
        from day in Enumerable.Range(1, 7)
        where calendar.Week[day % 7].Length > 0
        select new WorkingDay { Day = (Weekday)day, Shifts = { Shifts(calendar.Week[day % 7]) } };

    private static IEnumerable<Shift> Shifts(Hours hours) => hours.SequenceEqual(WorkingTime.UsualShifts)
        ? []
        : hours.Select(
            shift => new Shift { Start = WorkingTime.Clock(shift.Start), End = WorkingTime.Clock(shift.End) });

    private static IEnumerable<SpecialDay> SpecialDays(FileCalendar calendar, IEnumerable<DateTime> dates) =>
        from date in dates
        where calendar.On(date).Length > 0
        orderby date
        select new SpecialDay { Date = WorkingTime.Day(date), Shifts = { Shifts(calendar.On(date)) } };

    private static IEnumerable<DateTime> DaysOff(FileCalendar calendar) =>
        calendar.Exceptions.Where(day => day.Value.Length == 0).Select(day => day.Key).Order();

    private static List<DateRange> Ranges(IEnumerable<DateTime> dates)
    {
        List<DateRange> ranges = [];
        var last = DateTime.MinValue;
        foreach (var date in dates)
        {
            if (date == last.AddDays(1))
            {
                ranges[^1].Last = WorkingTime.Day(date);
            }
            else
            {
                ranges.Add(new DateRange { First = WorkingTime.Day(date) });
            }

            last = date;
        }

        return ranges;
    }

    /// <summary>A problem's calendar needs a working week, and a file's may work on listed dates only.</summary>
    private void CheckWeeks()
    {
        var used = _file.Tasks
            .SelectMany(task => task.Assignments.Select(each => each.Resource.Calendar).Append(task.Calendar))
            .Append(_file.Calendar).ToHashSet();
        foreach (var calendar in _file.Calendars.Prepend(_file.Calendar).Where(calendar => !calendar.HasWorkingWeek))
        {
            var label = Excerpt.Of(calendar.Name);
            var worked = calendar.UnusualDates().Where(date => calendar.On(date).Length > 0).ToList();
            if (worked.Count == 0 && used.Contains(calendar))
            {
                _context.Import.Faults.Add(calendar.Line, $"The calendar {label} has no working time.");
            }

            var last = worked.DefaultIfEmpty().Max();
            _context.Import.Reserve(Math.Max(0, (last - _origin).Days));
            foreach (var date in FileCalendar.Days(_origin, last))
            {
                calendar.Exceptions[date] = calendar.On(date);
            }

            new FileCalendar().Week.CopyTo(calendar.Week, 0);
            _context.Warnings.Add(
                "These calendars have no working week, so they work the standard one after their last listed day",
                label);
        }
    }

    private void AddOwn()
    {
        var own = _file.Calendar;
        own.Flatten();
        _context.CalendarIds[own] = _ownIds[own] = "";
        var problem = _context.Problem;
        problem.Calendar = new WorkCalendar
        {
            StartDate = WorkingTime.Day(_origin),
            Unit = PeriodUnit.Minute,
            Week = { Week(own) },
            Holidays = { DaysOff(own).Select(WorkingTime.Day) },
            SpecialDays = { SpecialDays(own, own.Exceptions.Keys) },
        };
        problem.Annotations.Add(own.Annotations.ToDictionary(note => Notes.OfCalendar + note.Key, note => note.Value));
        if (own.Name is not ("" or UsualName))
        {
            problem.Annotations[Notes.CalendarName] = own.Name;
        }
    }

    private void AddNamed()
    {
        var named = _file.Calendars.FindAll(calendar => !calendar.IsAlias);
        named.ForEach(
            calendar => _ownIds[calendar] = _ids.Take(null, calendar.Name.Length > 0 ? calendar.Name : "Calendar"));
        foreach (var calendar in _file.Calendars)
        {
            // One that only copies the project's would make a plain problem look as if it had several.
            var source = Source(calendar);
            _context.Import.Reserve(_file.Calendar.Exceptions.Count / FileCalendar.DaysPerPart);
            _context.CalendarIds[calendar] = source.Base is null && source.IsSameAs(_file.Calendar)
                ? ""
                : _ownIds[source];
        }

        _context.Problem.Calendars.AddRange(named.Select(Named));
    }

    private static FileCalendar Source(FileCalendar calendar) => calendar.IsAlias ? Source(calendar.Base!) : calendar;

    private NamedCalendar Named(FileCalendar calendar)
    {
        var id = _ownIds[calendar];
        var hasWeek = calendar.Base is null || !calendar.HasWeekOf(calendar.Base);

        // With a week of its own it would not share its base's special days.
        var special = hasWeek ? calendar.UnusualDates() : calendar.Exceptions.Keys;
        return new NamedCalendar
        {
            Id = id,
            Name = calendar.Name == id ? "" : calendar.Name,
            Standalone = calendar.Base is null,
            BaseId = calendar.Base is null ? "" : _ownIds[Source(calendar.Base)],
            Week = { hasWeek ? Week(calendar) : [] },
            DaysOff = { Ranges(DaysOff(calendar)) },
            SpecialDays = { SpecialDays(calendar, special) },
            Annotations = { calendar.Annotations },
        };
    }
}
