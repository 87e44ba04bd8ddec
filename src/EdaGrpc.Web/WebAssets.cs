using System.Collections.Frozen;
using System.Reflection;

namespace EdaGrpc.Web;

/// <summary>The files of <c>Assets</c> and the example problems, embedded in this assembly.</summary>
internal static class WebAssets
{
    private const string Prefix = "page/";

    private static readonly Assembly Owner = typeof(WebAssets).Assembly;

    /// <summary>Each file's text by its path below <c>Assets</c>, with forward slashes.</summary>
    public static FrozenDictionary<string, string> Files { get; } = Owner.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..].Replace('\\', '/'), Read, StringComparer.Ordinal);

    private static string Read(string name)
    {
        using var reader = new StreamReader(Owner.GetManifestResourceStream(name)!);

        // Browsers turn CR LF into LF before they hash an inline script.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
