namespace EdaGrpc.Deployment.Tests;

/// <summary>Release 0.1.0 as <c>.ci/run release</c> has unpacked and built it, and today's tool beside it.</summary>
internal static class Release
{
    public static string TodaysTool { get; } = Path.Combine(AppContext.BaseDirectory, "eda.dll");

    public static string Tool => PathOf("artifacts/bin/EdaGrpc.Cli/debug/eda.dll");

    public static string PathOf(string relativePath)
    {
        var root = Path.Combine(TestEnvironment.RepositoryRoot, "artifacts", "releases", "d1c8587");
        TestEnvironment.Require(File.Exists(Path.Combine(root, "built")), ".ci/run release");
        return Path.Combine(root, relativePath);
    }
}
