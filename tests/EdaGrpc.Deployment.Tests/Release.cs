namespace EdaGrpc.Deployment.Tests;

/// <summary>A release as <c>.ci/run release</c> has unpacked and built it, and today's tool beside it.</summary>
internal sealed class Release(string version)
{
    private static readonly Dictionary<string, string> Commits = new()
    {
        ["0.1.0"] = "d1c8587",
        ["0.2.0"] = "981bd89",
        ["0.3.0"] = "fe0349b",
    };

    public static IEnumerable<string> Versions => Commits.Keys;

    public static string TodaysTool { get; } = Path.Combine(AppContext.BaseDirectory, "eda.dll");

    public string Tool => PathOf("artifacts/bin/EdaGrpc.Cli/debug/eda.dll");

    public string PathOf(string relativePath)
    {
        var root = Path.Combine(TestEnvironment.RepositoryRoot, "artifacts", "releases", Commits[version]);
        TestEnvironment.Require(File.Exists(Path.Combine(root, "built")), ".ci/run release");
        return Path.Combine(root, relativePath);
    }
}
