namespace EdaGrpc.Formats.Tables;

/// <summary>A table to write. A value is text, an int, a double, a date, a <see cref="DateTime"/> or null.</summary>
internal sealed record OutputTable(string Name, string[] Headings, object?[][] Rows)
{
    /// <summary>Whether a workbook shows a row, counted from 0, in bold.</summary>
    public Func<int, bool> IsBold { get; init; } = _ => false;

    /// <summary>
    /// Leaves out the columns in which no item has a value, but for the first <paramref name="always"/>.
    /// </summary>
    public static OutputTable Of<T>(
        string name, IEnumerable<T> items, int always, params (string Heading, Func<T, object?> Value)[] columns)
    {
        object?[][] rows =
            [.. items.Select(
                item => columns.Select(column => column.Value(item) is not "" and var value ? value : null).ToArray())];
        int[] kept =
            [.. Enumerable.Range(0, columns.Length)
                .Where(column => column < always || rows.Any(row => row[column] is not null))];
        return new(
            name,
            [.. kept.Select(column => columns[column].Heading)],
            [.. rows.Select(row => kept.Select(column => row[column]).ToArray())]);
    }
}
