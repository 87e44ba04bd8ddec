using System.Text;
using System.Xml;
using System.Xml.Linq;
using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Plans;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;
using static EdaGrpc.Formats.Mspdi.Xml;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Writes Microsoft Project XML: of a checked plan or, without one, of the problem at its earliest dates.</summary>
internal sealed class MspdiWriter(Problem problem, Plan? plan, WarningList warnings)
{
    // The file format of Project 2010, which later versions open.
    private const int SaveVersion = 14;

    private readonly ExportClock _clock = new(problem);

    public byte[] Write()
    {
        var placements = Placement.AllOf(problem, plan ?? EarliestPlan());
        var finish = _clock.Periods.EndOf(placements.Max(placement => placement.Planned.Finish));
        if (_clock.Origin < ExportClock.FirstDate || finish > ExportClock.LastDate || placements.Exists(placement => placement.Planned.Start < 0))
        {
            throw new ProblemFormatException("Microsoft Project holds dates from the project's start, and from 1984 to 2149, only. Write CSV, xlsx or JSON instead.");
        }

        WarnOfLosses();
        var tasks = new TaskWriter(problem, placements, plan, _clock);
        var calendars = new CalendarWriter(_clock);
        var resources = problem.Resources.Select((resource, index) => ResourceAndCalendar(resource, index + 1, calendars)).ToList();
        var project = Record(
            "Project",
            Field("SaveVersion", SaveVersion),
            Field("Title", problem.Name),
            Field("ScheduleFromStart", true),
            Field("StartDate", _clock.Periods.StartOf(0)),
            Field("FinishDate", finish),
            Field("CurrencyDigits", Math.Min(problem.Decimals(), 2)),
            Field("CurrencyCode", problem.Currency?.Code),
            Field("CalendarUID", CalendarWriter.ProjectCalendar),
            Field("MinutesPerDay", _clock.DayLength),
            Field("MinutesPerWeek", WorkingTime.Week(_clock.Calendar).Sum(day => WorkingTime.Length(WorkingTime.Minutes(day.Shifts)))),
            Field("DurationFormat", _clock.DurationFormat),
            Record("ExtendedAttributes", new[] { Schema.TaskId, Schema.TaskMode, Schema.ResourceId }.Select(field =>
                Record("ExtendedAttribute", Field("FieldID", field.FieldId), Field("FieldName", field.FieldName), Field("Alias", field.Alias)))),
            Record("Calendars", calendars.Project(), resources.Select(resource => resource.Calendar)),
            Record("Tasks", tasks.Tasks()),
            Record("Resources", resources.Select(resource => resource.Record)),
            Record("Assignments", Assignments(placements, tasks)));

        var content = new MemoryStream();
        using (var writer = XmlWriter.Create(content, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding() }))
        {
            project.Save(writer);
        }

