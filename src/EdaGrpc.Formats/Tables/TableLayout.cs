using EdaGrpc.Formats.Plans;
using EdaGrpc.Formats.TaskLists;

namespace EdaGrpc.Formats.Tables;

/// <summary>A kind of table, known by its header row.</summary>
/// <param name="Columns">All that it may have.</param>
/// <param name="Required">It has at least one column of each group.</param>
internal sealed record TableLayout(Column[] Columns, params Column[][] Required)
{
    private const int HeadingsToCount = 100;

    /// <summary>How much a row looks like the header of any table that we read.</summary>
    public static int CountHeadings(SheetRow row)
    {
        Heading[] headings = [.. row.Cells.Take(HeadingsToCount).Select(Heading.Of)];
        return new[] { TaskColumns.Layout, ResourceColumns.Layout, ProjectColumns.Layout, SettingColumns.Layout, PlanColumns.Layout }
            .Max(layout => layout.Match(headings).Count);
    }

    public bool IsHeader(IReadOnlyList<Heading> headings) =>
        Required.All(group => group.Any(column => headings.Any(heading => column.Rank(heading.Key) >= 0)));

    /// <summary>For each column that is there, its surest heading.</summary>
    public Dictionary<Column, Heading> Match(IReadOnlyList<Heading> headings) =>
        (from column in Columns
         let best = headings.Where(heading => column.Rank(heading.Key) >= 0).MinBy(heading => column.Rank(heading.Key))
         where best is not null
         select (column, best)).ToDictionary();
}
