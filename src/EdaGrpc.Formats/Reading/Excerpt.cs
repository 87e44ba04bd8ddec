namespace EdaGrpc.Formats.Reading;

/// <summary>Quotes a file's own text in a message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 60;

    /// <summary>In quotes, cut short, and without control characters, which a terminal would obey.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, MaxLength)].ToString().Select(c => char.IsControl(c) ? ' ' : c);
        return $"'{string.Concat(shown)}{(text.Length > MaxLength ? "..." : "")}'";
    }
}
