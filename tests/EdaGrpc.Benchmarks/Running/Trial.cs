using EdaGrpc.Benchmarks.Data;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>What to measure: every run on every instance with every seed.</summary>
internal sealed record Trial(IReadOnlyList<Instance> Instances, IReadOnlyList<RunSettings> Runs, string Output)
{
    public required IReadOnlyList<Objective> Objectives { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The seeds are 1 to this.</summary>
    public int Seeds { get; init; } = 1;

    public int FilesAtOnce { get; init; } = 1;

    public string? Plugins { get; init; }

    public bool SavesPlans { get; init; }

    public bool Resumes { get; init; }

    public SolveRequest RequestFor(Instance instance, RunSettings run, int seed) => new()
    {
        Problem = instance.Problem,
        Options = new SolveOptions(run.Options) { Objectives = { Objectives }, Seed = seed, Threads = run.Options.HasThreads ? run.Options.Threads : Threads },
    };
}
