using System.Collections.Frozen;
using System.Reflection;
using System.Text;

namespace EdaGrpc.Web;

/// <summary>The files of <c>Assets</c> and the examples, embedded in this assembly.</summary>
internal static class WebAssets
{
    private const string Prefix = "page/";

    private static readonly Assembly Owner = typeof(WebAssets).Assembly;

    /// <summary>Each file by its path below <c>Assets</c>, with forward slashes.</summary>
    public static FrozenDictionary<string, byte[]> Files { get; } = Owner.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..].Replace('\\', '/'), Read, StringComparer.Ordinal);

    /// <summary>A file's text, with the line ends that browsers give an inline script before they hash it.</summary>
    public static string Text(string path) => Encoding.UTF8.GetString(Files[path]).ReplaceLineEndings("\n");

    private static byte[] Read(string name)
    {
        using var stream = Owner.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
