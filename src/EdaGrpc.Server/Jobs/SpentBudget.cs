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

    /// <summary>
    /// The options for the rest of the search. With nothing left, they allow the least that the engine takes, since
    /// only it can turn the saved plans into a whole result.
    /// </summary>
    public SolveOptions Remaining(SolveOptions options, TimeSpan longestRun)
    {
        var rest = options.Clone();
        var isExhausted = Exhausts(options, longestRun) is not null;
        rest.TimeLimit = (isExhausted ? TimeSpan.FromMilliseconds(1) : TimeLeft(options, longestRun)).ToDuration();
        // The same seed would draw again what has been tried.
        rest.Seed = unchecked(options.Seed + generations) & long.MaxValue;
        if (options.HasGenerations)
        {
            rest.Generations = Math.Max(1, options.Generations - generations);
        }

        if (options.HasMaxSchedules)
        {
            rest.MaxSchedules = Math.Max(1, options.MaxSchedules - schedules);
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

    private TimeSpan TimeLeft(SolveOptions options, TimeSpan longestRun) =>
        (options.TimeLimit?.ToTimeSpan() ?? longestRun) - time.ToTimeSpan();
}
