using System.Text;

namespace EdaGrpc.Formats.Tables;

/// <summary>Compares words as people do, without regard to case, accents, spaces or punctuation.</summary>
internal static class Words
{
    private const string Accented = "áàâäéèêëíìîïóòôöºúùûüñç";
    private const string Bare = "aaaaeeeeiiiiooooouuuunc";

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
