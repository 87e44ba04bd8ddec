using System.Text.RegularExpressions;

namespace EdaGrpc.Cli.Tests;

/// <summary>Runs the real tool in a folder of its own, which holds the problems below.</summary>
internal sealed partial class Eda : IDisposable
{
    /// <summary>Its front is (3, 900), (4, 400), (6, 200) and (7, 100), from Monday 1 March 2027.</summary>
    public const string Small = "small.json";
    public const string Impossible = "impossible.json";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("eda-cli-");

    public Eda()
    {
        Write(Small, """
            { "calendar": { "startDate": "2027-03-01" }, "links": [{ "predecessor": "dig", "successor": "pour" }],
              "activities": [
                { "id": "dig", "name": "[red]Dig[/] \u001b[2J\"deep\" \\ año", "modes": [
                  { "duration": 5, "fixedCost": 100 }, { "duration": 4, "fixedCost": 200 },
                  { "duration": 2, "fixedCost": 400 }, { "duration": 1, "fixedCost": 900 }] },
                { "id": "pour", "modes": [{ "duration": 2 }] }] }
            """);
        Write(Impossible, """
            { "resources": [{ "id": "crane", "capacity": 1 }],
              "activities": [{ "id": "lift", "modes": [{ "duration": 1, "demands": [{ "resourceId": "crane", "amount": 2 }] }] }] }
            """);
    }

    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "eda.exe" : "eda");

    /// <summary>A budget that repeats exactly, and is ample for the small problem.</summary>
    public static string[] Quick { get; } = ["--seed", "1", "--threads", "2", "--max-schedules", "3000"];

    public string Folder => _folder.FullName;

    public List<(string, string)> Variables { get; } = [];

    public static string Example(string name) => Path.Combine(TestEnvironment.RepositoryRoot, "examples", name);

    public static SolveResult Result(Outcome outcome) => SolveResult.Parser.ParseJson(Assert.Single(outcome.Expect(0).Lines));

    public static void Says(string words, string text) => Assert.Contains(words, text, StringComparison.Ordinal);

    /// <summary>What is left to read once a terminal has taken colours and cursor moves out.</summary>
    public static string Visible(string screen) => Styling().Replace(screen, "");

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Task<Outcome> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    public Task<Outcome> PipeAsync(string input, params string[] arguments) =>
        RunningCommand.RunAsync([Executable, .. arguments], Folder, Variables, input);

    public RunningCommand Start(params string[] arguments) => new([Executable, .. arguments], Folder, Variables);

    /// <summary>On a pseudo-terminal, where a typed Ctrl-C is a signal, even if the test runner was started deaf to it.</summary>
    public RunningCommand StartOnTerminal(params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs util-linux's script.");
        var words = string.Join(' ', arguments.Prepend(Executable).Select(word => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"));
        return new(
            [TestEnvironment.Tool("script"), "-qfec", $"stty cols 120 rows 50; exec env --default-signal=INT {words}", "/dev/null"],
            Folder,
            [.. Variables, ("TERM", "xterm"), ("SHELL", "/bin/sh")]);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [GeneratedRegex(@"\e\[[0-9;]*m|\e\[\?\d+[hl]|\e\[\d*[AK]|\e=")]
    private static partial Regex Styling();
}
