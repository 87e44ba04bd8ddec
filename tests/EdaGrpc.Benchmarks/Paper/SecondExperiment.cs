using System.CommandLine;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Benchmarks.Statistics;
using Google.Protobuf;
using MathNet.Numerics.Statistics;

namespace EdaGrpc.Benchmarks.Paper;

/// <summary>The second experiment of Mahdi et al., on a synthetic case of its shape: the mean project duration of five algorithms.</summary>
internal static class SecondExperiment
{
    private const int PopulationSize = 120;

    private static readonly (string Name, string Settings)[] Algorithms =
    [
        ("ga, horizontal", "ga crossover=horizontal mutation=reassignment"),
        ("ga, vertical", "ga crossover=vertical mutation=reassignment"),
        ("ga, heuristic", "ga crossover=heuristic mutation=reassignment"),
        ("eda-classic", "eda-classic"),
        ("eda", "eda"),
    ];

    public static Command Create()
    {
        var output = CommonOptions.Output("experiment-2");
        var caseSeed = CommonOptions.Count("--case-seed", "Seeds the generator of the case.", 1, least: 0);
        var seeds = CommonOptions.Count("--seeds", "Runs of each algorithm.", 8);
        var generations = CommonOptions.Count("--generations", $"Of {PopulationSize} individuals each.", 80);
        var command = new Command("experiment-2", "The paper's second experiment, on a synthetic case, at equal generations and at equal schedules.") { caseSeed, seeds, generations, output };
        command.SetAction(parsed =>
        {
            var instance = new Instance("synthetic", "synthetic-portfolio.json", SoftwarePortfolio.Generate(parsed.GetValue(caseSeed)));
            var count = parsed.GetValue(generations);
            RunSettings[] byGenerations = RunsWith($"generations={count}"), bySchedules = RunsWith($"schedules={(long)count * PopulationSize}");
            var trial = new Trial([instance], [.. byGenerations, .. bySchedules], parsed.GetRequiredValue(output))
            {
                Objectives = [Objective.TotalDelay],
                Seeds = parsed.GetValue(seeds),
                FilesAtOnce = Environment.ProcessorCount,
            };
            var (results, report) = (new TrialRunner(trial).Run(), new Markdown(parsed));
            File.WriteAllText(Path.Combine(trial.Output, instance.File), JsonFormatter.Default.Format(instance.Problem));
            report.Paragraph($"A synthetic case, not the paper's data: {instance.Problem.Projects.Count} projects, {instance.Problem.Activities.Count} activities and "
                + $"{instance.Problem.Resources.Count} people. The figures are the mean project duration in days, over {trial.Seeds} runs on one thread, paired by seed. Every plan was checked.");
            Write(report, $"Population {PopulationSize}, {count} generations", results, byGenerations);
            Write(report, $"{(long)count * PopulationSize:N0} schedules each", results, bySchedules);
            return report.Publish(trial.Output, results.Faults);
        });
        return command;
    }

    private static RunSettings[] RunsWith(string budget) => [.. Algorithms.Select(algorithm => RunSettings.Parse($"{algorithm.Settings} population={PopulationSize} {budget}"))];

    private static void Write(Markdown report, string title, Results results, RunSettings[] runs)
    {
        var rows = Algorithms.Zip(runs, (algorithm, run) => (algorithm.Name, Outcomes: results.Of(results.Trial.Instances[0], run).ToArray()))
            .Select(row => (row.Name, row.Outcomes, Days: Array.ConvertAll(row.Outcomes, outcome => outcome.MeanProjectDuration ?? double.PositiveInfinity))).ToArray();
        report.Paragraph($"### {title}");
        report.Table(1, ["Algorithm", "Min", "Median", "Mean", "Max", "Schedules"], rows.Select(row => new[]
        {
            row.Name, $"{row.Days.Min():0.0}", $"{row.Days.Median():0.0}", $"{row.Days.Average():0.0}", $"{row.Days.Max():0.0}", $"{row.Outcomes.Average(outcome => outcome.Schedules):N0}",
        }));
        report.Table(1, ["Pair", .. Markdown.TestColumns],
            from first in rows.Index().Reverse()
            from second in rows.Take(first.Index).Reverse()
            select (string[])[$"{first.Item.Name} against {second.Name}", .. Markdown.Cells(SignedRankTest.Of(first.Item.Days.Zip(second.Days)))]);
    }
}
