using System.CommandLine;
using System.Globalization;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Benchmarks.Statistics;

namespace EdaGrpc.Benchmarks.Paper;

/// <summary>The first experiment of Mahdi et al.: least makespan and least cost on 50 PSPLIB files, beside their figures and the proven optima.</summary>
internal sealed class FirstExperiment(Results results, Dictionary<string, Dictionary<string, string>> paper)
{
    // The paper's settings make 10,000 schedules. A generation of `eda` holds far more, so it gets that count instead.
    private static readonly RunSettings[] Runs =
        [.. new[] { "eda-classic population=100 generations=100", "ga population=100 generations=100", "eda population=100 schedules=10000" }.Select(RunSettings.Parse)];

    private readonly Instance[] feasible = [.. results.Trial.Instances.Where(instance => instance.ExactFront.Count > 0)];

    public static Command Create()
    {
        var (data, output, seeds) = (CommonOptions.Data(), CommonOptions.Output("experiment-1"), CommonOptions.Count("--seeds", "Runs each file with seeds 1 to N.", 10));
        var tables = new Option<string>("--tables")
        {
            Description = "The paper's figures, to print beside ours: a CSV file with the columns file, eda_makespan, "
                + "eda_cost, ga_makespan and ga_cost. Only its files are run.",
        };
        var command = new Command("experiment-1", "The paper's first experiment: eda-classic, ga and eda on its 50 files.") { data, tables, seeds, output };
        command.SetAction(parsed =>
        {
            var sets = new DataSets(parsed.GetRequiredValue(data));
            var rows = parsed.GetValue(tables) is { } path ? CsvTable.Parse(File.ReadAllText(path)).ToArray() : [];
            var files = rows.Length > 0 ? rows.Select(row => row["file"]) : PaperFiles.All;
            Instance[] instances = [.. files.Select(file => sets.Read("paper", file))];
            if (instances.All(instance => instance.ExactFront.Count == 0))
            {
                throw new FileNotFoundException("The data folder has no proven fronts. Run prove-fronts first.");
            }

            var trial = new Trial(instances, Runs, parsed.GetRequiredValue(output))
            {
                Objectives = [Objective.Makespan, Objective.Cost],
                Seeds = parsed.GetValue(seeds),
                FilesAtOnce = Environment.ProcessorCount,
            };
            var (results, report) = (new TrialRunner(trial).Run(), new Markdown(parsed));
            new FirstExperiment(results, rows.ToDictionary(row => row["file"])).Write(report);
            return report.Publish(trial.Output, results.Faults);
        });
        return command;
    }

    private void Write(Markdown report)
    {
        Source optimum = new("Proven optimum", instance => instance.ExactFront.Min(point => point.Makespan), instance => instance.ExactFront.Min(point => point.Cost));
        Source[] printed =
            paper.Count > 0 ? [Printed("Algorithm 1 in the paper", "eda"), Printed("AG_PSP in the paper", "ga")] : [];
        var ours = Array.ConvertAll(Runs, run => new Source(
            run.Options.Strategy, instance => results.MeanOf(instance, run, outcome => outcome.Makespan), instance => results.MeanOf(instance, run, outcome => outcome.Cost)));
        Source[] all = [optimum, .. printed, .. ours];
        report.Paragraph($"Both objectives together, one thread, the mean of {results.Trial.Seeds} seeds. Runs: {string.Join(", ", Runs.Select(run => $"`{run.Label}`"))}. Every plan was checked.");
        report.Paragraph($"### The {feasible.Length} feasible files");
        report.Table(1, ["Source", "Mean least makespan", "Mean least cost", "Files at the optimal makespan", "Files below it, which is impossible"], all.Select(source => new[]
        {
            source.Name, $"{feasible.Average(source.Makespan):0.00}", $"{feasible.Average(source.Cost):0.0}",
            $"{feasible.Count(instance => source.Makespan(instance) == optimum.Makespan(instance))}",
            $"{feasible.Count(instance => source.Makespan(instance) < optimum.Makespan(instance))}",
        }));
        report.Table(2, ["Pair", "Measure", .. Markdown.TestColumns], [.. Tests(ours[0], ours[1]), .. Tests(ours[2], ours[0]), .. Tests(ours[2], ours[1])]);
        report.Paragraph("### File by file\n\nLeast makespan / least cost. A star marks a figure that no feasible plan reaches.");
        report.Table(1, ["File", .. all.Select(source => source.Name)], results.Trial.Instances.Select(instance => (string[])
        [
            Path.GetFileNameWithoutExtension(instance.File),
            instance.IsInfeasible ? "infeasible" : Cell(optimum, instance),
            .. printed.Select(source => Cell(source, instance)),
            .. Runs.Zip(ours, (run, source) => results.Of(instance, run).All(outcome => outcome.Status == SolveStatus.Infeasible) ? "infeasible" : Cell(source, instance)),
        ]));

        string Cell(Source source, Instance instance) => double.IsInfinity(source.Makespan(instance)) ? "no plan"
            : $"{Starred(source.Makespan, optimum.Makespan, instance)} / {Starred(source.Cost, optimum.Cost, instance)}";

        static string Starred(Func<Instance, double> value, Func<Instance, double> least, Instance instance) =>
            $"{value(instance):0.#}{(instance.IsInfeasible || value(instance) < least(instance) ? "\\*" : "")}";
    }

    private Source Printed(string name, string prefix) => new(
        name,
        instance => double.Parse(paper[instance.File][$"{prefix}_makespan"], CultureInfo.InvariantCulture),
        instance => double.Parse(paper[instance.File][$"{prefix}_cost"], CultureInfo.InvariantCulture));

    private string[][] Tests(Source first, Source second)
    {
        return [Test("least makespan", source => source.Makespan), Test("least cost", source => source.Cost)];

        string[] Test(string measure, Func<Source, Func<Instance, double>> value) =>
            [$"{first.Name} against {second.Name}", measure, .. Markdown.Cells(SignedRankTest.Of(feasible.Select(instance => (value(first)(instance), value(second)(instance)))))];
    }

    private sealed record Source(string Name, Func<Instance, double> Makespan, Func<Instance, double> Cost);
}
