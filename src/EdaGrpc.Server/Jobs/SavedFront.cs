namespace EdaGrpc.Server.Jobs;

/// <summary>What a running job writes down. A part that is null stays as it was saved before.</summary>
/// <param name="Started">Kept only from the first attempt.</param>
/// <param name="Progress">Counts all attempts.</param>
/// <param name="Plans">The plans behind the progress's front; they go with it whenever that front has changed.</param>
/// <param name="Nearest">Of a search that ended without a feasible plan.</param>
internal sealed record SavedFront(
    Started? Started, Generation? Progress, IEnumerable<Plan>? Plans, Plan? Nearest = null)
{
    public static SavedFront Unchanged { get; } = new(null, null, null);

    /// <summary>The summary of a job that ends with what was saved, without a search to report on it.</summary>
    public static Summary Summarise(Started? started, Generation? progress, StopReason reason)
    {
        (started, progress) = (started ?? new(), progress ?? new());
        var front = progress.Front;
        var bounds = progress.LowerBounds ?? started.LowerBounds;
        return new Summary
        {
            Status = front.Count > 0 ? SolveStatus.Feasible : SolveStatus.Unknown,
            StopReason = reason,
            Strategy = started.Strategy,
            Seed = started.Seed,
            Threads = started.Threads,
            Objectives = { started.Objectives },
            Generations = progress.Number,
            Schedules = progress.Schedules,
            Elapsed = progress.Elapsed ?? new(),
            LowerBounds = bounds,
            FrontSize = front.Count,
            BalancedIndex = progress.BalancedIndex,
            Warnings = { started.Warnings },
            Gaps = front.Count == 0 ? null : new Gaps
            {
                Makespan = Gap(point => point.Makespan),
                Cost = Gap(point => point.Cost),
                TotalDelay = Gap(point => point.TotalDelay),
                Extra = Gap(point => point.Extra),
                Changes = Gap(point => point.Changes),
            },
        };

        double Gap(Func<Point, double> value) =>
            front.Min(value) is > 0 and var best ? (best - value(bounds ?? new())) / best : 0;
    }
}
