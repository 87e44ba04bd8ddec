using System.CommandLine;
using System.Diagnostics;
using EdaGrpc.Benchmarks.Reports;
using Google.Protobuf;
using MathNet.Numerics.Statistics;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>The whole time of a tiny solve in a new process, for installed tools that take turns.</summary>
internal static class StartupCommand
{
    public static Command Create()
    {
        var tools = new Option<string[]>("--tools")
        {
            Description = "Paths of installed eda tools. The others are held against the first.",
            AllowMultipleArgumentsPerToken = true,
            Required = true,
        };
        var runs = CommonOptions.Count("--runs", "For each tool and problem, after one that fills the file cache.", 21);
        var output = CommonOptions.Output("startup");
        var command = new Command("startup", "Times tiny solves in new processes.") { tools, runs, output };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(output);
            var paths = parsed.GetRequiredValue(tools);
            var rows = Solves(folder).SelectMany(solve =>
            {
                var medians = Medians(paths, solve.Arguments, parsed.GetValue(runs));
                return paths.Zip(medians, (path, median) =>
                    new[] { solve.Name, path, $"{median:0.000} s", $"{median / medians[0]:0.00}" });
            });
            var report = new Markdown(parsed);
            report.Paragraph($"Medians of {parsed.GetValue(runs)} runs, from starting the process to its end.");
            report.Table(2, ["Solve", "Tool", "Time", "Against the first"], rows);
            return report.Publish(folder, []);
        });
        return command;
    }

    private static (string Name, string[] Arguments)[] Solves(string folder)
    {
        Directory.CreateDirectory(folder);
        var crew = new Resource { Id = "crew", Capacity = 1 };
        var queue = new Problem { Resources = { crew } };
        queue.Activities.Add(Enumerable.Range(1, 3).Select(number => new V1.Activity
        {
            Id = $"{number}",
            Modes = { new Mode { Duration = number, Demands = { new Demand { ResourceId = crew.Id, Amount = 1 } } } },
        }));
        var modes = LargeProblem.Generate(activities: 10, seed: 1);
        return
        [
            ("3 activities, until the bound is met", ["solve", Write("queue.json", queue)]),
            ("10 activities, 3 modes, 100 schedules", ["solve", Write("modes.json", modes), "--max-schedules", "100"]),
        ];

        string Write(string name, Problem problem)
        {
            var path = Path.Combine(folder, name);
            File.WriteAllText(path, JsonFormatter.Default.Format(problem));
            return path;
        }
    }

    private static double[] Medians(string[] tools, string[] arguments, int runs)
    {
        double[][] rounds =
            [.. Enumerable.Range(0, runs + 1).Select(_ => Array.ConvertAll(tools, tool => SecondsOf(tool, arguments)))];
        return [.. tools.Select((_, tool) => rounds.Skip(1).Select(round => round[tool]).Median())];
    }

    private static double SecondsOf(string tool, string[] arguments)
    {
        if (!File.Exists(tool))
        {
            throw new IOException($"There is no tool at {tool}.");
        }

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new IOException($"{tool} failed.");
    }
}
