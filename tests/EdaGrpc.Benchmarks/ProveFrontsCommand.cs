using System.CommandLine;
using System.Text.Json;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Paper;
using EdaGrpc.Benchmarks.Running;

namespace EdaGrpc.Benchmarks;

/// <summary>Writes the proven fronts that the heuristics' fronts are measured against.</summary>
internal static class ProveFrontsCommand
{
    private static readonly Option<string> DataFolder = CommonOptions.Data();

    private static readonly Option<int> Seconds =
        CommonOptions.Count("--seconds", "A front that is not proven by then is left out.", 60);

    private static readonly Option<string[]> Files = new("--files")
    {
        Description = "Paths below the data folder. Default: the paper's files, and the first j20 file of each odd group.",
        AllowMultipleArgumentsPerToken = true,
    };

    public static Command Create()
    {
        var command = new Command("prove-fronts", $"Adds the fronts that cp-sat proves to {DataSets.ExactFrontsFile}.")
        {
            DataFolder, Files, Seconds,
        };
        command.SetAction(Prove);
        return command;
    }

    private static void Prove(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(DataFolder);
        var sets = new DataSets(folder);
        var run = RunSettings.Parse($"cp-sat time={parsed.GetValue(Seconds)}s");
        var solver = TrialRunner.SolverFor([run], plugins: null);
        var options = new SolveOptions(run.Options) { Seed = 1, Objectives = { Objective.Makespan, Objective.Cost } };
        var files = parsed.GetValue(Files) is [_, ..] named ? named : UsualFiles(folder);
        foreach (var instance in files.Select(file => sets.Read(DataSets.ExactFronts, file)))
        {
            if (instance.ExactFront.Count > 0)
            {
                continue;
            }

            var result = solver.Solve(new SolveRequest { Problem = instance.Problem, Options = options });
            parsed.InvocationConfiguration.Output.WriteLine($"{instance.File}: {result.Status}");
            if (result.Status == SolveStatus.Optimal)
            {
                var points = result.Front.Select(plan => new[] { plan.Makespan, plan.Cost });
                var line = JsonSerializer.Serialize(new { file = instance.File, points });
                File.AppendAllLines(Path.Combine(folder, DataSets.ExactFrontsFile), [line]);
            }
        }
    }

    private static IEnumerable<string> UsualFiles(string folder)
    {
        var j20 = Enumerable.Range(0, 32).Select(half => $"psplib-mm/j20/j20{(2 * half) + 1}_1.mm");
        return PaperFiles.All.Concat(j20.Where(file => File.Exists(Path.Combine(folder, file))));
    }
}
