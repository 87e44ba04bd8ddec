namespace EdaGrpc.Cli.Display;

/// <summary>How a task list's columns were read, on standard error.</summary>
internal static class ColumnsView
{
    /// <summary>
    /// One line for the columns whose reading their heading does not give away; none if there are none.
    /// </summary>
    public static IEnumerable<string> Briefly(ImportReport report)
    {
        var guessed = report.Columns
            .Where(column => column.Field.Length > 0 && (column.Note.Length > 0 || !IsPlain(column)))
            .Select(column => $"{NameOf(column)}{(IsPlain(column) ? "" : $" as {column.Field}")}{NoteOf(column)}")
            .ToList();
        return guessed.Count > 0 ? [$"Columns: {string.Join(", ", guessed)}."] : [];
    }

    public static void Print(ImportReport report)
    {
        foreach (var table in report.Columns.GroupBy(column => (column.Table, column.Sheet)))
        {
            var width = table.Max(column => column.Heading.Length);
            var sheet = table.Key.Sheet.Length > 0 ? $", on sheet {table.Key.Sheet}" : "";
            Terminal.Note($"Columns of the {table.Key.Table}{sheet}:");
            Terminal.Note(table.Select(column =>
                $"  {column.Column,-2} {column.Heading.PadRight(width)}  "
                    + $"{Figures.NameOr(column.Field, "not read")}{NoteOf(column)}"));
        }
    }

    private static bool IsPlain(ColumnReading column) =>
        column.Heading.Equals(column.Field, StringComparison.OrdinalIgnoreCase);

    private static string NameOf(ColumnReading column) => Figures.NameOr(column.Heading, $"column {column.Column}");

    private static string NoteOf(ColumnReading column) => column.Note.Length > 0 ? $" ({column.Note})" : "";
}
