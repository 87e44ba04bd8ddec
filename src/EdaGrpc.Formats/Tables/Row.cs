namespace EdaGrpc.Formats.Tables;

/// <summary>A row of a table. A column that the table lacks gives empty cells.</summary>
internal sealed record Row(Table Table, SheetRow Source)
{
    public int Number => Source.Number;

    public string Place => Table.Sheet.PlaceOf(Number);

    /// <summary>The column's cell. A list that goes on in further columns is joined, a line to each.</summary>
    public Cell this[Column column] => Table.MatchOf(column)?.Headings switch
    {
        null => new Cell(this, null, "", IsStoredNumber: false),
        [var only] => At(only),
        var several => Joined(several),
    };

    public Cell At(Heading heading)
    {
        var found = Source.At(heading.Column);
        return new Cell(this, heading, found.Text ?? "", found.IsStoredNumber) { Indent = found.Indent };
    }

    /// <summary>
    /// Whether the column holds something. It is asked of most columns of every row, so it makes no cell.
    /// </summary>
    public bool Has(Column column)
    {
        foreach (var heading in Table.MatchOf(column)?.Headings ?? [])
        {
            if (Source.At(heading.Column).Text is { } text && !Cell.MeansNothing(text, column.Kind))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The column's cell, or null if it holds nothing.</summary>
    public Cell? Given(Column column) => Has(column) ? this[column] : null;

    private Cell Joined(Heading[] headings) => headings.Select(At).Where(cell => !cell.IsNothing).ToList() switch
    {
        [] => At(headings[0]),
        [var only] => only,
        var cells =>
            cells[0] with { Text = string.Join('\n', cells.Select(cell => cell.Text)), IsStoredNumber = false },
    };
}
