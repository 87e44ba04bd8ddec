using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>
/// Works out the dates that links and constraints give without resource limits, and holds them against the file's.
/// Project lets a file contradict itself. Where it does, the rule that Project itself overrides is dropped, by name.
/// </summary>
internal sealed class DateCheck(ProjectFile file, Problem problem, IEnumerable<FileTask> tasks)
{
    private readonly Dictionary<string, FileTask> _tasks = tasks.Where(task => !task.IsSummary).ToDictionary(task => task.Activity.Id);
    private readonly Dictionary<string, (long Start, long Finish)> _dates = [];
    private readonly HashSet<string> _differing = [];
    private readonly HashSet<Link> _dropped = new(ReferenceEqualityComparer.Instance);
    private readonly WarningList _warnings = file.Import.Warnings;

    public void Run()
    {
        foreach (var (activity, links) in Timing.InLinkOrder(problem))
        {
            var task = _tasks[activity.Id];
            var start = activity.Pin is { } pin ? KeepPin(task, pin.Start, links) : EarliestStart(task, links);
            var finish = start + task.Mode.Duration;
            _dates[activity.Id] = (start, finish);
            if (activity.HasDeadline && finish > activity.Deadline)
            {
                activity.ClearDeadline();
                _warnings.Add("Deadlines that the links and durations already break were left out", task.Label);
            }

            Compare(task, start, finish, links);
        }

        List<Link> kept = [.. problem.Links.Where(link => !_dropped.Contains(link))];
        problem.Links.Clear();
        problem.Links.AddRange(kept);
    }

    private long KeepPin(FileTask task, int start, IEnumerable<Link> links)
    {
        task.Activity.EarliestStart = Math.Min(task.Activity.EarliestStart, start);
        foreach (var link in links.Where(link => link.Allows(_dates[link.Predecessor], task.Mode.Duration) > start))
        {
            _dropped.Add(link);
            _warnings.Add("Links that a fixed or actual start already breaks were left out", $"{_tasks[link.Predecessor].Label} to {task.Label}");
        }

        return start;
    }

    private long EarliestStart(FileTask task, IEnumerable<Link> links)
    {
        var start = links.Select(link => link.Allows(_dates[link.Predecessor], task.Mode.Duration)).Append(task.Activity.EarliestStart).Max();
        if (!task.Record.Flag("Manual") || file.Minute(task.Record, "Start") is not { } stored)
        {
            return start;
        }

        task.Caveat ??= "being scheduled manually, ahead of its links";
        if (stored > start)
        {
            task.Activity.EarliestStart = stored;
            _warnings.Add("Manually scheduled tasks do not start before their dates in the file, but may start later", task.Label);
        }

        return Math.Max(start, stored);
    }

    private void Compare(FileTask task, long start, long finish, IEnumerable<Link> links)
    {
        var startDiffers = (file.Minute(task.Record, "Start") ?? start) != start;
        if (!startDiffers && (file.Minute(task.Record, "Finish") ?? finish) == finish)
        {
            return;
        }

        _differing.Add(task.Activity.Id);
        var cause = startDiffers && links.Any(link => _differing.Contains(link.Predecessor)) ? "a predecessor whose dates differ"
            : task.Caveat ?? (file.Root.IsOff("ScheduleFromStart") ? "the project being scheduled from its finish" : "a stored start that no link or constraint accounts for");
        _warnings.Add($"Without resource limits, dates differ from the file's because of {cause}", task.Label);
    }
}
