using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Validation;

/// <summary>The rules for links, cycles among them.</summary>
internal static class LinkRules
{
    private const int None = -1;

    // A longer cycle is shown by its beginning and its end.
    private const int MaxNamedInCycle = 20;

    /// <param name="problem">Whose links these are.</param>
    /// <param name="ids">Its ids.</param>
    /// <param name="hasOutline">Whether its summaries form a tree, through which cycles can be followed.</param>
    /// <param name="faults">Receives what is wrong.</param>
    public static void Check(Problem problem, ProblemIds ids, bool hasOutline, FaultList faults)
    {
        // A summary is two nodes: links enter the first, which leads to its children, and leave the second, which
        // follows them.
        var summaries = problem.Summaries.Count;
        var rows = problem.Activities.Count + summaries;
        List<(int From, int To)> edges =
            [.. problem.Links.Select((_, index) => CheckLink(problem, index, ids, faults))
                .Select(link => (ExitOf(link.From), link.To))];
        var parentIds = problem.Activities.Select(activity => activity.ParentId)
            .Concat(problem.Summaries.Select(summary => summary.ParentId));
        foreach (var (row, parentId) in parentIds.Index().Where(entry => hasOutline && entry.Item.Length > 0))
        {
            var parent = problem.Activities.Count + ids.Summaries[parentId];
            edges.Add((parent, row));
            edges.Add((ExitOf(row), ExitOf(parent)));
        }

        // Each node's outgoing edges as a chain through two arrays, since there may be a million.
        var firstEdge = new int[rows + summaries];
        var nextEdge = new int[edges.Count];
        Array.Fill(firstEdge, None);
        for (var index = edges.Count - 1; index >= 0; index--)
        {
            if (edges[index] is (not None and var from, not None))
            {
                nextEdge[index] = firstEdge[from];
                firstEdge[from] = index;
            }
        }

        FindCycles(problem, firstEdge, nextEdge, edges, faults);

        int ExitOf(int row) => row < problem.Activities.Count ? row : row + summaries;
    }

    /// <returns>The rows of the outline that it joins; none if it has no such two.</returns>
    private static (int From, int To) CheckLink(Problem problem, int index, ProblemIds ids, FaultList faults)
    {
        var link = problem.Links[index];
        var predecessor = RowOf(link.Predecessor);
        var successor = RowOf(link.Successor);
        if (predecessor == None)
        {
            Report("predecessor", $"there is no activity '{link.Predecessor}'.");
        }

        if (successor == None)
        {
            Report("successor", $"there is no activity '{link.Successor}'.");
        }
        else if (successor == predecessor)
        {
            Report("successor", "an activity cannot be linked to itself.");
        }

        if (ids.NotACalendar(link.CalendarId) is { } calendar)
        {
            Report("calendar_id", calendar);
        }

        if (link.Elapsed && problem.Calendar is null)
        {
            Report("elapsed", "its lag is elapsed time, but the problem has no calendar.");
        }

        if (!Enum.IsDefined(link.Type))
        {
            Report("type", $"its type, {(int)link.Type}, is unknown.");
        }

        if (Math.Abs((long)link.Lag) > SolverLimits.MaxHorizon)
        {
            Report("lag", $"its lag is {link.Lag:N0}; a lag or lead may be at most {SolverLimits.MaxHorizon:N0}.");
        }

        return predecessor == successor ? (None, None) : (predecessor, successor);

        int RowOf(string id) =>
            ids.Activities.TryGetValue(id, out var activity) ? activity
            : ids.Summaries.TryGetValue(id, out var summary) ? problem.Activities.Count + summary
            : None;

        void Report(string field, string cause) =>
            faults.Add($"problem.links[{index}].{field}", $"The link from '{link.Predecessor}' to '{link.Successor}': {cause}");
    }

    /// <summary>Depth-first, on a path of its own as chains can be deeper than the stack. Reports cycles that share no activity.</summary>
    private static void FindCycles(
        Problem problem, int[] untriedLink, int[] nextLink, List<(int From, int To)> edges, FaultList faults)
    {
        const int unvisited = 0, finished = -1;
        var depths = new int[untriedLink.Length];
        var path = new List<int>();
        var reportedDepth = 0;
        for (var root = 0; root < depths.Length; root++)
        {
            Enter(root);
            while (path.Count > 0)
            {
                var activity = path[^1];
                var link = untriedLink[activity];
                if (link == None)
                {
                    depths[activity] = finished;
                    path.RemoveAt(path.Count - 1);
                    reportedDepth = Math.Min(reportedDepth, path.Count);
                    continue;
                }

                untriedLink[activity] = nextLink[link];
                if (depths[edges[link].To] is var depth && depth > reportedDepth)
                {
                    faults.Add(link < problem.Links.Count
                        ? $"problem.links[{link}]"
                        : "problem.links", DescribeCycle(problem, path[(depth - 1)..]));
                    reportedDepth = path.Count;
                }

                Enter(edges[link].To);
            }
        }

        void Enter(int activity)
        {
            if (depths[activity] == unvisited)
            {
                path.Add(activity);
                depths[activity] = path.Count;
            }
        }
    }

    private static string DescribeCycle(Problem problem, List<int> cycle)
    {
        const int half = MaxNamedInCycle / 2;
        IEnumerable<string> names = cycle.Count <= MaxNamedInCycle
            ? cycle.Select(Name)
            : [.. cycle[..half].Select(Name), $"{cycle.Count - MaxNamedInCycle:N0} more", .. cycle[^half..].Select(Name)];
        return $"The links form a cycle: {string.Join(" → ", names)} → {Name(cycle[0])}.";

        string Name(int node) => (node - problem.Activities.Count) switch
        {
            < 0 => problem.Activities[node].Label(),
            var summary when summary < problem.Summaries.Count => $"the start of {problem.Summaries[summary].Label()}",
            var exit => $"the end of {problem.Summaries[exit - problem.Summaries.Count].Label()}",
        };
    }
}
