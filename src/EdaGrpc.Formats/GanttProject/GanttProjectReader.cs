using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Importing;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.GanttProject;

/// <summary>
/// Maps a GanttProject file to a project file. It counts in whole days, which become the standard eight hours.
/// </summary>
internal sealed class GanttProjectReader(Import import)
{
    private const int HoursPerDay = 8;
    private const int MinutesPerDay = HoursPerDay * 60;

    // Levelling can move work well past the file's own dates.
    private const int YearsOfHolidays = 10;

    private static readonly string[] Weekdays = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];

    private static readonly Dictionary<string, LinkType> LinkTypes = new()
    {
        ["1"] = LinkType.StartStart,
        ["2"] = LinkType.Unspecified,
        ["3"] = LinkType.FinishFinish,
        ["4"] = LinkType.StartFinish,
    };

    private readonly FileRecord _root = new XmlRecords(import).Read(import.File);
    private readonly ProjectFile _file = new();
    private readonly Dictionary<string, (FileTask Task, FileRecord Record)> _tasks = [];

    public ProjectFile Read()
    {
        _file.Name = _root.Text("name");
        foreach (var list in _root.All("tasks"))
        {
            // Before version 2.6, a milestone took a day.
            ReadTasks(list, parent: null, list.Flag("empty-milestones"));
        }

        _file.Start = _file.Tasks.Where(task => !task.IsSummary).Min(task => task.Start);
        ReadLinks();
        ReadCalendar();
        ReadResources();
        return _file;
    }

    private static DateTime? Morning(DateTime? day) => day?.Date.AddMinutes(WorkingTime.UsualShifts[0].Start);

    private void ReadTasks(FileRecord list, FileTask? parent, bool milestonesTakeNoTime)
    {
        foreach (var record in list.All("task"))
        {
            var task = new FileTask
            {
                Id = record.Text("id"),
                Name = record.Text("name"),
                Line = record.Line,
                Parent = parent,
                IsSummary = record.All("task").Any(),
                Start = Morning(record.Date("start")),
                Duration = record.Flag("meeting") && milestonesTakeNoTime
                    ? 0
                    : record.NotNegative("duration") * MinutesPerDay,
                PercentComplete = Math.Clamp(record.Number("complete") ?? 0, 0, 100),
                KeepsStart = true,
            };
            if (record.Flag("thirdDate-constraint") && Morning(record.Date("thirdDate")) is { } earliest)
            {
                task.Constraints.Add(new(ConstraintKind.StartNoEarlierThan, earliest));
            }

            // A summary's typed cost replaces those under it, where ours would add to them.
            task.FixedCost = record.IsOff("cost-calculated") && !task.IsSummary
                ? record.Number("cost-manual-value") ?? 0
                : 0;
            import.Warnings.AddIf(
                task.IsSummary && record.IsOff("cost-calculated") && record.Number("cost-manual-value") > 0,
                "The typed costs of these summary tasks were left out; they cost what their tasks do",
                task);
            if (task.Id.Length == 0 || !_tasks.TryAdd(task.Id, (task, record)))
            {
                record.Fault(
                    task.Id.Length == 0 ? "The task has no id." : $"Two tasks have the id {Excerpt.Of(task.Id)}.");
                continue;
            }

            _file.Tasks.Add(task);
            ReadTasks(record, task, milestonesTakeNoTime);
        }
    }

    /// <summary>
    /// A task lists its successors. A strong link also pulls its successor back, and a rubber one does not.
    /// </summary>
    private void ReadLinks()
    {
        foreach (var (task, link) in _tasks.Values.SelectMany(
            row => row.Record.All("depend"), (row, link) => (row.Task, link)))
        {
            if (!_tasks.TryGetValue(link.Text("id"), out var successor))
            {
                import.Warnings.Add("Links to tasks that are not in the file were left out", task.Label);
                continue;
            }

            successor.Task.KeepsStart &= link.Text("hardness") == "Rubber";
            var type = link.Choice("type", LinkTypes) ?? LinkType.Unspecified;
            _file.Links.Add(new(task, successor.Task, type) { Lag = (link.Number("difference") ?? 0) * MinutesPerDay });
        }
    }

    private void ReadCalendar()
    {
        var calendar = _file.Calendar;
        var types = _root.All("calendars", "day-types").FirstOrDefault();
        if (types?.All("default-week").FirstOrDefault() is { } week)
        {
            calendar.Line = week.Line;
            var worksAlways = types.All("only-show-weekends").Any(option => option.Flag("value"));
            foreach (var (index, day) in Weekdays.Index())
            {
                calendar.Week[index] = week.Flag(day) && !worksAlways ? [] : WorkingTime.UsualShifts;
            }
        }

        var firstYear = (_file.Start ?? ProjectFile.AssumedStart).Year;
        var lastYear = Math.Min(2199, (_file.Tasks.Max(task => task.Start)?.Year ?? firstYear) + YearsOfHolidays);

        // One without a year comes back every year, and gives way to one that has it.
        foreach (var day in _root.All("calendars", "date")
            .Where(day => day.Text("type") != "NEUTRAL").OrderBy(day => day.Has("year")))
        {
            var years = day.Integer("year") is { } only
                ? [only]
                : Enumerable.Range(firstYear, Math.Max(0, lastYear - firstYear + 1));
            foreach (var year in years.Where(year => year is >= 1900 and < 2200))
            {
                import.Reserve(1);
                if (day.Integer("month") is >= 1 and <= 12 and var month && day.Integer("date") is >= 1 and var date
                    && date <= DateTime.DaysInMonth(year, month))
                {
                    calendar.Exceptions[new(year, month, date)] = day.Text("type") == "WORKING_DAY"
                        ? WorkingTime.UsualShifts
                        : [];
                }
            }
        }
    }

    private void ReadResources()
    {
        var ids = new UniqueIds([]);
        Dictionary<string, FileResource> resources = [];
        foreach (var record in _root.All("resources", "resource").DistinctBy(record => record.Text("id")))
        {
            var name = record.Text("name");
            _file.Resources.Add(resources[record.Text("id")] = new FileResource
            {
                Id = ids.Take(null, name.Length > 0 ? name : $"Resource {record.Text("id")}".Trim()),
                Name = name,
                Rate = (record.All("rate").FirstOrDefault()?.NotNegative("value") ?? 0) / HoursPerDay,
            });
        }

        foreach (var record in _root.All("allocations", "allocation"))
        {
            if (_tasks.TryGetValue(record.Text("task-id"), out var row)
                && resources.TryGetValue(record.Text("resource-id"), out var resource))
            {
                // A typed cost is all that the task costs.
                var cost = row.Record.IsOff("cost-calculated") ? 0 : (decimal?)null;
                row.Task.Assignments.Add(
                    new(resource) { Units = (record.NotNegative("load") ?? 100) / 100, Cost = cost });
            }
        }

        foreach (var record in _root.All("vacations", "vacation"))
        {
            if (resources.TryGetValue(record.Text("resourceid"), out var resource)
                && (record.Date("start"), record.Date("end")) is ({ } start, { } end))
            {
                AddVacation(resource, start, end);
            }
        }
    }

    /// <summary>Its end is the first day back.</summary>
    private void AddVacation(FileResource resource, DateTime start, DateTime end)
    {
        if (resource.Calendar is null)
        {
            _file.Calendars.Add(resource.Calendar = FileCalendar.BasedOn(_file.Calendar));
            resource.Calendar.Name = resource.Id;
        }

        import.Reserve(Math.Max(1, (end - start).Days));
        resource.Calendar.Close(start.Date, end > start ? end.Date : start.Date.AddDays(1));
    }
}
