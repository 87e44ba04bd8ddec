using System.CommandLine;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;

namespace EdaGrpc.Benchmarks;

/// <summary>Runs strategies side by side on sets of files.</summary>
internal static class CompareCommand
{
    private static readonly Option<string> DataFolder = CommonOptions.Data();
    private static readonly Option<string> Output = CommonOptions.Output("compare");
    private static readonly Option<string> Objectives = CommonOptions.Objectives("makespan");
    private static readonly Option<int> Every = CommonOptions.Count("--every", "Takes every Nth file of each set, in name order, of those not known to be infeasible.", 1);
    private static readonly Option<int> Skip = CommonOptions.Count("--skip", "Files to pass over first, for another sample by the same rule.", 0, least: 0);
    private static readonly Option<int> MaxActivities = CommonOptions.Count("--max-activities", "Leaves out files with more activities, not counting milestones.", int.MaxValue);
    private static readonly Option<int> Seeds = CommonOptions.Count("--seeds", "Runs each file with seeds 1 to N.", 1);
    private static readonly Option<int> Threads = CommonOptions.Count("--threads", "Of each search, unless its run names its own.", Environment.ProcessorCount);
    private static readonly Option<int> Parallel = CommonOptions.Count("--parallel", "Files solved at once. Only for runs without a time limit.", 1);
    private static readonly Option<bool> Json = new("--json") { Description = "Saves each result as `eda solve --json` prints it, below plans/ in the output folder." };
    private static readonly Option<bool> Resume = new("--resume") { Description = "Keeps the results that the output folder holds, and runs only the rest." };

    private static readonly Option<string> Sets = new("--sets")
    {
        Description = $"Folders or files below the data folder, with commas. '{DataSets.ExactFronts}' is the files whose exact front is known.",
        Required = true,
    };

    private static readonly Option<string[]> Runs = new("--run")
    {
        Description = "A strategy with its budget and options, such as \"eda time=1s\" or \"ga schedules=5000 crossover=vertical\". Besides its options "
            + "it takes time, schedules, generations, population and threads. Repeat it; the first run is tested against each other one.",
        Required = true,
    };

    private static readonly Option<string> Plugins = new("--plugins")
    {
        Description = "Loaded when a run names a strategy that is not built in. The default is where the build puts cp-sat.",
    };

    public static Command Create()
    {
        var command = new Command("compare", "Runs strategies side by side and checks every plan. Writes results.csv, report.md and, for timed runs, gap-against-time.svg.")
        {
            DataFolder, Sets, Every, Skip, MaxActivities, Runs, Objectives, Threads, Seeds, Parallel, Plugins, Output, Json, Resume,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var data = new DataSets(parsed.GetRequiredValue(DataFolder));
        Instance[] instances = [.. parsed.GetRequiredValue(Sets).Split(',').Distinct()
            .SelectMany(set => data.Sample(set, parsed.GetValue(Every), parsed.GetValue(Skip), parsed.GetValue(MaxActivities)))];
        var trial = new Trial(instances, [.. parsed.GetRequiredValue(Runs).Select(RunSettings.Parse).DistinctBy(run => run.Label)], parsed.GetRequiredValue(Output))
        {
            Objectives = CommonOptions.ParseObjectives(parsed.GetRequiredValue(Objectives)),
            Threads = parsed.GetValue(Threads),
            Seeds = parsed.GetValue(Seeds),
            FilesAtOnce = parsed.GetValue(Parallel),
            Plugins = parsed.GetValue(Plugins),
            SavesPlans = parsed.GetValue(Json),
            Resumes = parsed.GetValue(Resume),
        };
        var results = new TrialRunner(trial).Run();
        var report = new Markdown(parsed);
        ComparisonReport.Write(report, results);
        if (GapChart.Draw(results) is { } chart)
        {
            File.WriteAllText(Path.Combine(trial.Output, "gap-against-time.svg"), chart);
        }

        return report.Publish(trial.Output, results.Faults);
    }
}
