namespace EdaGrpc.Formats.Drafting.Records;

/// <summary>
/// Most of a file's millions of values are a few codes and dates. This keeps one copy of those seen lately.
/// </summary>
internal sealed class TextPool
{
    private readonly string?[] _recent = new string?[1 << 12];

    public string Of(ReadOnlySpan<char> text)
    {
        ref var slot = ref _recent[string.GetHashCode(text) & (_recent.Length - 1)];
        return slot is not null && text.SequenceEqual(slot) ? slot : slot = text.ToString();
    }
}
