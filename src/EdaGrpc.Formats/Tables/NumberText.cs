using System.Globalization;
using System.Text.RegularExpressions;

namespace EdaGrpc.Formats.Tables;

/// <summary>Reads numbers as people write them: 1,234.50, 1.234,50, 1 234, € 40, 2 weeks.</summary>
internal static partial class NumberText
{
    // No number with its unit is longer, and the limit keeps the pattern quick.
    private const int MaxLength = 100;

    /// <summary>The number, and the words or signs around it.</summary>
    public static (decimal Number, string Unit) Read(Cell cell)
    {
        // Nearly all cells are a few digits and perhaps a word, which need no pattern.
        var text = cell.Text.AsSpan();
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        if (length is >= 1 and <= 9 && !text[length..].ContainsAnyInRange('0', '9')
            && !text.ContainsAnyInRange('０', '９'))
        {
            return (int.Parse(text[..length], CultureInfo.InvariantCulture), text[length..].Trim().ToString());
        }

        var match = Parse(Words.Usual(cell.Text));
        var digits = string.Concat(
            match.Groups["digits"].Value.Where(letter => letter is '.' or ',' || char.IsAsciiDigit(letter)));
        var mark = cell.IsStoredNumber || !digits.AsSpan().ContainsAny('.', ',')
            ? '.'
            : MarkShownBy(digits) ?? cell.Row.Table.DecimalMark
            ?? throw cell.Error(
                $"{cell.Quoted} could have decimals or thousands. Write it without a thousands separator, "
                + "or say which mark is the decimal one with --decimal-mark.");
        var grouping = mark == '.' ? "," : ".";
        var groups = digits.Split(mark)[0].Split(grouping);
        if (groups.Skip(1).Any(group => group.Length != 3) || !decimal.TryParse(
            digits.Replace(grouping, "").Replace(',', '.') + match.Groups["exponent"].Value, NumberStyles.Float,
            CultureInfo.InvariantCulture, out var number))
        {
            throw cell.Error(cell.IsEmpty ? "A number is needed here." : $"{cell.Quoted} is not a number.");
        }

        return number >= 1e15m ? throw cell.Error($"{cell.Quoted} is too large.")
            : (match.Groups["minus"].Success
                ? -number : number, $"{match.Groups["before"].Value} {match.Groups["after"].Value}".Trim());
    }

    /// <summary>
    /// A number for use within text. Exactly three decimals get a fourth, or they could be thousands.
    /// </summary>
    public static string Write(decimal number)
    {
        var text = number.ToString("0.###############", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] ? $"{text}0" : text;
    }

    public static bool IsNumber(Cell cell) => Parse(cell.Text).Success;

    /// <summary>The mark that the cells show; failing that, the one that goes with the file's separator.</summary>
    public static char? DecimalMark(IEnumerable<Cell> cells, char? separator) =>
        cells.Where(cell => !cell.IsStoredNumber).Select(cell => cell.Text).Distinct()
            .Select(text => MarkShownBy(Parse(text).Groups["digits"].Value)).OfType<char>().Distinct()
            .ToList() switch
        {
            [var only] => only,
            [] => separator switch { ',' => '.', ';' => ',', _ => null },
            _ => null,
        };

    /// <summary>Null when there is no mark, or when it could as well group thousands.</summary>
    private static char? MarkShownBy(string digits)
    {
        var last = digits.AsSpan().LastIndexOfAny('.', ',');
        return last < 0 ? null
            : digits.IndexOf(digits[last]) < last ? (digits[last] == '.' ? ',' : '.')
            : digits.Length - last == 4 && last is >= 1 and <= 3 && digits[0] != '0' ? null
            : digits[last];
    }

    private static Match Parse(string text) => Amount().Match(text.Length <= MaxLength ? text : "");

    [GeneratedRegex(
        @"^((?<minus>[-−])|\+)?\s*(?<before>[A-Z]{0,3}\p{Sc}|[A-Z]{3})?\s*(?<minus>[-−])?"
        + @"(?<digits>[0-9]{1,3}([\s'’][0-9]{3})+([.,][0-9]+)?|[0-9.,]*[0-9])"
        + @"(?<exponent>[eE][-+]?[0-9]+)?(?<after>[^0-9]*)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Amount();
}
