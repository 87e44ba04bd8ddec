namespace EdaGrpc.Formats.Tables;

/// <summary>A row of a table. A column that the table lacks gives empty cells.</summary>
internal sealed record Row(Table Table, SheetRow Source)
{
    public string Place => $"{Table.Sheet.Place}, row {Source.Number}";

    public Cell this[Column column]
    {
        get
        {
            var heading = Table.HeadingOf(column);
            var found = heading is null ? default : Array.Find(Source.Cells, cell => cell.Column == heading.Column);
            return new Cell(this, heading, found.Text ?? "", found.IsStoredNumber);
        }
    }
}
