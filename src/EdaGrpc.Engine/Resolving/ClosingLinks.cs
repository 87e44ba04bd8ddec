using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>Picks the links that close cycles, so that the others give the activities an order.</summary>
internal static class ClosingLinks
{
    /// <summary>
    /// Whether the link is finish-start without a lead. A valid problem has no cycle of only such links.
    /// </summary>
    public static bool IsPlain(this Link link) => link is { Type: <= LinkType.FinishStart, Lag: >= 0 };

    /// <summary>Their indexes. No cycle of a valid problem passes through a summary.</summary>
    public static HashSet<int> Of(ResolvedProblem resolved)
    {
        var links = resolved.Problem.Links;
        if (links.All(IsPlain))
        {
            return [];
        }

        var outline = resolved.Outline;
        (int From, int To)[] ends =
            [.. links.Select(link => (outline.RowOf(link.Predecessor), outline.RowOf(link.Successor)))];
        var onCycles = OnCycles([.. Enumerable.Range(0, links.Count)
            .Where(index => !outline.IsSummary(ends[index].From) && !outline.IsSummary(ends[index].To))]);
        if (onCycles.Count == 0)
        {
            return [];
        }

        // The order should follow time, so the links that point back in time go first.
        var closing = onCycles.Where(PointsBack).ToHashSet();
        closing.UnionWith(OnCycles([.. onCycles.Except(closing)]).Where(index => !links[index].IsPlain()));
        return closing;

        List<int> OnCycles(List<int> among)
        {
            var components = StrongComponents.Of(outline.ActivityCount, among.ConvertAll(index => ends[index]));
            return among.FindAll(index => components[ends[index].From] == components[ends[index].To]);
        }

        bool PointsBack(int index)
        {
            var link = links[index];
            var leaves = link.IsFromStart() ? 0L : Shortest(ends[index].From);
            var arrives = link.IsToFinish() ? Shortest(ends[index].To) : 0;
            return leaves + link.Lag < arrives;
        }

        int Shortest(int activity) => resolved.Problem.Activities[activity].Modes.Min(mode => mode.Duration);
    }
}
