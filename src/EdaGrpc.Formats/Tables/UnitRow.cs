using System.Text.RegularExpressions;
using EdaGrpc.Formats.TaskLists;

namespace EdaGrpc.Formats.Tables;

/// <summary>A second header row that holds units, such as <c>hours</c> under Duration and <c>EUR/day</c> under Rate.</summary>
internal static partial class UnitRow
{
    /// <summary>The headings with the row's units added to them; null if it is a row of data.</summary>
    public static Heading[]? Merge(SheetRow row, Heading[] headings, TableLayout layout)
    {
        var units = row.Cells.Where(cell => !Cell.MeansNothing(cell.Text)).DistinctBy(cell => cell.Column).ToDictionary(cell => cell.Column, cell => cell.Text);
        var namesSomething = layout.Match(headings).Any(match => layout.Required[0].Contains(match.Key) && units.ContainsKey(match.Value.Column));
        return namesSomething || !units.Values.All(IsUnit) ? null :
        [
            .. headings.Select(heading => units.TryGetValue(heading.Column, out var unit)
                ? heading with { Text = $"{heading.Text} {unit}", Note = heading.Note + unit }
                : heading),
        ];
    }

    private static bool IsUnit(string text) => Word().Matches(text).Select(word => word.Value).All(word =>
        TimeUnits.Named(word) is not null
        || (word.Length == 3 && word.All(char.IsAsciiLetterUpper))
        || Words.Key(word) is "per" or "por" or "use" or "uso" or "unit" or "units" or "unidad" or "unidades");

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
