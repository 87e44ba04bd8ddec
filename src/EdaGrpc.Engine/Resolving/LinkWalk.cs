using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// Visits the activities in link order, each with the least start and finish that its links and its summaries' allow.
/// </summary>
internal static class LinkWalk
{
    // Stands in a link's lag for the edges of the tree. The other edges carry the index of their link there.
    private const int TreeEdge = -1;

    /// <param name="resolved">Its problem and outline are read.</param>
    /// <param name="afterLag">The time that a link's lag gives from a time; null to leave the link out.</param>
    /// <param name="place">Gives an activity's times from its least start and finish.</param>
    public static void Run(
        ResolvedProblem resolved, Func<Link, int, int?> afterLag, Func<int, int, int, (int Start, int Finish)> place)
    {
        // A summary is two nodes: its row, which links enter, and one after all the rows, which they leave.
        var outline = resolved.Outline;
        var summaries = outline.Parents.Length - outline.ActivityCount;
        var network = NetworkOf(resolved, row => outline.IsSummary(row) ? row + summaries : row);
        var times = new (int Start, int Finish)[outline.Parents.Length + summaries];
        foreach (var node in network.Order)
        {
            var isExit = node >= outline.Parents.Length;
            var (start, finish) = (isExit ? int.MaxValue : 0, 0);
            foreach (var edge in network.LinksInto(node))
            {
                var other = times[edge.Predecessor];
                if (edge.Lag == TreeEdge)
                {
                    start = isExit ? Math.Min(start, other.Start) : Math.Max(start, other.Start);
                    finish = Math.Max(finish, other.Finish);
                }
                else if (afterLag(
                    resolved.Problem.Links[edge.Lag], edge.FromStart ? other.Start : other.Finish) is { } bound)
                {
                    start = edge.ToFinish ? start : Math.Max(start, bound);
                    finish = edge.ToFinish ? Math.Max(finish, bound) : finish;
                }
            }

            times[node] = outline.IsSummary(node) ? (start, finish) : place(node, start, finish);
        }
    }

    private static Network NetworkOf(ResolvedProblem resolved, Func<int, int> exitOf)
    {
        var outline = resolved.Outline;
        List<(int, IncomingLink)> edges = new(resolved.Problem.Links.Count);
        foreach (var (index, link) in resolved.Problem.Links.Index())
        {
            var predecessor = exitOf(outline.RowOf(link.Predecessor));
            edges.Add((outline.RowOf(link.Successor), new(predecessor, index, link.IsFromStart(), link.IsToFinish())));
        }

        foreach (var row in outline.BottomUp)
        {
            edges.Add((row, new(outline.Parents[row], TreeEdge, false, false)));
            edges.Add((exitOf(outline.Parents[row]), new(exitOf(row), TreeEdge, false, false)));
        }

        return new Network((2 * outline.Parents.Length) - outline.ActivityCount, edges);
    }
}
