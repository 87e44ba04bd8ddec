using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Server.Jobs;

/// <summary>What a job's earlier attempts used, as of their last save.</summary>
internal sealed class SpentBudget(Generation? saved)
{
    private readonly int generations = saved?.Number ?? 0;
    private readonly long schedules = saved?.Schedules ?? 0;
    private readonly Duration time = saved?.Elapsed ?? new();

    /// <summary>The limit that has been reached already, if any.</summary>
    public StopReason? Exhausts(SolveOptions options, TimeSpan longestRun) =>
        options.HasGenerations && generations >= options.Generations ? StopReason.Generations
        : options.HasMaxSchedules && schedules >= options.MaxSchedules ? StopReason.Schedules
        : TimeLeft(options, longestRun) <= TimeSpan.Zero ? StopReason.TimeLimit
        : null;

    /// <summary>The options for the rest of the search.</summary>
    public SolveOptions Remaining(SolveOptions options, TimeSpan longestRun)
    {
        var rest = options.Clone();
        rest.TimeLimit = TimeLeft(options, longestRun).ToDuration();
        // The same seed would draw again what has been tried.
        rest.Seed = unchecked(options.Seed + generations) & long.MaxValue;
        if (options.HasGenerations)
        {
            rest.Generations -= generations;
        }

        if (options.HasMaxSchedules)
        {
            rest.MaxSchedules -= schedules;
        }

        return rest;
    }

    public Generation AddTo(Generation generation) => new(generation)
    {
        Number = generations + generation.Number,
        Schedules = schedules + generation.Schedules,
        Elapsed = time + generation.Elapsed,
    };

    public Summary AddTo(Summary summary) => new(summary)
    {
        Generations = generations + summary.Generations,
        Schedules = schedules + summary.Schedules,
        Elapsed = time + summary.Elapsed,
    };

    private TimeSpan TimeLeft(SolveOptions options, TimeSpan longestRun) => (options.TimeLimit?.ToTimeSpan() ?? longestRun) - time.ToTimeSpan();
}
