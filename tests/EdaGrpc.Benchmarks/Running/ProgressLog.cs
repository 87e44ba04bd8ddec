using EdaGrpc.Engine.Solving;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>Keeps the generations that changed the front. They are read after the search, so that watching costs it next to nothing.</summary>
internal sealed class ProgressLog : ISolveObserver
{
    private readonly List<SearchProgress> changes = [];

    public void OnStarted(Started started)
    {
    }

    public void OnGeneration(SearchProgress progress)
    {
        if (changes.Count == 0 || changes[^1].FrontVersion != progress.FrontVersion)
        {
            changes.Add(progress);
        }
    }

    /// <summary>When the best makespan fell, and to what.</summary>
    public List<(double Seconds, int Makespan)> Improvements()
    {
        List<(double Seconds, int Makespan)> steps = [];
        foreach (var generation in changes.Select(change => change.Generation).Where(generation => generation.Front.Count > 0))
        {
            var makespan = generation.Front.Min(point => point.Makespan);
            if (steps.Count == 0 || makespan < steps[^1].Makespan)
            {
                steps.Add((Math.Round(generation.Elapsed.ToTimeSpan().TotalSeconds, 4), makespan));
            }
        }

        return steps;
    }
}
