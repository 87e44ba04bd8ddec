using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Benchmarks.Statistics;
using MathNet.Numerics.Statistics;

namespace EdaGrpc.Benchmarks.Reports;

/// <summary>For each set, a row for each run and the first run's tests against the others. A figure appears where the objectives and the data give it meaning.</summary>
internal sealed class ComparisonReport
{
    private readonly Results results;
    private readonly Instance[] instances;
    private readonly bool hasMakespan, hasCost, hasDelay, hasFronts;
    private readonly Dictionary<string, CommonBox> boxes;
    private readonly Dictionary<string, double?> leastCosts;

    private ComparisonReport(Results results, Instance[] instances)
    {
        var objectives = results.Trial.Objectives;
        (this.results, this.instances, hasFronts) = (results, instances, objectives.Count > 1);
        (hasMakespan, hasCost, hasDelay) = (objectives.Contains(Objective.Makespan), objectives.Contains(Objective.Cost), objectives.Contains(Objective.TotalDelay));
        boxes = instances.ToDictionary(instance => instance.File, instance => new CommonBox(results.Of(instance).SelectMany(outcome => outcome.Front), objectives));
        leastCosts = instances.ToDictionary(instance => instance.File, instance => hasCost ? instance.LeastCost() : null);
    }

    public static void Write(Markdown report, Results results)
    {
        var trial = results.Trial;
        report.Paragraph($"Seeds: {trial.Seeds}. Threads, unless a run names its own: {trial.Threads}. Every plan was checked. Means are over the searches that found a plan. "
            + "Tests pair the files' means over the seeds, and count a missing plan as the worst.");
        foreach (var set in trial.Instances.GroupBy(instance => instance.Set))
        {
            report.Paragraph($"### {set.Key}, {set.Count()} {(set.Count() == 1 ? "file" : "files")}");
            new ComparisonReport(results, [.. set]).WriteSet(report);
        }

        report.Table(2, ["Beats the best known makespan (plans in records/)", "Run", "Makespan", "Best known"],
            from instance in trial.Instances
            let best = results.Of(instance).MinBy(outcome => outcome.Makespan ?? double.MaxValue)
            where best.Makespan < instance.BestMakespan
            select new[] { instance.File, best.Run, $"{best.Makespan}", $"{instance.BestMakespan}" });
    }

    /// <summary>In percent of the reference.</summary>
    public static double? Above(double? value, int? reference) => reference > 0 ? 100 * (value - reference) / reference : null;

    private static string Percent(double? value, bool applies) => applies && value is not null ? $"{value:0.000}%" : "";

    private static string Share(int count, int total) => total > 0 ? $"{100.0 * count / total:0.0}% ({count}/{total})" : "";

    private void WriteSet(Markdown report)
    {
        var runs = results.Trial.Runs;
        string[] header =
        [
            "Run", "Without a plan", "Gap to best known", "At best known", "Above critical path", "Mean makespan", "Exact points found", "At least cost", "Hypervolume",
            "Mean total delay", "Proven optimal", "Mean seconds", "Schedules a second",
        ];
        report.Table(1, header, runs.Select(RowOf));
        if (hasMakespan && instances.All(instance => instance.BestMakespan is not null))
        {
            var abovePath = instances.Average(instance => Above(instance.BestMakespan, instance.CriticalPath));
            report.Paragraph($"Best known: mean makespan {instances.Average(instance => instance.BestMakespan):0.00}, {abovePath:0.00}% above the critical path.");
        }

        report.Table(2, [$"{runs[0].Label} against", "Measure", .. Markdown.TestColumns],
            from other in runs.Skip(1)
            from measure in Measures()
            let test = SignedRankTest.Of(instances.Select(instance => (MeanOf(instance, runs[0], measure.Value), MeanOf(instance, other, measure.Value))))
            select (string[])[other.Label, measure.Name, .. Markdown.Cells(test)]);
        foreach (var other in runs.Skip(1).Where(other => other.Options.Strategy == runs[0].Options.Strategy && other.Options.Threads != runs[0].Options.Threads))
        {
            var ratio = instances.Select(instance => SpeedOf(results.Of(instance, runs[0])) / SpeedOf(results.Of(instance, other))).Median();
            report.Paragraph($"`{runs[0].Label}` makes {ratio:0.00} times the schedules a second of `{other.Label}` (the median over the files).");
        }

        double MeanOf(Instance instance, RunSettings run, Func<Instance, Outcome, double?> value) => results.MeanOf(instance, run, outcome => value(instance, outcome));
    }

    private static double SpeedOf(IEnumerable<Outcome> outcomes) => outcomes.Sum(outcome => outcome.Schedules) / outcomes.Sum(outcome => outcome.Seconds);

    /// <summary>Less is better in each.</summary>
    private IEnumerable<(string Name, Func<Instance, Outcome, double?> Value)> Measures()
    {
        (bool Applies, string Name, Func<Instance, Outcome, double?> Value)[] all =
        [
            (hasFronts, "hypervolume", (instance, outcome) => -boxes[instance.File].HypervolumeOf(outcome.Front)),
            (hasMakespan, "makespan", (instance, outcome) => Above(outcome.Makespan, instance.BestMakespan) ?? outcome.Makespan),
            (hasCost, "least cost", (_, outcome) => outcome.Cost),
            (hasDelay, "total delay", (_, outcome) => outcome.TotalDelay),
        ];
        return all.Where(measure => measure.Applies).Select(measure => (measure.Name, measure.Value));
    }

    private string[] RowOf(RunSettings run)
    {
        var searches = results.Of(instances, run).ToArray();
        var outcomes = Array.ConvertAll(searches, search => search.Outcome);
        var exactPoints = searches.Where(_ => hasMakespan && hasCost)
            .SelectMany(search => search.Instance.ExactFront.Select(exact => search.Outcome.Front.Any(point => point.Makespan == exact.Makespan && point.Cost == exact.Cost))).ToArray();
        return
        [
            run.Label,
            $"{outcomes.Count(outcome => outcome.Front.Count == 0):#}",
            Percent(searches.Average(search => Above(search.Outcome.Makespan, search.Instance.BestMakespan)), hasMakespan),
            Share(searches.Count(search => search.Outcome.Makespan <= search.Instance.BestMakespan), searches.Count(search => hasMakespan && search.Instance.BestMakespan is not null)),
            Percent(searches.Average(search => Above(search.Outcome.Makespan, search.Instance.CriticalPath)), hasMakespan),
            hasMakespan ? $"{outcomes.Average(outcome => outcome.Makespan):0.00}" : "",
            Share(exactPoints.Count(isFound => isFound), exactPoints.Length),
            Share(outcomes.Count(outcome => outcome.Cost <= leastCosts[outcome.File]), outcomes.Count(outcome => leastCosts[outcome.File] is not null)),
            hasFronts ? $"{outcomes.Average(outcome => boxes[outcome.File].HypervolumeOf(outcome.Front)):0.0000}" : "",
            hasDelay ? $"{outcomes.Average(outcome => outcome.TotalDelay):0.0}" : "",
            $"{outcomes.Count(outcome => outcome.Status == SolveStatus.Optimal)}",
            $"{outcomes.Average(outcome => outcome.Seconds):0.000}",
            $"{SpeedOf(outcomes):N0}",
        ];
    }
}
