namespace EdaGrpc.Server.Harness;

/// <summary>Finds servers on PATH, or where Debian keeps them.</summary>
public static class Programs
{
    private const string PostgresVersions = "/usr/lib/postgresql";

    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists(PostgresVersions) ? Directory.GetDirectories(PostgresVersions).OrderDescending().Select(version => $"{version}/bin") : [])
        .Append("/usr/sbin")
        .Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    public static string Require(string name) => Find(name) ?? throw new FileNotFoundException($"{name} must be installed and on PATH.");
}
