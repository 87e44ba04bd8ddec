using Spectre.Console;

namespace EdaGrpc.Cli.Display;

/// <summary>A table that fits a terminal's width, and in a pipe is plain, one line a row.</summary>
internal sealed class TextTable<TRow>(IReadOnlyList<TRow> rows)
{
    private readonly List<(string[] Cells, bool IsNumber)> _columns = [];

    public TextTable<TRow> Text(string heading, Func<TRow, string> cell) => Add(heading, cell, isNumber: false);

    public TextTable<TRow> Number(string heading, Func<TRow, string> cell) => Add(heading, cell, isNumber: true);

    public void Print()
    {
        if (Terminal.IsInteractive)
        {
            PrintStyled();
            return;
        }

        var widths = _columns.ConvertAll(column => column.Cells.Max(cell => cell.Length));
        Terminal.Print(Enumerable.Range(0, rows.Count + 1).Select(line => string.Join("  ", _columns.Zip(widths, (column, width) =>
            column.IsNumber ? column.Cells[line].PadLeft(width) : column.Cells[line].PadRight(width))).TrimEnd()));
    }

    /// <summary>A column with nothing in it is left out.</summary>
    private TextTable<TRow> Add(string heading, Func<TRow, string> cell, bool isNumber)
    {
        string[] cells = [Terminal.Harmless(heading), .. rows.Select(row => Terminal.Harmless(cell(row)))];
        if (cells.Skip(1).Any(text => text.Length > 0))
        {
            _columns.Add((cells, isNumber));
        }

        return this;
    }

    // Cells are Text, never Markup, so brackets in a name stay brackets.
    private void PrintStyled()
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (cells, isNumber) in _columns)
        {
            table.AddColumn(new TableColumn(new Text(cells[0], new Style(decoration: Decoration.Bold)))
            {
                Alignment = isNumber ? Justify.Right : Justify.Left,
                // The first column holds ids, which people copy.
                NoWrap = isNumber || table.Columns.Count == 0,
            });
        }

        for (var line = 1; line <= rows.Count; line++)
        {
            table.AddRow(_columns.Select(column => new Text(column.Cells[line])));
        }

        AnsiConsole.Write(table);
    }
}
