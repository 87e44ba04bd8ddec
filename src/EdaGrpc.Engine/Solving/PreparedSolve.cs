using System.Diagnostics;
using EdaGrpc.Engine.Bounds;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Engine.Solving;

/// <summary>A valid request, ready to run: compile, analyse, search, check.</summary>
public sealed class PreparedSolve
{
    // Kept back from a deadline for building and checking the plans: a fixed part, and a part for each activity of each plan.
    private static readonly TimeSpan WindDown = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WindDownPerActivity = TimeSpan.FromMicroseconds(4);

    private readonly SolveRequest request;
    private readonly IStrategy strategy;
    private readonly TimeSpan maxRunTime;

    internal PreparedSolve(SolveRequest request, SolveOptions options, IStrategy strategy, TimeSpan maxRunTime) =>
        (this.request, Options, this.strategy, this.maxRunTime) = (request, options, strategy, maxRunTime);

    /// <summary>The request's options with every default filled in. Do not change them.</summary>
    public SolveOptions Options { get; }

    /// <summary>Searches on the calling thread, and on as many more of its own as the options ask for.</summary>
    /// <param name="observer">Hears of the start and of each generation.</param>
    /// <param name="deadline">The time from now by which this call should have returned.</param>
    /// <param name="cancellation">Stops the search; the best front so far is returned.</param>
    /// <exception cref="StrategyFailedException">The strategy threw, or offered an infeasible plan.</exception>
    public SolveResult Run(ISolveObserver? observer = null, TimeSpan? deadline = null, CancellationToken cancellation = default)
    {
        var budget = Budget(deadline, cancellation);
        var problem = new CompiledProblem(request.Problem, Options.Objectives);
        var analysis = Analysis.Of(problem, cancellation);
        var summary = new Summary
        {
            Strategy = Options.Strategy,
            Seed = Options.Seed,
            Threads = Options.Threads,
            Objectives = { Options.Objectives },
            LowerBounds = analysis.LowerBounds.ToPoint(request.Problem.Decimals()),
            Reasons = { analysis.Obstacles },
            Status = SolveStatus.Infeasible,
            StopReason = StopReason.Infeasible,
        };
        observer?.OnStarted(new Started
        {
            Strategy = summary.Strategy,
            Seed = summary.Seed,
            Threads = summary.Threads,
            Objectives = { summary.Objectives },
            LowerBounds = summary.LowerBounds.Clone(),
        });

        var plans = analysis.Obstacles.Count > 0 ? [] : Search(problem, analysis, budget, observer, summary);
        (summary.FrontSize, summary.Elapsed) = (plans.Count, Duration.FromTimeSpan(budget.Elapsed));
        return new SolveResult { Status = summary.Status, Front = { plans }, Summary = summary };
    }

    private static Gaps GapsOf(IReadOnlyList<FrontPlan> front, ObjectiveValues bounds)
    {
        return new Gaps { Makespan = Gap(Objective.Makespan), Cost = Gap(Objective.Cost), TotalDelay = Gap(Objective.TotalDelay) };

        double Gap(Objective objective) => front.Min(plan => plan.Values[objective]) is > 0 and var best ? (double)(best - bounds[objective]) / best : 0;
    }

    private SearchBudget Budget(TimeSpan? deadline, CancellationToken cancellation)
    {
        var time = Options.TimeLimit?.ToTimeSpan() ?? maxRunTime;
        var plans = Options.Objectives.Count == 1 ? 1 : Options.MaxFrontSize;
        var windDown = WindDown + (WindDownPerActivity * plans * request.Problem.Activities.Count);
        var untilDeadline = deadline is { } left ? left - (windDown < left / 2 ? windDown : left / 2) : TimeSpan.MaxValue;
        return untilDeadline < time
            ? new SearchBudget(Options, Stopwatch.GetTimestamp(), untilDeadline, StopReason.Deadline, cancellation)
            : new SearchBudget(Options, Stopwatch.GetTimestamp(), time, StopReason.TimeLimit, cancellation);
    }

    private IReadOnlyList<Plan> Search(CompiledProblem problem, Analysis analysis, SearchBudget budget, ISolveObserver? observer, Summary summary)
    {
        var layout = ProfileLayout.For(problem);
        var builder = new PlanBuilder(problem, layout, Options.Strategy);
        var reporter = new ProgressReporter(observer, builder, Options.MaxFrontSize);
        var context = new SearchContext(layout, problem, Options, analysis, budget, reporter.Report);
        try
        {
            context.StartFrom([.. request.StartingPlans.Select(plan => new StartingPlanReader(problem, builder.Checker, context.Workers[0].Sorter).Read(plan))]);
            RunStrategy(context);
        }
        finally
        {
            context.Close();
        }

        var front = FrontThinning.Thin(context.Front.Plans, Options.MaxFrontSize, context.Objectives, context.Promised);
        (summary.Generations, summary.Schedules) = (context.Generation, context.Schedules);
        var reason = context.StopReason;
        summary.StopReason = reason == StopReason.Unspecified || (context.IsProven && reason != StopReason.BoundsMet) ? StopReason.Completed : reason;
        if (front.Length > 0)
        {
            var isOptimal = reason == StopReason.BoundsMet || (context.IsProven && front.Length == context.Front.Plans.Count);
            var bounds = context.IsProven ? ProvenBounds(context) : context.LowerBounds;
            summary.Status = isOptimal ? SolveStatus.Optimal : SolveStatus.Feasible;
            (summary.LowerBounds, summary.Gaps) = (bounds.ToPoint(problem.Source.Decimals()), GapsOf(front, bounds));
        }
        else if (context.IsProven)
        {
            summary.StopReason = StopReason.Infeasible;
            summary.Reasons.Add(new Violation { Kind = ViolationKind.Deadline, Message = $"The strategy '{Options.Strategy}' proved that no plan keeps all the constraints together." });
        }
        else
        {
            summary.Status = SolveStatus.Unknown;
            summary.Reasons.AddRange(context.Workers.MinBy(worker => worker.Nearest.Distance)!.Nearest.Candidate is { } nearest ? builder.ViolationsOf(nearest) : []);
        }

        return builder.Build(front);
    }

    private static ObjectiveValues ProvenBounds(SearchContext context)
    {
        return new((int)Bound(Objective.Makespan), Bound(Objective.Cost), Bound(Objective.TotalDelay));

        long Bound(Objective objective) =>
            context.Objectives.Contains(objective) ? context.Front.Plans.Min(plan => plan.Values[objective]) : context.LowerBounds[objective];
    }

    private void RunStrategy(SearchContext context)
    {
        try
        {
            strategy.Search(context);
            context.JoinFronts();
        }
        catch (OperationCanceledException) when (context.Budget.Cancellation.IsCancellationRequested)
        {
            context.JoinFronts();
        }
        catch (Exception exception) when (exception is not StrategyFailedException)
        {
            throw new StrategyFailedException(Options.Strategy, exception.Message, exception);
        }
    }
}