        return content.ToArray();
    }

    /// <summary>Each activity in its pinned or first mode, as early as the links allow.</summary>
    private Plan EarliestPlan()
    {
        var releases = problem.Projects.ToDictionary(project => project.Id, project => project.Release);
        Dictionary<string, PlannedActivity> placed = [];
        foreach (var (activity, links) in Timing.InLinkOrder(problem))
        {
            var mode = Enumerable.Range(0, activity.Modes.Count).FirstOrDefault(index => activity.ModeId(index) == activity.Pin?.Mode);
            var duration = activity.Modes[mode].Duration;
            var release = releases.GetValueOrDefault(activity.ProjectId, problem.Projects.FirstOrDefault()?.Release ?? 0);
            var start = activity.Pin is { HasStart: true } pin ? pin.Start : (int)links
                .Select(link => link.Allows((placed[link.Predecessor].Start, placed[link.Predecessor].Finish), duration))
                .Concat([activity.EarliestStart, release, problem.Now]).Max();
            placed[activity.Id] = new() { Id = activity.Id, Mode = activity.ModeId(mode), Start = start, Finish = start + duration, Assignees = { activity.Pin?.Assignees ?? [] } };
        }

        return new Plan { Activities = { problem.Activities.Select(activity => placed[activity.Id]) } };
    }

    private (XElement Record, XElement? Calendar) ResourceAndCalendar(Resource resource, int uid, CalendarWriter calendars)
    {
        // Project splits a list of resources at these.
        var name = string.Concat((resource.Name.Length > 0 ? resource.Name : resource.Id).Select(letter => letter is ',' or ';' or '[' or ']' ? ' ' : letter));
        var isWork = resource.IsRenewable();
        var calendarUid = CalendarWriter.ProjectCalendar + uid;
        var (calendar, availability) = calendars.Resource(resource, calendarUid, name, resource.BaseCapacity());
        return (Record(
            "Resource",
            Field("UID", uid),
            Field("ID", uid),
            Field("Name", name),
            Field("Type", isWork ? 1 : 0),
            Field("IsNull", false),
            Field("MaxUnits", isWork ? resource.BaseCapacity() : null),
            Field("StandardRate", isWork ? resource.PricePerUnitPeriod * 60 / _clock.PeriodLength : resource.PricePerUnit),
            Field("CostPerUse", isWork ? resource.PricePerUnit * Schema.CostScale : 0),
            Field("CalendarUID", isWork ? calendarUid : null),
            Custom(Schema.ResourceId, resource.Id),
            availability), isWork ? calendar : null);
    }

    private IEnumerable<XElement> Assignments(List<Placement> placements, TaskWriter tasks)
    {
        var indexes = problem.Resources.Index().ToDictionary(pair => pair.Item.Id, pair => pair.Index);
        var uid = 0;
        foreach (var (activity, planned, mode) in placements)
        {
            var (start, finish) = _clock.Dates(planned.Start, planned.Finish);
            var uses = mode.Demands.Select(demand => (Id: demand.ResourceId, demand.Amount)).Concat(planned.Assignees.Select(id => (Id: id, Amount: 1)));
            foreach (var (id, amount) in uses.Where(use => use.Amount > 0 && indexes.ContainsKey(use.Id)))
            {
                // A material's work is its amount, an hour to the unit.
                var work = amount * (problem.Resources[indexes[id]].IsRenewable() ? tasks.WorkedMinutes(planned) : 60);
                yield return Record(
                    "Assignment",
                    Field("UID", ++uid),
                    Field("TaskUID", tasks.Uids[activity.Id]),
                    Field("ResourceUID", indexes[id] + 1),
                    Field("Finish", finish),
                    Duration("RemainingWork", work),
                    Field("Start", start),
                    Field("Units", amount),
                    Duration("Work", work));
            }
        }
    }

    private void WarnOfLosses()
    {
        warnings.AddIf(problem.Calendar is null, $"The problem has no calendar, so a period became a working day from Monday {Schema.AssumedStartDate}.");
        warnings.AddIf(_clock.PeriodsVary, "Working days differ in length and Project counts in hours, so its lags and costs differ from ours.");
        warnings.AddIf(problem.OverheadPerPeriod > 0, plan is null ? "Project has no overhead per period. It was left out." : "The overhead became a fixed cost of the whole project.");
        foreach (var activity in problem.Activities)
        {
            warnings.AddIf(activity.Modes.Count > 1, $"Project has no modes, so only the {(plan is null ? "pinned or first" : "chosen")} one was written", activity.Label());
            warnings.AddIf(
                activity.Modes.Any(mode => mode.SkillNeeds.Count > 0),
                plan is null ? "Project has no skills, so only pinned people are assigned to" : "Project has no skills, so the chosen people are assigned by name to",
                activity.Label());
        }

        foreach (var resource in problem.Resources)
        {
            warnings.AddIf(!resource.IsRenewable(), "Project sets no limit to a material, so these stocks were left out", resource.Label());
            warnings.AddIf(resource.ProjectId.Length > 0, "Project cannot reserve a resource for one project, so these are shared", resource.Label());
            warnings.AddIf(plan is null && resource.Windows.Any(window => window.Capacity == 0), "In Project any task may pause while these are away", resource.Label());
        }

        foreach (var project in problem.Projects)
        {
            warnings.AddIf(project.DelayWeight() != 1, "Project has no weights for delay, so these were left out", project.Label());
        }

        foreach (var twins in problem.Links.CountBy(link => (link.Predecessor, link.Successor)).Where(pair => pair.Value > 1))
        {
            warnings.Add("Project keeps only one link between two tasks, and the file has several", $"{Excerpt.Of(twins.Key.Predecessor)} to {Excerpt.Of(twins.Key.Successor)}");
        }
    }
}
