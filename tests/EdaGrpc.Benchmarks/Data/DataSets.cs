using System.Text.Json.Nodes;
using EdaGrpc.Formats;

namespace EdaGrpc.Benchmarks.Data;

/// <summary>A data folder: sets of problem files, and, if it has them, their best known makespans and exact fronts.</summary>
internal sealed class DataSets
{
    public const string ExactFronts = "exact-fronts", ExactFrontsFile = $"{ExactFronts}.jsonl";

    private readonly string folder;
    private readonly Dictionary<string, Dictionary<string, string>> bestKnown;
    private readonly Dictionary<string, Point[]> exactFronts;

    public DataSets(string folder)
    {
        this.folder = Directory.Exists(folder) ? folder : throw new DirectoryNotFoundException(
            $"The data folder '{folder}' does not exist. Run tests/scripts/download.py, or name another with --data.");
        bestKnown = CsvTable.Parse(TextOf("best-known.csv")).ToDictionary(row => row["file"]);
        exactFronts = TextOf(ExactFrontsFile).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToDictionary(
            line => (string)line["file"]!,
            line => line["points"]!.AsArray().Select(point => new Point { Makespan = (int)point![0]!, Cost = (double)point[1]! }).ToArray());

        string TextOf(string name) => Path.Combine(folder, name) is var path && File.Exists(path) ? File.ReadAllText(path) : "";
    }

    /// <summary>By a rule that looks at no result: every Nth file in name order, without the infeasible ones.</summary>
    public Instance[] Sample(string set, int every, int skip = 0, int maxActivities = int.MaxValue)
    {
        Instance[] sample =
        [
            .. FilesOf(set).Where(file => !IsInfeasible(file)).Order(StringComparer.Ordinal).Skip(skip).Where((_, index) => index % every == 0)
                .Select(file => Read(set, file))
                .Where(instance => instance.Problem.Activities.Count(activity => activity.Modes.Any(mode => mode.Duration > 0)) <= maxActivities),
        ];
        return sample.Length > 0 ? sample : throw new FileNotFoundException($"The sample of '{set}' holds no file.");
    }

    public Instance Read(string set, string file) => new(set, file, ProblemReader.ReadFile(Path.Combine(folder, file)).Problem)
    {
        CriticalPath = Known(file, "critical_path"),
        LowerBound = Known(file, "lower_bound"),
        BestMakespan = Known(file, "best_makespan"),
        IsInfeasible = IsInfeasible(file),
        ExactFront = exactFronts.GetValueOrDefault(file, []),
    };

    private IEnumerable<string> FilesOf(string set)
    {
        var path = Path.Combine(folder, set);
        return set == ExactFronts ? exactFronts.Keys
            : (File.Exists(path) ? [path] : Directory.GetFiles(path)).Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'));
    }

    private bool IsInfeasible(string file) => bestKnown.GetValueOrDefault(file)?["best_makespan"] == "infeasible";

    private int? Known(string file, string column) => int.TryParse(bestKnown.GetValueOrDefault(file)?[column], out var value) ? value : null;
}
