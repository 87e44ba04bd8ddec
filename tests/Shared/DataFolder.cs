namespace EdaGrpc.Testing;

/// <summary>Where the public benchmark sets lie.</summary>
internal static class DataFolder
{
    /// <summary>A copy beside the checkout serves several of them. Otherwise it is where the download goes.</summary>
    public static string Of(string checkout)
    {
        var beside = Path.GetFullPath(Path.Combine(checkout, "..", "shared", "data"));
        return Directory.Exists(beside) ? beside : Path.GetFullPath(Path.Combine(checkout, "artifacts", "data"));
    }
}
