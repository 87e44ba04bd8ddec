namespace EdaGrpc.Formats.Reading;

/// <summary>Quotes a file's own text in a message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 60;
    private const int MaxListed = 10;

    /// <summary>In quotes, cut short, and without control characters, which a terminal would obey.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, MaxLength)].ToString().Select(c => char.IsControl(c) ? ' ' : c);
        return $"'{string.Concat(shown)}{(text.Length > MaxLength ? "..." : "")}'";
    }

    /// <summary>The first few, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> items) =>
        string.Join(", ", items.Take(MaxListed)) + (items.Count > MaxListed ? $" and {items.Count - MaxListed} more" : "");
}
