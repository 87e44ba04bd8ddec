using Google.Protobuf.Reflection;

namespace EdaGrpc.V1;

/// <summary>The contract's <c>.proto</c> files, with all that they import and the types of error details.</summary>
public static class ProtoFiles
{
    private const string Folder = "protos/";

    // A build on Windows puts backslashes in the names.
    private static readonly Dictionary<string, string> Resources = typeof(ProtoFiles).Assembly
        .GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name[Folder.Length..].Replace('\\', '/'));

    /// <summary>As imports name them, such as <c>eda/v1/solver.proto</c>.</summary>
    public static IReadOnlyList<string> Paths { get; } = [.. Resources.Keys.Order(StringComparer.Ordinal)];

    /// <summary>The bytes of the file at one of the <see cref="Paths"/>.</summary>
    /// <exception cref="KeyNotFoundException">There is no such file.</exception>
    public static byte[] Read(string path) => ReadResource(Resources[path]);

    /// <summary>The package's own files, compiled with their comments.</summary>
    internal static FileDescriptorSet Descriptors() =>
        FileDescriptorSet.Parser.ParseFrom(ReadResource("contract.binpb"));

    private static byte[] ReadResource(string name)
    {
        using var stream = typeof(ProtoFiles).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
