namespace EdaGrpc.Formats.Drafting.Importing;

/// <summary>
/// Hands out ids. A row that a planner has added or copied must not take the id of one that we wrote.
/// </summary>
internal sealed class UniqueIds(IEnumerable<string?> ownIds)
{
    private readonly HashSet<string> _unclaimed = [.. ownIds.OfType<string>()];
    private readonly HashSet<string> _taken = [];

    public string Take(string? ownId, string otherwise)
    {
        var id = ownId is not null && _unclaimed.Remove(ownId) ? ownId : otherwise;
        for (var copy = _taken.Count; _unclaimed.Contains(id) || !_taken.Add(id); copy++)
        {
            id = $"{otherwise}-{copy}";
        }

        return id;
    }
}
