using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting;

/// <summary>What every format with an outline needs.</summary>
internal static class Summaries
{
    /// <summary>For each row, the nearest row above it of a lower level, or -1.</summary>
    public static int[] Parents(IReadOnlyList<int> levels)
    {
        var parents = new int[levels.Count];
        for (var row = 0; row < levels.Count; row++)
        {
            var parent = row - 1;
            while (parent >= 0 && levels[parent] >= levels[row])
            {
                parent = parents[parent];
            }

            parents[row] = parent;
        }

        return parents;
    }

    /// <summary>A link between a summary and something under it is a cycle, yet some programs save one.</summary>
    public static void DropInnerLinks(Problem problem, WarningList warnings)
    {
        if (problem.Summaries.Count == 0)
        {
            return;
        }

        var spans = Spans(problem);
        List<Link> kept = [];
        foreach (var link in problem.Links)
        {
            if (link.Predecessor != link.Successor
                && spans.TryGetValue(link.Predecessor, out var from)
                && spans.TryGetValue(link.Successor, out var to)
                && from.First < to.End && to.First < from.End)
            {
                warnings.Add(
                    "A link between a summary task and a task under it was left out",
                    $"{Excerpt.Label(link.Predecessor, from.Name)} to {Excerpt.Label(link.Successor, to.Name)}");
            }
            else
            {
                kept.Add(link);
            }
        }

        problem.Links.Clear();
        problem.Links.AddRange(kept);
    }

    /// <summary>Numbers the outline depth first, so that two spans overlap only if one holds the other.</summary>
    private static Dictionary<string, (int First, int End, string Name)> Spans(Problem problem)
    {
        var children = problem.Summaries.Select(summary => (summary.Id, summary.Name, summary.ParentId))
            .Concat(problem.Activities.Select(activity => (activity.Id, activity.Name, activity.ParentId)))
            .ToLookup(row => row.ParentId);
        Dictionary<string, (int First, int End, string Name)> spans = [];
        var open = new Stack<(string Id, string Name, bool IsClosing)>(
            children[""].Select(row => (row.Id, row.Name, false)));
        while (open.TryPop(out var row))
        {
            if (row.IsClosing)
            {
                spans[row.Id] = spans[row.Id] with { End = spans.Count };
            }
            else if (spans.TryAdd(row.Id, (spans.Count, 0, row.Name)))
            {
                open.Push((row.Id, row.Name, true));
                foreach (var child in children[row.Id])
                {
                    open.Push((child.Id, child.Name, false));
                }
            }
        }

        return spans;
    }
}
