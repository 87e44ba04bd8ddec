using System.CommandLine;
using EdaGrpc.Cli.Display;
using EdaGrpc.Formats;

namespace EdaGrpc.Cli.Arguments;

/// <summary>Reads a problem's file, with those that belong to it.</summary>
internal sealed class ProblemArguments(Command command)
{
    public const string FileDescription = "A task list (CSV, xlsx), Microsoft Project XML, JSON or a benchmark file; - for standard input.";

    private readonly Option<string[]> _companions = Flag.Add<string[]>(
        command, "--resources", "FILE", "A task list's resources, when they are in a file of their own.");

    public static IReadOnlyList<Plan> ReadPlans(string file, Problem problem)
    {
        var imported = PlanReader.ReadFile(PathOf(file), problem);
        Terminal.Warn(imported.Warnings);
        return imported.Plans;
    }

    public IReadOnlyList<string> Companions(ParseResult parsed) => parsed.GetValue(_companions) ?? [];

    public Problem Read(ParseResult parsed, string file)
    {
        var imported = ProblemReader.ReadFile(PathOf(file), Companions(parsed));
        Terminal.Warn(imported.Warnings);
        return imported.Problem;
    }

    private static string PathOf(string argument) => argument == "-" && !OperatingSystem.IsWindows() ? "/dev/stdin" : argument;
}
