using System.Xml.Linq;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Plans;
using EdaGrpc.V1;
using static EdaGrpc.Formats.Mspdi.Xml;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Writes the tasks, under a summary task for each project, in the order of fields that the schema prescribes.</summary>
/// <param name="problem">Validated.</param>
/// <param name="placements">One for each activity.</param>
/// <param name="plan">Null when only the problem is written.</param>
/// <param name="clock">The problem's.</param>
internal sealed class TaskWriter(Problem problem, List<Placement> placements, Plan? plan, ExportClock clock)
{
    // Project keeps a task of this type at its duration, whatever is assigned to it.
    private const int FixedDuration = 1;

    private readonly Dictionary<string, Placement> _byId = placements.ToDictionary(placement => placement.Activity.Id);
    private readonly ILookup<string, Link> _links = problem.Links.ToLookup(link => link.Successor);
    private int _row;

    public Dictionary<string, int> Uids { get; } = placements.Index().ToDictionary(pair => pair.Item.Activity.Id, pair => pair.Index + 1);

    public IEnumerable<XElement> Tasks()
    {
        yield return Summary(0, problem.Name, "0", placements, plan?.OverheadCost ?? 0, project: null);
        var byProject = placements.ToLookup(placement => problem.Projects.Count > 1 ? placement.Activity.ProjectId : "");
        foreach (var (index, project) in problem.Projects.DefaultIfEmpty().Index())
        {
            List<Placement> own = [.. byProject[problem.Projects.Count > 1 ? project!.Id : ""]];
            if (project is not null && own.Count > 0)
            {
                yield return Summary(placements.Count + index + 1, project.Name.Length > 0 ? project.Name : project.Id, $"{index + 1}", own, 0, project);
            }

            foreach (var (position, placement) in own.Index())
            {
                yield return Task(placement, project, $"{(project is null ? "" : $"{index + 1}.")}{position + 1}");
            }
        }
    }

    public long WorkedMinutes(PlannedActivity planned) =>
        clock.Minute(planned.Finish) - clock.Minute(planned.Start) - planned.Pauses.Sum(pause => clock.Minute(pause.End) - clock.Minute(pause.Start));

    private XElement Summary(int uid, string name, string number, List<Placement> under, double fixedCost, Project? project)
    {
        var (start, finish) = (under.Min(placement => placement.Planned.Start), under.Max(placement => placement.Planned.Finish));
        return Record(
            "Task",
            Head(uid, name, number, project is null ? 0 : 1, new PlannedActivity { Start = start, Finish = finish }),
            Field("Milestone", false),
            Field("Summary", true),
            Field("FixedCost", fixedCost * Schema.CostScale),
            Constrain(project?.Release > 0 ? Constraint.StartNoEarlierThan : Constraint.AsSoonAsPossible, clock.Periods.StartOf(project?.Release ?? 0)),
            Field("Deadline", project is { HasDue: true } ? clock.Periods.EndOf(project.Due) : null),
            Custom(Schema.TaskId, project?.Id));
    }

    private XElement Task(Placement placement, Project? project, string number)
    {
        var (activity, planned, mode) = placement;
        var deadline = new[] { activity.HasDeadline ? activity.Deadline : (int?)null, project is { HasDeadline: true } ? project.Deadline : null }.Min();
        var notBefore = plan is null ? Math.Max(activity.EarliestStart, problem.Now) : IsHeldByLink(placement) ? 0 : planned.Start;
        return Record(
            "Task",
            Head(Uids[activity.Id], activity.Name.Length > 0 ? activity.Name : activity.Id, number, project is null ? 1 : 2, planned),
            Field("Milestone", mode.Duration == 0),
            Field("Summary", false),
            Field("FixedCost", mode.FixedCost * Schema.CostScale),
            Duration("RemainingDuration", WorkedMinutes(planned)),
            activity.Pin is { HasStart: true } ? Constrain(Constraint.MustStartOn, clock.Dates(planned.Start, planned.Finish).Start)
                : Constrain(notBefore > 0 ? Constraint.StartNoEarlierThan : Constraint.AsSoonAsPossible, clock.Dates(notBefore, notBefore + mode.Duration).Start),
            Field("Deadline", deadline is { } period ? clock.Periods.EndOf(period) : null),
            _links[activity.Id].Select(link => Record(
                "PredecessorLink",
                Field("PredecessorUID", Uids[link.Predecessor]),
                Field("Type", Array.IndexOf(Schema.LinkTypes, link.Type == LinkType.FinishStart ? LinkType.Unspecified : link.Type)),
                Field("CrossProject", false),
                Field("LinkLag", clock.Lag(link.Lag) * Schema.LagScale),
                Field("LagFormat", clock.DurationFormat))),
            Custom(Schema.TaskId, activity.Id),
            Custom(Schema.TaskMode, planned.Mode));
    }

    /// <summary>Project starts a task as soon as its links allow. One that waits for resources needs a constraint to keep its date.</summary>
    private bool IsHeldByLink(Placement placement) => _links[placement.Activity.Id].Any(link =>
        Minute(_byId[link.Predecessor].Planned, link.Type.LeavesAtFinish()) + clock.Lag(link.Lag) == Minute(placement.Planned, link.Type.ArrivesAtFinish()));

    private long Minute(PlannedActivity planned, bool atFinish) => clock.Minute(atFinish ? planned.Finish : planned.Start);

    private XElement?[] Head(int uid, string name, string number, int level, PlannedActivity planned) =>
    [
        Field("UID", uid),
        Field("ID", _row++),
        Field("Name", name),
        Field("Active", true),
        Field("Manual", false),
        Field("Type", FixedDuration),
        Field("IsNull", false),
        Field("OutlineNumber", number),
        Field("OutlineLevel", level),
        Field("Start", clock.Dates(planned.Start, planned.Finish).Start),
        Field("Finish", clock.Dates(planned.Start, planned.Finish).Finish),
        Duration("Duration", WorkedMinutes(planned)),
        Field("DurationFormat", clock.DurationFormat),
        Field("EffortDriven", false),
        Field("Estimated", false),
    ];

    private static XElement?[] Constrain(Constraint type, DateTime date) =>
        [Field("ConstraintType", type), Field("CalendarUID", -1), Field("ConstraintDate", type == Constraint.AsSoonAsPossible ? null : date)];
}
