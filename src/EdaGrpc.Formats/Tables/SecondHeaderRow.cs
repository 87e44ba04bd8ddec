using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>The row below a header may belong to it: with units, or with headings that the first row lacks.</summary>
internal static partial class SecondHeaderRow
{
    /// <summary>The header with what the row adds to it; null if it is a row of data.</summary>
    public static Header? Merge(SheetRow row, Header header)
    {
        var cells = row.Cells.Where(cell => !Cell.MeansNothing(cell.Text))
            .ToDictionary(cell => cell.Column, cell => cell.Text);
        var namesSomething = header.Layout.NamingColumns
            .Any(column => header.Columns.TryGetValue(column, out var match) && cells.ContainsKey(match.First.Column));
        return namesSomething ? null : cells.Values.All(IsUnit) ? WithUnits(cells, header) : WithHeadings(row, header);
    }

    /// <summary>Such as <c>hours</c> under Duration and <c>EUR/day</c> under Rate.</summary>
    private static Header WithUnits(Dictionary<int, string> units, Header header)
    {
        return header with
        {
            Headings = [.. header.Headings.Select(WithUnit)],
            Columns = header.Columns.ToDictionary(
                entry => entry.Key,
                entry => entry.Value with { Headings = [.. entry.Value.Headings.Select(WithUnit)] }),
        };

        Heading WithUnit(Heading heading) =>
            units.TryGetValue(heading.Column, out var unit) ? heading.WithUnit(unit) : heading;
    }

    /// <summary>
    /// Where headings are merged over two rows, a column that was added later often has only the lower.
    /// </summary>
    private static Header? WithHeadings(SheetRow row, Header header)
    {
        var headed = header.Headings.Select(heading => heading.Column).ToHashSet();
        var lower = Header.HeadingsOf(row).Where(heading => !headed.Contains(heading.Column)).ToList();

        // A chart's day letters, such as N, are no headings.
        var added = header.Layout.Match(lower, [])
            .Where(entry => !header.Columns.ContainsKey(entry.Key) && entry.Value.First.Text.Length > 3)
            .ToList();
        var headings = header.Headings.Concat(added.SelectMany(entry => entry.Value.Headings));
        return added.Count == 0 ? null : header with
        {
            Headings = [.. headings.OrderBy(heading => heading.Column)],
            Columns = header.Columns.Concat(added).ToDictionary(),
        };
    }

    private static bool IsUnit(string text) => Word().Matches(text).Select(word => word.Value).All(word =>
        TimeUnits.Named(word) is not null
        || (word.Length == 3 && word.All(char.IsAsciiLetterUpper))
        || Words.Key(word) is "per" or "por" or "use" or "uso" or "unit" or "units" or "unidad" or "unidades");

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
