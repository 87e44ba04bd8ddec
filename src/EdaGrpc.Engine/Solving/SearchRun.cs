using EdaGrpc.Engine.Bounds;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>One strategy's search of one problem that has no known obstacle.</summary>
internal sealed class SearchRun
{
    private readonly SolveOptions options;
    private readonly IStrategy strategy;
    private readonly ProfileLayout layout;
    private readonly PlanBuilder builder;

    public SearchRun(CompiledProblem problem, Analysis analysis, SolveOptions options, IStrategy strategy,
        SearchBudget budget, ISolveObserver? observer)
    {
        this.options = options;
        this.strategy = strategy;
        layout = ProfileLayout.For(problem);
        builder = new PlanBuilder(problem, layout, options.Strategy);
        var reporter = new ProgressReporter(observer, builder, options.MaxFrontSize);
        Context = new SearchContext(layout, problem, options, analysis, budget, reporter.Report);
    }

    public SearchContext Context { get; }

    /// <summary>After <see cref="Run"/>: the plans to return.</summary>
    public FrontPlan[] Front { get; private set; } = [];

    /// <summary>After <see cref="Run"/>: unspecified if the strategy stopped of its own accord.</summary>
    public StopReason StopReason { get; private set; }

    /// <summary>The baseline is a starting plan too, and the first.</summary>
    public void Run(IEnumerable<Plan> startingPlans)
    {
        try
        {
            var reader = new StartingPlanReader(Context.Problem, builder, Context.Workers[0].Sorter);
            Context.StartFrom([.. reader.ReadBaseline(), .. startingPlans.Select(reader.Read)]);
            RunStrategy();
        }
        finally
        {
            Context.Close();
        }

        StopReason = Context.StopReason;
        Front = FrontThinning.Thin(Context.Front.Plans, options.MaxFrontSize, Context.Objectives, Context.Promised);
        if (Context.Problem.Source.Baseline is not null && !Context.Objectives.Contains(Objective.Changes))
        {
            Front = new Steadier(Context, layout).Steady(Front);
        }
    }

    public IReadOnlyList<Plan> BuildFront() => builder.Build(Front);

    /// <summary>The schedule that came closest to being feasible, unchecked; null if there is none.</summary>
    public Plan? NearestAttempt() =>
        Context.Workers.MinBy(worker => worker.Nearest.Distance)!.Nearest.Candidate is { } nearest
            ? builder.Describe(nearest)
            : null;

    private void RunStrategy()
    {
        try
        {
            strategy.Search(Context);
            Context.JoinFronts();
        }
        catch (OperationCanceledException) when (Context.Budget.Cancellation.IsCancellationRequested)
        {
            Context.JoinFronts();
        }
        catch (Exception exception) when (exception is not StrategyFailedException)
        {
            throw new StrategyFailedException(options.Strategy, exception.Message, exception);
        }
    }
}
