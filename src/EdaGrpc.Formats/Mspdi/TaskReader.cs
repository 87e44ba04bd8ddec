using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Reads each task's duration, cost, constraints and links, in minutes.</summary>
internal sealed class TaskReader(ProjectFile file, IReadOnlyDictionary<int, FileTask> tasks, ILookup<FileTask, FileResource> resources)
{
    private const int UsualPriority = 500;

    private readonly WarningList _warnings = file.Import.Warnings;
    private readonly HashSet<int?> _inactive = [.. file.Tasks.Where(task => task.IsOff("Active")).Select(task => task.Integer("UID"))];

    public void Read(FileTask task)
    {
        var record = task.Record;
        var fixedCost = (record.Number("FixedCost") ?? 0) / Schema.CostScale;
        task.Mode.FixedCost += (double)Math.Max(0, fixedCost);
        _warnings.AddIf(fixedCost < 0, "Negative fixed costs were left out", task.Label);
        ReadDuration(task);
        ReadConstraint(task);
        if (record.Integer("LevelingDelay") > 0)
        {
            Note(task, "a levelling delay", "Levelling delays were dropped, since the solver does the levelling");
        }

        if (!task.IsSummary && (file.Minute(record, "ActualStart") ?? (record.Flag("ExternalTask") ? file.Minute(record, "Start") : null)) is { } start)
        {
            task.Activity.Pin = new Pin { Start = start };
            task.Activity.EarliestStart = 0;
            _warnings.Add("Tasks that have begun, or belong to another file, are pinned to their starts", task.Label);
        }

        _warnings.AddIf(record.Flag("IsSubproject"), "The files of inserted projects were not opened", task.Label);
        _warnings.AddIf(record.Integer("Priority") is not (null or UsualPriority), "Priorities were not read", task.Label);
    }

    public IEnumerable<OutlineLink> Links(FileTask task)
    {
        foreach (var link in task.Record.All("PredecessorLink"))
        {
            var uid = link.Integer("PredecessorUID");
            if (!tasks.TryGetValue(uid ?? -1, out var predecessor) || predecessor == task)
            {
                task.Caveat ??= "a link that was left out";
                _warnings.AddIf(!_inactive.Contains(uid), "Links from tasks that are not in the file were left out", task.Label);
                continue;
            }

            var type = (link.Integer("Type") ?? 1) is >= 0 and <= 3 and var code ? Schema.LinkTypes[code] : throw link.Error("A link's Type must be 0, 1, 2 or 3.");
            yield return new(predecessor, task, type, Lag(link, type, predecessor, task));
        }
    }

    private int Lag(XmlRecord link, LinkType type, FileTask predecessor, FileTask task)
    {
        var (lag, format) = (link.Number("LinkLag") ?? 0, link.Integer("LagFormat"));
        var minutes = Schema.IsPercent(format) ? lag * predecessor.Mode.Duration / 100 : lag / Schema.LagScale;
        if (lag == 0 || !Schema.IsElapsed(format))
        {
            return ProjectFile.InRange(minutes, link);
        }

        Note(task, "an elapsed lag", "Lags in elapsed time became the working time that they cover at the file's dates");
        var from = predecessor.Record.Date(type.LeavesAtFinish() ? "Finish" : "Start") ?? file.Origin;
        return Schema.IsPercent(format) ? ProjectFile.InRange(minutes, link) : WorkingMinutes(from, ProjectFile.InRange(minutes, link));
    }

    private int WorkingMinutes(DateTime from, int elapsed) => file.Minute(from.AddMinutes(elapsed)) - file.Minute(from);

    private void ReadDuration(FileTask task)
    {
        var record = task.Record;
        var span = file.Minute(record, "Finish") - file.Minute(record, "Start");
        var given = record.Minutes("Duration") ?? span ?? 0;
        task.Mode.Duration = given >= 0 ? ProjectFile.InRange(given, record) : throw record.Error($"Task {task.Label} has a negative duration.");
        if (task.IsSummary)
        {
            return;
        }

        _warnings.AddIf(record.Minutes("Duration") is null && span is null && !record.Flag("Milestone"), "Tasks without a duration became milestones", task.Label);
        var isElapsed = Schema.IsElapsed(record.Integer("DurationFormat")) && given > 0;
        var cause = isElapsed ? "an elapsed duration"
            : file.OwnCalendar(record) is not null ? "a calendar of its own"
            : resources[task].Any(resource => resource.WorksOtherHours) ? "a resource that works other hours"
            : null;
        if (cause is not null)
        {
            Note(task, cause, $"A task with {cause} lasts the project's working time between its dates in the file");
            task.Mode.Duration = Math.Max(0, span ?? (isElapsed ? WorkingMinutes(file.Origin, task.Mode.Duration) : task.Mode.Duration));
        }
        else if (resources[task].Any(resource => resource.IsEverAway))
        {
            // As in Project, work waits for whoever is away.
            task.Activity.MayPause = true;
            task.Caveat ??= "the time off of its resources, which counts as a resource limit";
        }
        else if (span is not null && span != task.Mode.Duration)
        {
            task.Caveat ??= "a split, or stored dates that do not span its duration";
        }

        _warnings.AddIf(cause is null && !decimal.IsInteger(given), "Durations were rounded up to whole minutes", task.Label);
    }

    private void ReadConstraint(FileTask task)
    {
        var (record, activity) = (task.Record, task.Activity);
        var duration = task.IsSummary ? 0 : task.Mode.Duration;
        activity.EarliestStart = task.IsSummary ? 0 : file.Start;
        switch (((Constraint?)record.Integer("ConstraintType"), file.Minute(record, "ConstraintDate")))
        {
            case (Constraint.AsLateAsPossible, _):
                Note(task, "being as late as possible", "Tasks that were as late as possible are planned as early as possible");
                break;
            case (Constraint.MustStartOn or Constraint.MustFinishOn or Constraint.StartNoLaterThan or Constraint.FinishNoEarlierThan, not null) when task.IsSummary:
                _warnings.Add("The constraints of these summary tasks were left out", task.Label);
                break;
            case (Constraint.MustStartOn, { } date):
                (activity.Pin, activity.EarliestStart) = (new Pin { Start = date }, 0);
                break;
            case (Constraint.MustFinishOn, { } date):
                (activity.Pin, activity.EarliestStart) = (new Pin { Start = Math.Max(0, date - duration) }, 0);
                break;
            case (Constraint.StartNoEarlierThan, { } date):
                activity.EarliestStart = Math.Max(activity.EarliestStart, date);
                break;
            case (Constraint.FinishNoEarlierThan, { } date):
                activity.EarliestStart = Math.Max(activity.EarliestStart, date - duration);
                break;
            case (Constraint.StartNoLaterThan, { } date):
                activity.FinishBy(date + duration);
                break;
            case (Constraint.FinishNoLaterThan, { } date):
                activity.FinishBy(date);
                break;
        }
    }

    private void Note(FileTask task, string caveat, string warning)
    {
        task.Caveat ??= caveat;
        _warnings.Add(warning, task.Label);
    }
}
