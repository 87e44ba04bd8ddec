namespace EdaGrpc.Formats.Reading;

/// <summary>Quotes a file's own text in a message.</summary>
internal static class Excerpt
{
    private const int MaxListed = 10;

    /// <summary>In quotes, cut short, and without control characters, which a terminal would obey.</summary>
    public static string Of(ReadOnlySpan<char> text, int maxLength = 60)
    {
        var shown = text[..Math.Min(text.Length, maxLength)].ToArray();
        for (var index = 0; index < shown.Length; index++)
        {
            shown[index] = char.IsControl(shown[index]) ? ' ' : shown[index];
        }

        return string.Concat("'", shown, text.Length > maxLength ? "...'" : "'");
    }

    /// <summary>How messages name a task or a resource: <c>'7' (Pour slab)</c>.</summary>
    public static string Label(string id, string name) =>
        name.Length == 0 || name == id ? Of(id) : $"{Of(id)} ({Of(name)[1..^1]})";

    /// <summary>The first few, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> items) =>
        string.Join(", ", items.Take(MaxListed)) + (items.Count > MaxListed ? $" and {items.Count - MaxListed} more" : "");
}
