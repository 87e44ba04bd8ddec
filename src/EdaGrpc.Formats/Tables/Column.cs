namespace EdaGrpc.Formats.Tables;

/// <summary>A column that a table may have.</summary>
/// <param name="title">The heading that we write.</param>
/// <param name="aliases">Other headings, separated by commas, the surest first.</param>
/// <param name="holdsAmounts">Whether its cells show which decimal mark the table uses.</param>
internal sealed class Column(string title, string aliases = "", bool holdsAmounts = false)
{
    private readonly string[] _keys = [Words.Key(title), .. aliases.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Words.Key)];

    public string Title => title;

    public bool HoldsAmounts => holdsAmounts;

    /// <summary>How surely a heading's key means this column: 0 is surest, -1 not at all.</summary>
    public int Rank(string key) => Array.IndexOf(_keys, key);
}
