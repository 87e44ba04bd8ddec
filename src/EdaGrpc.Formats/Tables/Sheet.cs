using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Tables;

/// <summary>A CSV file or one sheet of a workbook, as trimmed text. Empty rows and cells are left out.</summary>
/// <param name="Place">How messages name it.</param>
/// <param name="Separator">Of a CSV file; null for a workbook.</param>
/// <param name="Rows">In order.</param>
internal sealed record Sheet(string Place, char? Separator, IReadOnlyList<SheetRow> Rows)
{
    public const int MaxColumns = 16_384;

    private const int MaxCells = 4_000_000;

    private readonly Lazy<bool?> _dayComesFirst = new(() => DateText.DayComesFirst(Rows, Separator));

    /// <summary>In dates such as 3/4/2027; null if nothing shows it.</summary>
    public bool? DayComesFirst => _dayComesFirst.Value;

    public static IReadOnlyList<Sheet> AllOf(SourceFile file) => file.IsZip ? WorkbookReader.Read(file) : [CsvReader.Read(file)];

    public static void CheckSize(long cells, SourceFile file)
    {
        if (cells > MaxCells)
        {
            throw file.Error($"The file is too large: it has more than {MaxCells:N0} cells.");
        }
    }

    /// <summary>A for 0, AA for 26.</summary>
    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}

/// <summary>A row with its number as a spreadsheet shows it, and its cells from left to right.</summary>
internal sealed record SheetRow(int Number, SheetCell[] Cells);

/// <summary>A cell. One that a workbook stores as a number has a decimal point and no grouping, whatever the locale.</summary>
internal readonly record struct SheetCell(int Column, string Text, bool IsStoredNumber = false);
