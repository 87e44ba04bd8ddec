using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting;

/// <summary>A row of an outline: a task, or a summary of the deeper rows that follow it.</summary>
internal class OutlineRow(Activity activity, int level)
{
    /// <summary>Of a summary, this holds what it hands down: its earliest start, deadline and fixed cost.</summary>
    public Activity Activity => activity;

    public int Level => level;

    public bool IsSummary { get; set; }

    /// <summary>The tasks that it stands for, as positions among those that are no summaries.</summary>
    public (int First, int End) Tasks { get; set; }

    public string Label => Excerpt.Label(activity.Id, activity.Name);
}

/// <summary>A link between two rows, either of which may be a summary.</summary>
internal readonly record struct OutlineLink(OutlineRow From, OutlineRow To, LinkType Type, int Lag);

/// <summary>Does away with summary tasks, by handing their links and dates down to the tasks under them.</summary>
internal sealed class Outline
{
    private readonly Import _import;
    private readonly List<OutlineRow> _summaries = [];
    private readonly List<OutlineRow> _tasks = [];

    public Outline(IReadOnlyList<OutlineRow> rows, Import import)
    {
        _import = import;
        Stack<OutlineRow> open = [];
        foreach (var (index, row) in rows.Index())
        {
            row.IsSummary = index + 1 < rows.Count && rows[index + 1].Level > row.Level;
            row.Tasks = (_tasks.Count, _tasks.Count + 1);
            (row.IsSummary ? _summaries : _tasks).Add(row);
            open.Push(row);
            while (open.Count > 0 && (index + 1 == rows.Count || open.Peek().Level >= rows[index + 1].Level))
            {
                var closed = open.Pop();
                closed.Tasks = (closed.Tasks.First, _tasks.Count);
                import.Reserve(closed.Tasks.End - closed.Tasks.First);
            }
        }
    }

    public IEnumerable<OutlineRow> Under(OutlineRow row) => _tasks.Skip(row.Tasks.First).Take(row.Tasks.End - row.Tasks.First);

    public void AddTo(Problem problem, IReadOnlyList<OutlineLink> links)
    {
        problem.Activities.AddRange(_tasks.Select(row => row.Activity));
        _summaries.ForEach(HandDown);

        // A task that another of the same summary already holds back, or waits for, needs no link of its own.
        var inner = links.Where(link => link is { From.IsSummary: false, To.IsSummary: false, Lag: >= 0 }).ToList();
        var before = inner.Where(link => !link.Type.ArrivesAtFinish()).ToLookup(link => link.To, link => link.From);
        var after = inner.Where(link => link.Type.LeavesAtFinish()).ToLookup(link => link.From, link => link.To);
        Dictionary<(OutlineRow, bool), OutlineRow[]> ends = [];
        foreach (var link in links)
        {
            if ((link.From.IsSummary || link.To.IsSummary) && (Holds(link.From, link.To) || Holds(link.To, link.From)))
            {
                _import.Warnings.Add("A link between a summary task and a task under it was left out", $"{link.From.Label} to {link.To.Label}");
                continue;
            }

            var (from, to) = (Ends(link.From, link.Type.LeavesAtFinish()), Ends(link.To, link.Type.ArrivesAtFinish()));
            _import.Reserve((long)from.Length * to.Length);
            if ((from.Length > 1 && !link.Type.LeavesAtFinish()) || (to.Length > 1 && link.Type.ArrivesAtFinish()))
            {
                _import.Warnings.Add(
                    "A link from the start, or to the finish, of a summary task now binds each of its first, or last, tasks, which is stricter",
                    $"{link.From.Label} to {link.To.Label}");
            }

            problem.Links.AddRange(from.SelectMany(_ => to, (predecessor, successor) =>
                new Link { Predecessor = predecessor.Activity.Id, Successor = successor.Activity.Id, Type = link.Type, Lag = link.Lag }));
        }

        OutlineRow[] Ends(OutlineRow row, bool atFinish) =>
            !row.IsSummary ? [row]
            : ends.TryGetValue((row, atFinish), out var known) ? known
            : ends[(row, atFinish)] = [.. Under(row).Where(task => !(atFinish ? after : before)[task].Any(other => Holds(row, other)))];
    }

    private static bool Holds(OutlineRow outer, OutlineRow inner) => outer.Tasks.First <= inner.Tasks.First && inner.Tasks.End <= outer.Tasks.End;

    private void HandDown(OutlineRow summary)
    {
        var given = summary.Activity;
        foreach (var task in Under(summary).Select(row => row.Activity))
        {
            task.EarliestStart = Math.Max(task.EarliestStart, given.EarliestStart);
            if (given.HasDeadline)
            {
                task.FinishBy(given.Deadline);
            }
        }

        if (given.Modes is [{ FixedCost: > 0 and var cost }, ..])
        {
            _import.Warnings.Add("The fixed cost of a summary task was moved to its first task", summary.Label);
            foreach (var mode in _tasks[summary.Tasks.First].Activity.Modes)
            {
                mode.FixedCost += cost;
            }
        }
    }
}
