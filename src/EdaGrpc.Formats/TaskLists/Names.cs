using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Finds what a cell refers to: by its exact id, and failing that by an id or name in any case.</summary>
internal sealed class Names<T>(string kind)
    where T : class
{
    private readonly Dictionary<string, T> _byId = [];

    // Null where several answer to the name.
    private readonly Dictionary<string, T?> _byName = new(StringComparer.OrdinalIgnoreCase);

    public bool TryAdd(string id, string name, T item)
    {
        if (!_byId.TryAdd(id, item))
        {
            return false;
        }

        AddName(id);
        AddName(name);
        return true;

        void AddName(string text)
        {
            if (text.Length > 0)
            {
                var key = Words.Loose(text);
                _byName[key] = _byName.GetValueOrDefault(key, item) == item ? item : null;
            }
        }
    }

    /// <summary>Whether anything answers to the name, even if several do.</summary>
    public bool Knows(string name) => _byId.ContainsKey(name) || _byName.ContainsKey(Words.Loose(name));

    public T? WithId(string id) => _byId.GetValueOrDefault(id);

    public T? Find(string name, Cell cell) =>
        WithId(name) ?? (_byName.TryGetValue(Words.Loose(name), out var found)
            ? found ?? throw cell.Error(
                $"Several {kind}s are called {cell.Part(name).Quoted}. Refer to the one that is meant by an ID.")
            : null);
}
