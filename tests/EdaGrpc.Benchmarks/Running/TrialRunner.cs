using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies;
using EdaGrpc.Strategies.Plugins;
using Google.Protobuf;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>Runs a trial file by file, so that a drift in the machine's speed meets all runs alike, and saves each outcome at once.</summary>
internal sealed partial class TrialRunner(Trial trial)
{
    // Each timed run first searches unmeasured for this long, so that the first file does not pay for compiling and loading.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);

    private readonly string table = Path.Combine(trial.Output, "results.csv");
    private readonly List<Outcome> outcomes = [];
    private readonly Solver solver = SolverFor(trial.Runs, trial.Plugins);

    /// <summary>Loads the plug-ins only if a run needs one.</summary>
    public static Solver SolverFor(IEnumerable<RunSettings> runs, string? plugins) =>
        new(runs.All(run => BuiltInStrategies.All.Any(strategy => strategy.Info.Name == run.Options.Strategy))
            ? BuiltInStrategies.All
            : [.. BuiltInStrategies.All, .. StrategyPlugins.Load(plugins ?? Path.Combine(AppContext.BaseDirectory, "../../../plugins"))]);

    public Results Run()
    {
        // Every run is validated before the earlier results are touched.
        var timed = trial.Runs.Select(run => solver.Prepare(trial.RequestFor(trial.Instances[0], run, seed: 0))).Where(solve => solve.Options.TimeLimit is not null).ToArray();
        if (timed.Length > 0 && trial.FilesAtOnce > 1)
        {
            throw new FormatException("--parallel needs runs without a time limit, since searches that share cores get less done in their time.");
        }

        OpenTable();
        var done = outcomes.Select(outcome => (outcome.File, outcome.Run, outcome.Seed)).ToHashSet();
        var pending = (from instance in trial.Instances.DistinctBy(instance => instance.File)
                       from seed in Enumerable.Range(1, trial.Seeds)
                       from run in trial.Runs
                       where !done.Contains((instance.File, run.Label, seed))
                       select (Instance: instance, Run: run, Seed: seed)).ToArray();
        foreach (var solve in timed.Where(_ => pending.Length > 0))
        {
            solve.Run(new ProgressLog(), WarmUp);
        }

        var total = outcomes.Count + pending.Length;
        var oneByOne = Partitioner.Create(pending, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = trial.FilesAtOnce }, search => Save(Solve(search.Instance, search.Run, search.Seed), total));
        return new Results(trial, outcomes);
    }

    [GeneratedRegex(@"[^\w.-]+")]
    private static partial Regex UnsafeInFileName();

    private string SettingsOf(RunSettings run) => $"{string.Join('+', trial.Objectives)} threads={trial.RequestFor(trial.Instances[0], run, seed: 0).Options.Threads}";

    private void OpenTable()
    {
        Directory.CreateDirectory(trial.Output);

        // A line that was cut off is dropped, and its search is run again.
        var text = trial.Resumes && File.Exists(table) ? File.ReadAllText(table) : "";
        text = text[..(text.LastIndexOf('\n') + 1)];
        outcomes.AddRange(CsvTable.Parse(text).Select(Outcome.FromCells));
        if (outcomes.Find(outcome => trial.Runs.Any(run => run.Label == outcome.Run && SettingsOf(run) != outcome.Settings)) is { } other)
        {
            throw new FormatException($"{table} holds '{other.Run}' with other settings ({other.Settings}), so it cannot be resumed.");
        }

        using var file = File.Open(table, FileMode.OpenOrCreate);
        file.SetLength(outcomes.Count == 0 ? 0 : Encoding.UTF8.GetByteCount(text));
    }

    private Outcome Solve(Instance instance, RunSettings run, int seed)
    {
        var outcome = new Outcome(instance.File, run.Label, seed) { Settings = SettingsOf(run) };
        var log = new ProgressLog();
        SolveResult result;
        try
        {
            result = solver.Prepare(trial.RequestFor(instance, run, seed)).Run(log);
        }
        catch (StrategyFailedException failure)
        {
            return outcome with { Fault = failure.Message.ReplaceLineEndings(" ") };
        }

        var runFolder = Path.Combine(UnsafeInFileName().Replace(run.Label, "_"), $"seed-{seed}");
        if (trial.SavesPlans)
        {
            Write(result, Path.Combine("plans", runFolder, $"{instance.File}.json"));
        }

        if (result.Front.MinBy(plan => plan.Makespan) is { } fastest && fastest.Makespan < instance.BestMakespan)
        {
            Write(new SolveResult { Status = result.Status, Front = { fastest }, Summary = result.Summary }, Path.Combine("records", $"{instance.File}.{fastest.Makespan}.json"));
        }

        return outcome with
        {
            Status = result.Status,
            Seconds = Math.Round(result.Summary.Elapsed.ToTimeSpan().TotalSeconds, 6),
            Schedules = result.Summary.Schedules,
            Front = [.. result.Front.Select(plan => new Point { Makespan = plan.Makespan, Cost = plan.Cost, TotalDelay = plan.TotalDelay })],
            Progress = log.Improvements(),
            MeanProjectDuration = result.Front.MinBy(plan => plan.TotalDelay)?.Projects.Average(project => (double?)project.Duration),
            Fault = ResultAudit.FaultsOf(instance, result).FirstOrDefault(""),
        };
    }

    private void Write(SolveResult result, string relativePath)
    {
        var path = Path.Combine(trial.Output, relativePath);
        var line = new JsonFormatter(JsonFormatter.Settings.Default.WithFormatDefaultValues(true)).Format(result);
        lock (outcomes)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, line + "\n");
        }
    }

    private void Save(Outcome outcome, int total)
    {
        lock (outcomes)
        {
            File.AppendAllText(table, CsvTable.Format(outcome.ToCells(), withHeader: outcomes.Count == 0));
            outcomes.Add(outcome);
            if (outcomes.Count % Math.Max(1, total / 20) == 0 || outcome.Fault.Length > 0)
            {
                Console.Error.WriteLine($"{outcomes.Count}/{total} {outcome.File}, {outcome.Run}: {outcome.Status} {outcome.Makespan} {outcome.Fault}".TrimEnd());
            }
        }
    }
}
