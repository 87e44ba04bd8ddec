using System.Text;

namespace EdaGrpc.Formats.Tables;

/// <summary>Compares words as people do, without regard to case, accents, spaces or punctuation.</summary>
internal static class Words
{
    private const string Accented = "áàâäéèêëíìîïóòôöºúùûüñç";
    private const string Bare = "aaaaeeeeiiiiooooouuuunc";

    public static bool MeansTotal(string text) => Key(text) is "total" or "totals" or "totales" or "grandtotal" or "subtotal" or "sum" or "suma";

    /// <summary>Pasted text brings no-break spaces, and a program writes a column of numbers with gaps as 1.0, 2.0.</summary>
    public static string Loose(string name) => (name.EndsWith(".0", StringComparison.Ordinal) ? name[..^2] : name).Replace('\u00A0', ' ');

    public static string Key(string text)
    {
        var key = new StringBuilder();
        foreach (var letter in text.ToLowerInvariant().Where(letter => char.IsLetterOrDigit(letter) || letter == '#'))
        {
            key.Append(Accented.IndexOf(letter) is >= 0 and var index ? Bare[index] : letter);
        }

        return key.ToString();
    }
}
