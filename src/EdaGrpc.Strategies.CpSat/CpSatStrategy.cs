using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.CpSat.Modelling;
using EdaGrpc.Strategies.CpSat.Running;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>OR-Tools CP-SAT: one solve for one objective, and an epsilon-constraint sweep for a front.</summary>
public sealed class CpSatStrategy : IStrategy
{
    // A server limits a request's threads, and the option must not get far round that. This allows CP-SAT's usual eight
    // on two cores.
    private const int MostWorkersPerThread = 4;

    // About 60,000 activities of three modes. Loading a larger model takes minutes, and CP-SAT finds nothing in it.
    private const long LargestModel = 6L << 30;

    private static readonly StrategyOption Workers = StrategyOptions.WholeNumber(
        "workers",
        $"CP-SAT's parallel workers, cut to {MostWorkersPerThread} for each of the request's threads; more than the "
            + "cores run more kinds of search, each more slowly. 0 takes the request's threads, or one worker when "
            + "schedules or generations are limited, so that the search can be repeated.",
        0, 0, 64);

    /// <inheritdoc/>
    public StrategyInfo Info { get; } = new()
    {
        Name = "cp-sat",
        Description = "The exact solver CP-SAT of OR-Tools. It proves plans and whole fronts optimal, or a problem "
            + "infeasible, when time allows.",
        Options = { Workers },
        Features = { SchedulingModel.Features },
    };

    /// <summary>Where CP-SAT runs. By default it is in this process.</summary>
    public CpSatProcesses? Processes { get; init; }

    /// <inheritdoc/>
    public void Search(SearchContext context)
    {
        var isCounted = context.Budget.Schedules is not null || context.Budget.Generations is not null;
        var workers = WorkerCount(context.Options.GetWholeNumber(Workers), isCounted, context.Workers.Length);
        var limit = Math.Min(LargestModel, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / workers);
        if (ModelSize.Of(context.Problem, context.Objectives, limit) > limit)
        {
            var remedy = workers > 1 && limit < LargestModel
                ? "Use fewer threads, or the strategy 'eda'."
                : "Use the strategy 'eda'.";
            var cause = $"its model would take more than {limit >> 20} MB in each worker";
            throw new InsufficientMemoryException($"the problem is too large for it: {cause}. {remedy}");
        }

        if (!OrTools.TryLoad())
        {
            throw new InvalidOperationException(
                $"the native library of OR-Tools cannot be loaded here.{OrTools.Remedy} Use the strategy 'eda'.");
        }

        var outlet = new PlanOutlet(context, patience: TimeSpan.MaxValue);
        WarmStart.Offer(context, outlet);
        try
        {
            new Sweep(context, outlet, new SolverSettings(workers, HasPartner: false, Processes), limit).Run();
        }
        catch (SatLostException lost)
        {
            context.Warn($"{lost.Message} From then on the search went on as 'eda'.");
            BuiltInStrategies.All.Single(strategy => strategy.Info.Name == "eda").Search(context);
        }
    }

    /// <inheritdoc/>
    public long EstimateMemory(Problem problem, SolveOptions options)
    {
        var text = options.StrategyOptions.GetValueOrDefault(Workers.Name);
        var chosen = int.TryParse(text, out var count) ? count : 0;
        var workers = WorkerCount(chosen, options.HasMaxSchedules || options.HasGenerations, options.Threads);
        var compiled = new CompiledProblem(problem, options.Objectives);
        return workers * (ModelSize.WorkerBytes + Sweep.LargestModelOf(compiled, options.Objectives, LargestModel));
    }

    private static int WorkerCount(int chosen, bool isCounted, int threads) =>
        Math.Min(chosen > 0 ? chosen : isCounted ? 1 : threads, MostWorkersPerThread * threads);
}
