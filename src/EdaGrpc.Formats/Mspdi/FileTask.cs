using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>A Task of the file, and the activity that it becomes.</summary>
internal sealed class FileTask(XmlRecord record, Activity activity, int level) : OutlineRow(activity, level)
{
    public XmlRecord Record => record;

    public Mode Mode => Activity.Modes[0];

    /// <summary>The first thing found that could set our dates for it apart from the file's.</summary>
    public string? Caveat { get; set; }

    /// <summary>The file's active tasks, with ids that differ: ours if we wrote it, and otherwise the UID, which survives editing.</summary>
    public static List<FileTask> AllOf(XmlRecord project, IEnumerable<XmlRecord> records, WarningList warnings)
    {
        var (ownId, ownMode) = (Schema.TaskId.In(project), Schema.TaskMode.In(project));
        var ids = new UniqueIds(records.Select(ownId));
        HashSet<int> uids = [];
        List<FileTask> tasks = [];
        foreach (var record in records)
        {
            var uid = record.Integer("UID") ?? throw record.Error("The task has no UID.");
            if (!uids.Add(uid))
            {
                throw record.Error($"Two tasks have the UID {uid}.");
            }

            var id = record.Flag("Summary") ? ownId(record) ?? $"{uid}" : ids.Take(ownId(record), $"{uid}");
            var activity = new Activity { Id = id, Name = record.Text("Name"), Modes = { new Mode { Id = ownMode(record) ?? "" } } };
            var task = new FileTask(record, activity, record.Integer("OutlineLevel") ?? (uid == 0 && record.Flag("Summary") ? 0 : 1));
            warnings.AddIf(record.IsOff("Active"), "Inactive tasks were left out, with their links", task.Label);
            if (!record.IsOff("Active"))
            {
                tasks.Add(task);
            }
        }

        // From the back, so that a summary of nothing but empty summaries goes too.
        List<FileTask> kept = [];
        foreach (var task in Enumerable.Reverse(tasks))
        {
            if (!task.Record.Flag("Summary") || (kept.Count > 0 && kept[^1].Level > task.Level))
            {
                kept.Add(task);
            }
            else
            {
                warnings.AddIf(task.Level > 0, "Summary tasks with no task under them, such as inserted projects, were left out", task.Label);
            }
        }

        kept.Reverse();
        return kept;
    }
}
