using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Tables;

/// <summary>A header row and the rows below it. A sheet may hold several, one under another.</summary>
internal sealed class Table
{
    private readonly ILookup<string, Heading> _byKey;
    private readonly ILookup<int, Heading> _byPosition;
    private readonly int _lastColumn;
    private readonly Dictionary<Column, Heading> _columns;
    private readonly HashSet<Heading> _claimed;
    private readonly List<SheetRow> _rows = [];
    private readonly Lazy<char?> _decimalMark;

    private Table(Sheet sheet, TableLayout layout, int headerRow, Heading[] headings)
    {
        (Sheet, Layout, _lastColumn, _columns) = (sheet, layout, headings[^1].Column, layout.Match(headings));
        _decimalMark = new(() => NumberText.DecimalMark(_columns.Keys.Where(column => column.HoldsAmounts).SelectMany(Cells), sheet.Separator));
        _claimed = [.. _columns.Values];
        _byKey = headings.ToLookup(heading => heading.Key);
        _byPosition = headings.ToLookup(heading => heading.Column);
        foreach (var (column, heading) in _columns)
        {
            if (_byKey[heading.Key].FirstOrDefault(other => other.Column != heading.Column) is { } twin)
            {
                throw new ProblemFormatException(
                    $"{Place(headerRow, twin.Column)}: Column {Sheet.Letters(heading.Column)} is headed {column.Title} too. Rename or remove one of them.");
            }
        }
    }

    public Sheet Sheet { get; }

    public TableLayout Layout { get; }

    public IEnumerable<Row> Rows => _rows.Select(row => new Row(this, row));

    public char? DecimalMark => _decimalMark.Value;

    /// <summary>The sheet's tables. The first layout that fits a header is its table's.</summary>
    public static List<Table> In(Sheet sheet, params TableLayout[] layouts)
    {
        List<Table> tables = [];
        for (var index = 0; index < sheet.Rows.Count; index++)
        {
            var row = sheet.Rows[index];

            // Nearly every row of data has a number in it, and no header has. That spares most rows the comparison.
            Heading[] headings = row.Cells.Length < 2 || (tables.Count > 0 && row.Cells.Any(cell => char.IsAsciiDigit(cell.Text[0])))
                ? []
                : [.. row.Cells.Take(Sheet.MaxColumns).Select(Heading.Of)];
            if (Array.Find(layouts, layout => layout.IsHeader(headings)) is { } found)
            {
                if (index + 1 < sheet.Rows.Count && UnitRow.Merge(sheet.Rows[index + 1], headings, found) is { } withUnits)
                {
                    headings = withUnits;
                    index++;
                }

                tables.LastOrDefault()?.DropTitleOfNext();
                tables.Add(new Table(sheet, found, row.Number, headings));
            }
            else
            {
                tables.LastOrDefault()?._rows.Add(row);
            }
        }

        return tables;
    }

    public bool IsLast(Row row) => row.Source == _rows[^1];

    public bool Has(Column column) => _columns.ContainsKey(column);

    public Heading? HeadingOf(Column column) => _columns.GetValueOrDefault(column);

    /// <summary>Takes up a column that the layout does not know, if the table has one with this heading.</summary>
    public Column? Claim(string title)
    {
        var key = Words.Key(title);
        if (key.Length == 0 || _byKey[key].FirstOrDefault() is not { } found || !_claimed.Add(found))
        {
            return null;
        }

        var column = new Column(title);
        _columns[column] = found;
        return column;
    }

    /// <summary>Gives a column up, so that it is reported as unread.</summary>
    public void Release(Column column) => _columns.Remove(column);

    public IEnumerable<Cell> Cells(Column column) => Rows.Select(row => row[column]).Where(cell => !cell.IsEmpty);

    public string Place(int row, int column) =>
        $"{Sheet.Place}, row {row}, column {Sheet.Letters(column)}"
        + (_byPosition[column].FirstOrDefault() is { } named ? $" ({Excerpt.Of(named.Text)[1..^1]})" : "");

    /// <summary>Refuses a CSV row that has slipped past the last heading, as one with an unquoted list does.</summary>
    public void CheckRowLengths()
    {
        if (Sheet.Separator is { } separator && _rows.Find(row => row.Cells[^1].Column > _lastColumn) is { Cells: [.., var cell] } tooLong)
        {
            throw new ProblemFormatException(
                $"{Place(tooLong.Number, cell.Column)}: {Excerpt.Of(cell.Text)} has no heading. Give it one, or put quotes around a cell that holds a {Excerpt.Of([separator])}.");
        }
    }

    public void ReportUnread(Import import)
    {
        HashSet<int> seen = [.. _columns.Values.Select(heading => heading.Column)];
        foreach (var column in _rows.SelectMany(row => row.Cells).Select(cell => cell.Column).Where(seen.Add).Order())
        {
            import.Warnings.Add($"{Sheet.Place}: These columns were not read", _byPosition[column].FirstOrDefault() is { } named ? Excerpt.Of(named.Text) : Sheet.Letters(column));
        }
    }

    // A lone cell after an empty row and just above the next header is that table's title.
    private void DropTitleOfNext()
    {
        if (_rows is [.., var before, { Cells.Length: 1 } last] && last.Number > before.Number + 1)
        {
            _rows.RemoveAt(_rows.Count - 1);
        }
    }
}
