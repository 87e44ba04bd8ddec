using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Tables;

/// <summary>Tells the caller how each column of a table was read, and warns of those that were not.</summary>
internal static class ColumnReport
{
    private const int Samples = 3;

    // The bars of a chart beside a table take a column for each day, which nobody wants listed.
    private const int MaxUnreadReported = 200;

    public static void Add(Table table, Import import)
    {
        var fields = table.Columns
            .SelectMany(entry => entry.Value.Headings, (entry, heading) => (heading.Column, Field: entry.Key))
            .ToDictionary();
        var samples = SamplesOf(table);
        var unread = 0;
        foreach (var position in table.Header.Headings.Select(heading => heading.Column).Union(samples.Keys).Order())
        {
            var heading = table.HeadingAt(position);
            var field = fields.GetValueOrDefault(position);
            var isChosen = import.Options.Columns.Any(choice => TableLayout.Names(choice, heading));
            if (field is null && !isChosen && samples.ContainsKey(position))
            {
                import.Warnings.Add(
                    $"{table.Sheet.Place}: These columns were not read",
                    heading.Text.Length > 0 ? Excerpt.Of(heading.Text) : Sheet.Letters(position));
            }

            if (field is not null || unread++ < MaxUnreadReported)
            {
                import.Report.Columns.Add(new ColumnReading
                {
                    Table = table.Layout.Name,
                    Sheet = table.Sheet.Name,
                    Column = Sheet.Letters(position),
                    Heading = heading.Text,
                    Field = field?.Title ?? "",
                    Note = field is null ? "" : table.NoteOn(field),
                    Chosen = field is null ? isChosen : table.Columns[field].Rank == ColumnMatch.Chosen,
                    Samples = { samples.GetValueOrDefault(position, []) },
                });
            }
        }
    }

    private static Dictionary<int, List<string>> SamplesOf(Table table)
    {
        Dictionary<int, List<string>> samples = [];
        foreach (var cell in table.Rows.SelectMany(row => row.Source.Cells))
        {
            var found = samples.GetValueOrDefault(cell.Column) ?? (samples[cell.Column] = []);
            if (found.Count < Samples)
            {
                found.Add(Excerpt.Of(cell.Text, maxLength: 40)[1..^1]);
            }
        }

        return samples;
    }
}
