namespace EdaGrpc.Testing;

/// <summary>Finds what a test needs outside the build: the checkout, the benchmark data and other programs.</summary>
internal static class TestEnvironment
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A path below <c>../shared</c>, which holds the public benchmark data and its own plan checker.</summary>
    public static string Shared(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Require(Path.Exists(path), $"../shared/{relativePath}");
        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Tool(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} on PATH");
        return path!;
    }

    /// <summary>Skips the test when something is missing, or fails it under <c>.ci/run</c>, which provides everything.</summary>
    public static void Require(bool available, string what)
    {
        Assert.False(!available && Environment.GetEnvironmentVariable("EDA_TESTS_REQUIRE_ALL") == "1", $"Needs {what}.");
        Assert.SkipUnless(available, $"Needs {what}.");
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdaGrpc.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
