using System.Globalization;
using System.IO.Compression;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using EdaGrpc.Formats.Reading;
using Excel = DocumentFormat.OpenXml.Spreadsheet;

namespace EdaGrpc.Formats.Tables;

/// <summary>Streams the values out of an .xlsx workbook. It runs no formula and follows no link.</summary>
internal sealed class WorkbookReader(SourceFile file, WorkbookPart workbook)
{
    private const int MaxUnzippedBytes = 64 << 20;
    private const int MaxEntries = 10_000;

    private readonly string[] _sharedStrings = [.. Elements<Excel.SharedStringItem>(workbook.SharedStringTablePart).Select(TextOf)];
    private readonly NumberFormats _formats = new(workbook);
    private long _cells;
    private long _characters;

    public static IReadOnlyList<Sheet> Read(SourceFile file)
    {
        try
        {
            CheckArchive(file);
            using var document = SpreadsheetDocument.Open(new MemoryStream(file.Bytes.ToArray()), isEditable: false);
            return new WorkbookReader(file, document.WorkbookPart!).Sheets();
        }
        catch (Exception error) when (error is not (ProblemFormatException or OutOfMemoryException))
        {
            // The zip, packaging and XML layers each have exceptions of their own for a damaged file, and no common base.
            throw file.Error($"The workbook is damaged or cut short. {error.Message}", error);
        }
    }

    /// <summary>An entry's stream ends at its declared length, so the declared lengths bound the work.</summary>
    private static void CheckArchive(SourceFile file)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes.ToArray()));
        if (archive.Entries.Count > MaxEntries || archive.Entries.Sum(entry => (double)(ulong)entry.Length) > MaxUnzippedBytes)
        {
            throw file.Error($"The workbook is too large: it unzips to more than {MaxUnzippedBytes >> 20} MB or {MaxEntries:N0} parts.");
        }

        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            throw file.Error("This is a zip file but no .xlsx workbook. Unzip it, or save the spreadsheet as .xlsx or CSV.");
        }

        // The SDK builds elements by recursion, and a stack overflow cannot be caught. Any entry can be named as a part.
        foreach (var entry in archive.Entries)
        {
            using var reader = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
            try
            {
                while (reader.Read())
                {
                    XmlLimits.CheckDepth(reader, file);
                }
            }
            catch (XmlException)
            {
                // A picture, say. If it is a part that we need, reading it fails in the same place.
            }
        }
    }

    private static IEnumerable<T> Elements<T>(OpenXmlPart? part)
        where T : OpenXmlElement
    {
        using var reader = part is null ? null : OpenXmlReader.Create(part);
        while (reader?.Read() == true)
        {
            if (reader.IsStartElement && reader.ElementType == typeof(T))
            {
                yield return (T)reader.LoadCurrentElement()!;
            }
        }
    }

    private static string TextOf(Excel.RstType? text) => Unescape(text?.Text?.Text ?? string.Concat(text?.Elements<Excel.Run>().Select(run => run.InnerText) ?? []));

    // Excel spells control characters as _x000D_, as XML names do.
    private static string Unescape(string text) => XmlConvert.DecodeName(text).Replace("\r\n", "\n").Trim();

    private List<Sheet> Sheets() =>
    [
        .. from sheet in workbook.Workbook!.Sheets!.Elements<Excel.Sheet>().DistinctBy(sheet => sheet.Id?.Value)
           let part = workbook.GetPartById(sheet.Id!) as WorksheetPart
           where part is not null
           orderby sheet.State?.InnerText is not (null or "visible")
           select new Sheet($"{file.Name}, sheet {Excerpt.Of(sheet.Name?.Value)}", Separator: null, [.. Rows(part)]),
    ];

    private IEnumerable<SheetRow> Rows(WorksheetPart part)
    {
        var number = 0;
        foreach (var row in Elements<Excel.Row>(part))
        {
            number = (int?)row.RowIndex?.Value ?? number + 1;
            List<SheetCell> cells = [];
            var column = -1;
            foreach (var cell in row.Elements<Excel.Cell>())
            {
                var letters = (cell.CellReference?.Value ?? "").TakeWhile(char.IsAsciiLetterUpper).Take(3);
                column = letters.Any() ? letters.Aggregate(0, (sum, letter) => (sum * 26) + letter - 'A' + 1) - 1 : column + 1;
                if (Value(cell, column) is { Text.Length: > 0 } value)
                {
                    cells.Add(value);
                    Sheet.CheckSize(++_cells, file);

                    // Any number of cells can share one long string.
                    if ((_characters += value.Text.Length) > MaxUnzippedBytes)
                    {
                        throw file.Error($"The workbook is too large: its cells hold more than {MaxUnzippedBytes >> 20} MB of text.");
                    }
                }
            }

            if (cells.Count > 0)
            {
                yield return new SheetRow(number, [.. cells]);
            }
        }
    }

    private SheetCell Value(Excel.Cell cell, int column) => (cell.DataType?.InnerText, cell.CellValue?.Text) switch
    {
        ("inlineStr", _) => new(column, TextOf(cell.InlineString)),
        // A formula that no spreadsheet has worked out yet must not pass for an empty cell.
        (not "str", null or "") => new(column, cell.CellFormula is { } formula ? $"={formula.Text}" : ""),
        ("s", { } index) => new(column, _sharedStrings[int.Parse(index, CultureInfo.InvariantCulture)]),
        ("b", var flag) => new(column, flag == "1" ? "true" : "false"),
        (null or "n", { } number) => new(column, _formats.Show(double.Parse(number, CultureInfo.InvariantCulture), cell.StyleIndex?.Value ?? 0), IsStoredNumber: true),
        (_, var text) => new(column, Unescape(text ?? "")),
    };
}
