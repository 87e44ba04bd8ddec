using System.Globalization;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>One search's result: a row of results.csv, which holds all that the reports need.</summary>
internal sealed record Outcome(string File, string Run, int Seed)
{
    /// <summary>The objectives and threads, so that a resumed trial never mixes in results of other settings.</summary>
    public required string Settings { get; init; }

    public SolveStatus Status { get; init; }

    public double Seconds { get; init; }

    public long Schedules { get; init; }

    public IReadOnlyList<Point> Front { get; init; } = [];

    /// <summary>Each time that the best makespan fell.</summary>
    public IReadOnlyList<(double Seconds, int Makespan)> Progress { get; init; } = [];

    /// <summary>From release to finish, over the projects of the plan with the least total delay.</summary>
    public double? MeanProjectDuration { get; init; }

    /// <summary>What is wrong with the result; empty if nothing.</summary>
    public string Fault { get; init; } = "";

    public double? Makespan => Front.Min(point => (double?)point.Makespan);

    public double? Cost => Front.Min(point => (double?)point.Cost);

    public double? TotalDelay => Front.Min(point => (double?)point.TotalDelay);

    public static Outcome FromCells(Dictionary<string, string> cells) => new(cells["file"], cells["run"], (int)Number(cells["seed"]))
    {
        Settings = cells["settings"],
        Status = Enum.Parse<SolveStatus>(cells["status"]),
        Seconds = Number(cells["seconds"]),
        Schedules = (long)Number(cells["schedules"]),
        MeanProjectDuration = cells["mean_project_duration"] is { Length: > 0 } duration ? Number(duration) : null,
        Fault = cells["fault"],
        Front = [.. Tuples(cells["front"]).Select(point => new Point { Makespan = (int)point[0], Cost = point[1], TotalDelay = point[2] })],
        Progress = [.. Tuples(cells["progress"]).Select(step => (step[0], (int)step[1]))],
    };

    public IEnumerable<(string Name, string Value)> ToCells() =>
    [
        ("file", File), ("run", Run), ("seed", $"{Seed}"), ("settings", Settings), ("status", $"{Status}"), ("seconds", $"{Seconds}"), ("schedules", $"{Schedules}"),
        ("makespan", $"{Makespan}"), ("cost", $"{Cost}"), ("total_delay", $"{TotalDelay}"), ("mean_project_duration", $"{MeanProjectDuration}"), ("fault", Fault),
        ("front", string.Join(' ', Front.Select(point => $"{point.Makespan}/{point.Cost}/{point.TotalDelay}"))),
        ("progress", string.Join(' ', Progress.Select(step => $"{step.Seconds}/{step.Makespan}"))),
    ];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<double[]> Tuples(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(tuple => Array.ConvertAll(tuple.Split('/'), Number));
}
