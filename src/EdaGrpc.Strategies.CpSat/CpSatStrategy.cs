using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>OR-Tools CP-SAT: one solve for one objective, and an epsilon-constraint sweep for a front.</summary>
public sealed class CpSatStrategy : IStrategy
{
    // Shares of the time limit. A step that ends in a proof leaves its rest to the others. The fastest plan is the hardest
    // end of a front; the cheapest seldom needs its share. What is left buys about eight steps in between.
    private const double TimeEndShare = 0.25, CostEndShare = 0.1, StepShare = 0.08;

    // A server limits a request's threads, and the option must not get far round that. This allows CP-SAT's usual eight on two cores.
    private const int MostWorkersPerThread = 4;

    private static readonly StrategyOption Workers = StrategyOptions.WholeNumber(
        "workers",
        $"CP-SAT's parallel workers, cut to {MostWorkersPerThread} for each of the request's threads; more than the cores run more kinds of search, each more slowly. "
            + "0 takes the request's threads, or one worker when schedules or generations are limited, so that the search can be repeated.",
        0, 0, 64);

    /// <inheritdoc/>
    public StrategyInfo Info { get; } = new()
    {
        Name = "cp-sat",
        Description = "The exact solver CP-SAT of OR-Tools. It proves plans and whole fronts optimal, or a problem infeasible, when time allows.",
        Options = { Workers },
        Features =
        {
            Feature.Projects, Feature.People, Feature.GeneralLinks, Feature.CapacityWindows, Feature.Pins, Feature.Releases, Feature.Deadlines, Feature.TotalDelay,
        },
    };

    /// <inheritdoc/>
    public void Search(SearchContext context)
    {
        var isCounted = context.Budget.Schedules is not null || context.Budget.Generations is not null;
        var workers = context.Options.GetWholeNumber(Workers) is > 0 and var chosen ? chosen : isCounted ? 1 : context.Workers.Length;
        var outlet = new PlanOutlet(context);
        var solver = new StepSolver(context, outlet, Math.Min(workers, MostWorkersPerThread * context.Workers.Length));
        var region = new SearchRegion(context);
        WarmStart.Offer(context, outlet);
        foreach (var objective in context.Objectives.Where(_ => context.Objectives.Length > 1))
        {
            if (region.EndOf(objective) is { } end && outlet.IsOpen)
            {
                region.Learn(end, solver.Solve(end, context.Budget.Time * (objective == Objective.Cost ? CostEndShare : TimeEndShare)));
            }
        }

        while (region.NextStep() is (var step, var attempts))
        {
            if (!outlet.IsOpen)
            {
                return;
            }

            // Until there is a plan, and with one objective, there is nothing to share the time with.
            var share = context.Objectives.Length == 1 || step.Incumbent is null ? 1 : Math.Min(1, StepShare * Math.Pow(2, attempts));
            region.Learn(step, solver.Solve(step, context.Budget.Time * share));
        }

        context.DeclareProven();
    }
}
