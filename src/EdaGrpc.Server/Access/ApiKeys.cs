using System.Security.Cryptography;
using System.Text;

namespace EdaGrpc.Server.Access;

/// <summary>Finds a key's caller, in a time that tells nothing about any key.</summary>
internal sealed class ApiKeys
{
    private const int ShortestKey = 16;

    private readonly List<(Caller Caller, byte[] Hash)> keys = [];

    public ApiKeys(IReadOnlyList<string> entries)
    {
        foreach (var (index, entry) in entries.Index())
        {
            if (entry.Split(':', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: >= ShortestKey } key]
                || key.AsSpan().ContainsAnyExceptInRange('!', '~'))
            {
                throw new ServerSettingsException(
                    $"Entry {index + 1} of EDA_API_KEYS must be caller:key, with a key of {ShortestKey} or more ASCII characters and no spaces.");
            }

            if (Find(key) is not null)
            {
                throw new ServerSettingsException($"Entry {index + 1} of EDA_API_KEYS repeats an earlier key.");
            }

            keys.Add((Caller.WithKey(name), Hash(key)));
        }
    }

    public Caller? Find(string key)
    {
        var offered = Hash(key);
        Caller? found = null;
        foreach (var (caller, hash) in keys)
        {
            found = CryptographicOperations.FixedTimeEquals(hash, offered) ? caller : found;
        }

        return found;
    }

    // Hashes have one length, so the comparison does not give a key's length away.
    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
