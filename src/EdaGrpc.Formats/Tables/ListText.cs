using System.Buffers;

namespace EdaGrpc.Formats.Tables;

/// <summary>
/// Lists within a cell, such as <c>Ana, Crane[2]</c>. A name that holds punctuation goes in double quotes.
/// </summary>
internal static class ListText
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(",;\n\"[]():");

    public static string Join(IEnumerable<string> items) => string.Join(", ", items);

    public static string Quote(string name, bool always = false) =>
        always || name.AsSpan().ContainsAny(Punctuation) || Cell.MeansNothing(name)
            ? $"\"{name.Replace("\"", "\"\"")}\""
            : name;

    /// <summary>
    /// Splits at commas, semicolons and line ends, but not in quotes or brackets, nor at a decimal comma.
    /// </summary>
    public static IEnumerable<Cell> Items(Cell cell)
    {
        var text = cell.IsNothing ? "" : cell.Text;

        // A program in Python prints a list as ['A', 'B'].
        if (text is ['[', '\'' or '"' or (>= '0' and <= '9'), .., ']'])
        {
            text = text[1..^1].Replace('\'', '"');
        }

        var (start, first, quoted, bracketed) = (0, ' ', false, false);
        for (var i = 0; i <= text.Length; i++)
        {
            var letter = i < text.Length ? text[i] : '\n';
            first = char.IsWhiteSpace(first) ? letter : first;
            quoted ^= letter == '"' && first == '"';
            bracketed = !quoted && (letter is '[' or '(' || (bracketed && letter is not (']' or ')')));
            var isDecimalComma = letter == ',' && IsDecimalComma(text.AsSpan(start..i), text.AsSpan(i + 1));
            if (i == text.Length || (letter is ',' or ';' or '\n' && !quoted && !bracketed && !isDecimalComma))
            {
                if (cell.Part(text[start..i]) is { IsEmpty: false } item)
                {
                    yield return item;
                }

                (start, first) = (i + 1, ' ');
            }
        }
    }

    /// <summary>The name in quotes that an item starts with and what follows it, or null.</summary>
    public static (string Name, string After)? Unquote(string item) =>
        item.StartsWith('"') && item.LastIndexOf('"') is > 0 and var close
            ? (item[1..close].Replace("\"\"", "\""), item[(close + 1)..].Trim())
            : null;

    public static IEnumerable<string> Names(Cell cell) =>
        Items(cell).Select(item => Unquote(item.Text) is (var name, "") ? name : item.Text);

    /// <summary>As in "3+1,5d", "3 max 1,5d" and "welding pace 1,5".</summary>
    private static bool IsDecimalComma(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        if (after is not [>= '0' and <= '9', ..])
        {
            return false;
        }

        var head = before.TrimEnd("0123456789");
        if (head is [.., '+' or '-'])
        {
            return IsFraction(after);
        }

        var words = head.TrimEnd(" \u00A0.:=");
        var word = words[(words.LastIndexOfAny(' ', '\u00A0', '(') + 1)..];
        return head.Length < before.Length && word.Length < words.Length && word.ToString().ToLowerInvariant() switch
        {
            "pace" or "ritmo" => !head[words.Length..].Contains(':'),
            "max" or "máx" or "maximum" or "maximo" or "máximo" or "within" => IsFraction(after),
            _ => false,
        };
    }

    // Digits and then a unit. Without a unit, "3+1,5" is two predecessors.
    private static bool IsFraction(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is > 0 and var digits && text[digits..].TrimStart() is [var unit, ..]
            && "dhwmse%".Contains(unit);
}
