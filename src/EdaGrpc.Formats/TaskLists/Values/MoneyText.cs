using System.Globalization;
using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>Reads prices such as <c>1.200,50 €</c>, <c>$50/h</c> and <c>400 EUR per day</c>.</summary>
internal static partial class MoneyText
{
    private const int MaxUnitLength = 100;

    /// <summary>The price, and what it is per; empty if it does not say.</summary>
    public static (decimal Price, string Per) Read(Cell cell)
    {
        // An accounting format shows 0 as a dash beside the currency's sign.
        if (Cell.MeansNothing(cell.Text.Trim('$', '€', '£', ' '), CellKind.Amount))
        {
            return (0, "");
        }

        var (price, unit) = NumberText.Read(cell);
        if (unit is "" or "$" or "€" or "£" && price >= 0)
        {
            return (price, "");
        }

        // A cell's unit can be of any length when its number is a few plain digits.
        var match = Unit().Match(unit.Length <= MaxUnitLength ? unit : "?");
        return match.Success && price >= 0
            ? (price, match.Groups["per"].Value)
            : throw cell.Error($"{cell.Quoted} is not a price of 0 or more.");
    }

    public static decimal Amount(Cell cell) => Read(cell) is (var price, "")
        ? price
        : throw cell.Error($"{cell.Quoted} is a rate, but this cost is charged once.");

    public static bool HasCurrencySign(string text) =>
        text.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol);

    [GeneratedRegex(
        @"^([A-Z]{0,3}\p{Sc}|[A-Z]{3}|euros?|dollars?)?\s*((/|per\s|por\s|an?\s)\s*(?<per>.+))?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();
}
