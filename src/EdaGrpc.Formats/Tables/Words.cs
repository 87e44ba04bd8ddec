using System.Text;

namespace EdaGrpc.Formats.Tables;

/// <summary>Compares words as people do, without regard to case, accents, spaces or punctuation.</summary>
internal static class Words
{
    private const string Accented = "áàâäãéèêëíìîïóòôöõºúùûüñç";
    private const string Bare = "aaaaaeeeeiiiioooooouuuunc";

    public static bool MeansTotal(string text) => text.Length < 20
        && Key(text) is "total" or "totals" or "totales" or "grandtotal" or "subtotal" or "sum" or "suma";

    /// <summary>Pasted text brings no-break spaces, and a program writes a column of numbers with gaps as 1.0.</summary>
    public static string Loose(string name) =>
        (name.EndsWith(".0", StringComparison.Ordinal) ? name[..^2] : name).Replace('\u00A0', ' ');

    public static string Key(string text)
    {
        var key = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (char.IsLetterOrDigit(letter) || letter == '#')
            {
                key.Append(Plain(letter));
            }
        }

        return key.ToString();
    }

    /// <summary>The words of a heading, in the singular: predecessor, task and id for "predecessorTaskIDs".</summary>
    public static string[] Split(string text)
    {
        List<string> words = [];
        var word = new StringBuilder();
        var before = ' ';
        foreach (var letter in text)
        {
            if (!char.IsLetter(letter) || (char.IsUpper(letter) && char.IsLower(before)))
            {
                EndWord();
            }

            if (char.IsLetter(letter))
            {
                word.Append(Plain(letter));
            }
            else if (letter is '%' or '#')
            {
                words.Add(letter == '%' ? "percent" : "number");
            }

            before = letter;
        }

        EndWord();
        return [.. words];

        void EndWord()
        {
            var isPlural = word.Length > 2 && word[^1] == 's';
            if (word.Length > 0)
            {
                words.Add(word.ToString(0, isPlural ? word.Length - 1 : word.Length));
            }

            word.Clear();
        }
    }

    private static char Plain(char letter)
    {
        var lower = char.ToLowerInvariant(letter);
        return !char.IsAscii(lower) && Accented.IndexOf(lower) is >= 0 and var index ? Bare[index] : lower;
    }
}
