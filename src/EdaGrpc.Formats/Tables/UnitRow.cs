using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>A second header row that holds units, such as <c>hours</c> under Duration and <c>EUR/day</c> under Rate.</summary>
internal static partial class UnitRow
{
    /// <summary>The header with the row's units added to its headings; null if it is a row of data.</summary>
    public static Header? Merge(SheetRow row, Header header)
    {
        var units = row.Cells.Where(cell => !Cell.MeansNothing(cell.Text))
            .DistinctBy(cell => cell.Column)
            .ToDictionary(cell => cell.Column, cell => cell.Text);
        var namesSomething = header.Layout.NamingColumns
            .Any(column => header.Columns.TryGetValue(column, out var match) && units.ContainsKey(match.First.Column));
        if (namesSomething || !units.Values.All(IsUnit))
        {
            return null;
        }

        return header with
        {
            Headings = [.. header.Headings.Select(WithUnit)],
            Columns = header.Columns.ToDictionary(
                entry => entry.Key, entry => entry.Value with { Headings = [.. entry.Value.Headings.Select(WithUnit)] }),
        };

        Heading WithUnit(Heading heading) =>
            units.TryGetValue(heading.Column, out var unit) ? heading.WithUnit(unit) : heading;
    }

    private static bool IsUnit(string text) => Word().Matches(text).Select(word => word.Value).All(word =>
        TimeUnits.Named(word) is not null
        || (word.Length == 3 && word.All(char.IsAsciiLetterUpper))
        || Words.Key(word) is "per" or "por" or "use" or "uso" or "unit" or "units" or "unidad" or "unidades");

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
