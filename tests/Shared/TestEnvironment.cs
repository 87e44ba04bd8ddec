namespace EdaGrpc.Testing;

/// <summary>Finds what a test needs outside the build: the checkout, the benchmark data and other programs.</summary>
internal static class TestEnvironment
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A file or folder of the public benchmark sets.</summary>
    public static string PublicData(string relativePath)
    {
        var path = Path.Combine(DataFolder.Of(RepositoryRoot), relativePath);
        Require(Path.Exists(path), $"{relativePath} of the public sets, which tests/scripts/download.py gets");
        return path;
    }

    /// <summary>A generator or checker that shares no code with the product.</summary>
    public static string Script(string name) => Path.Combine(RepositoryRoot, "tests", "scripts", name);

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
