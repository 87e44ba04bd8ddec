using EdaGrpc.Engine.Choosing;
using EdaGrpc.Engine.Compiling;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Search;
using EdaGrpc.Engine.Simulating;
using EdaGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Engine.Solving;

/// <summary>A valid request, ready to run: compile, analyse, search, check.</summary>
public sealed class PreparedSolve
{
    // Of the time to a deadline, when the front is then to be simulated.
    private const double SearchShareWithRisk = 0.6;

    private readonly SolveRequest request;
    private readonly ResolvedProblem resolved;
    private readonly IStrategy strategy;
    private readonly NearestPlanner nearest;
    private readonly TimeSpan maxRunTime;

    internal PreparedSolve(
        SolveRequest request, ResolvedProblem resolved, SolveOptions options, IStrategy strategy,
            NearestPlanner nearest, TimeSpan maxRunTime)
    {
        this.request = request;
        this.resolved = resolved;
        this.strategy = strategy;
        this.nearest = nearest;
        this.maxRunTime = maxRunTime;
        Options = options;
    }

    /// <summary>The request's options with every default filled in. Do not change them.</summary>
    public SolveOptions Options { get; }

    internal Problem SentProblem => request.Problem;

    internal Problem SpelledProblem => resolved.Problem;

    internal IStrategy Strategy => strategy;

    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>What validating took. It counts against the time limit, and a wait for a turn does not.</summary>
    internal TimeSpan Preparation { get; init; }

    /// <summary>Searches on the calling thread, and on as many more of its own as the options ask for.</summary>
    /// <param name="observer">Hears of the start and of each generation.</param>
    /// <param name="deadline">The time from now by which this call should have returned.</param>
    /// <param name="cancellation">Stops the search; the best front so far is returned.</param>
    /// <exception cref="StrategyFailedException">The strategy threw, or offered an infeasible plan.</exception>
    public SolveResult Run(
        ISolveObserver? observer = null, TimeSpan? deadline = null, CancellationToken cancellation = default)
    {
        var limit = Options.TimeLimit?.ToTimeSpan() ?? maxRunTime;
        var searchDeadline = Preparation + (Options.Risk is null ? deadline : deadline * SearchShareWithRisk);
        var timeSplit = TimeSplit.Of(Options, request.Problem.Activities.Count, limit, searchDeadline);
        var budget = timeSplit.Begin(Options, Preparation, Clock, cancellation);
        var warnings = SideWork.Run(Options.Threads > 1, FindWarnings);
        var reporter = new ProgressReporter(observer, request.Problem, Options, budget);
        Findings findings;
        if (resolved.Alternatives is null)
        {
            var problem = ProblemCompiler.Compile(resolved, Options.Objectives);
            var setup = new SearchSetup(problem, Options.Threads, cancellation);
            observer?.OnStarted(Start(setup.Analysis.LowerBounds, warnings.Value));
            var search = setup.Analysis.Obstacles.Count > 0 ? null
                : new SearchRun(problem, setup, Options, strategy, budget, reporter.Report);
            search?.Run(request.StartingPlans);
            findings =
                search?.Finish(timeSplit.Plans) ?? new(problem, default) { Obstacles = setup.Analysis.Obstacles };
        }
        else
        {
            observer?.OnStarted(Start(default, warnings.Value));
            findings = new AlternativeSearch(resolved, Options, strategy, budget, reporter)
                .Run(request.StartingPlans, timeSplit.Plans);
        }

        var summary = Describe(findings, warnings.Value);
        var result = new SolveResult { Summary = summary, Front = { InOrder(findings) } };
        if (result.Front.Count == 0 && !cancellation.IsCancellationRequested)
        {
            nearest.AddTo(result, findings.Problem, findings.NearestAttempt, Options, budget);
        }

        if (Options.Risk is not null && result.Front.Count > 0)
        {
            var untilDeadline = Preparation + deadline - TimeSplit.DeadlineMargin - budget.Elapsed;
            var timeLeft = untilDeadline < maxRunTime ? untilDeadline : maxRunTime;
            summary.Warnings.Add(RiskSimulation.Run(
                resolved, result.Front, Options.Risk, Options.Seed, Options.Threads, timeLeft, Clock, cancellation));
        }

        result.Status = summary.Status;
        summary.FrontSize = result.Front.Count;
        summary.BalancedIndex = BalancedPlan.IndexIn(
            request.Problem, [.. result.Front.Select(plan => plan.ToPoint())], Options.Objectives);
        summary.Elapsed = Duration.FromTimeSpan(budget.Elapsed);
        return request.Choice is null
            ? result
            : new PlanChooser(request.Problem, request.Choice, Options.Risk is not null).Narrow(result);
    }

    private static Gaps GapsOf(IReadOnlyList<ObjectiveValues> front, ObjectiveValues bounds)
    {
        var gaps = new Gaps();
        foreach (var kind in ObjectiveKind.All)
        {
            var best = front.Min(values => values[kind.Objective]);
            kind.ShowGap(gaps, best > 0 ? (double)(best - bounds[kind.Objective]) / best : 0);
        }

        return gaps;
    }

    /// <summary>By each objective in turn, so that the first plan is the cheapest of the fastest.</summary>
    private IEnumerable<Plan> InOrder(Findings findings)
    {
        var order = Comparer<ObjectiveValues>.Create((first, second) => Options.Objectives
            .Select(objective => first[objective].CompareTo(second[objective])).FirstOrDefault(sign => sign != 0));
        return findings.Plans.Zip(findings.Values).OrderBy(pair => pair.Second, order).Select(pair => pair.First);
    }

    private ObjectiveValues ProvenBounds(Findings findings) => ObjectiveKind.ValuesOf(objective =>
        Options.Objectives.Contains(objective) ? findings.Values.Min(values => values[objective])
            : findings.LowerBounds[objective]);

    /// <summary>Works out the default due dates too, which compiling needs only at its end.</summary>
    private List<string> FindWarnings()
    {
        _ = resolved.ProjectDues;
        var unsearched = SearchObjectives.AskedBy(request.Choice).Except(Options.Objectives).Select(objective =>
            $"The strategy '{Options.Strategy}' cannot minimise {ObjectiveKind.Find(objective)!.Name}, so the choice is "
            + "made among plans that were found without regard to it.");
        return [.. ProblemWarnings.Of(resolved), .. unsearched];
    }

    private Started Start(ObjectiveValues bounds, List<string> warnings) => new()
    {
        Strategy = Options.Strategy,
        Seed = Options.Seed,
        Threads = Options.Threads,
        Objectives = { Options.Objectives },
        LowerBounds = bounds.ToPoint(request.Problem.Decimals()),
        Warnings = { warnings },
    };

    private Summary Describe(Findings findings, List<string> warnings)
    {
        var (reason, hasPlans) = (findings.StopReason, findings.Plans.Count > 0);
        var bounds = findings.IsProven && hasPlans ? ProvenBounds(findings) : findings.LowerBounds;
        var isInfeasible = !hasPlans && (findings.IsProven || findings.Obstacles.Count > 0);
        var summary = new Summary
        {
            Strategy = Options.Strategy,
            Seed = Options.Seed,
            Threads = Options.Threads,
            Objectives = { Options.Objectives },
            LowerBounds = bounds.ToPoint(request.Problem.Decimals()),
            Gaps = hasPlans ? GapsOf(findings.Values, bounds) : null,
            Reasons = { findings.Obstacles },
            Warnings = { warnings, findings.Warnings },
            Methods = { findings.Methods.OrderBy(method => method.Name, StringComparer.Ordinal) },
            Generations = findings.Generations,
            Schedules = findings.Schedules,
            Status = isInfeasible ? SolveStatus.Infeasible
                : !hasPlans ? SolveStatus.Unknown
                : findings.IsOptimal ? SolveStatus.Optimal
                : SolveStatus.Feasible,
            StopReason = isInfeasible ? StopReason.Infeasible
                : reason == StopReason.Unspecified || (findings.IsProven && reason != StopReason.BoundsMet)
                    ? StopReason.Completed
                : reason,
        };
        if (isInfeasible && findings.Obstacles.Count == 0)
        {
            summary.Reasons.Add(new Violation
            {
                Kind = ViolationKind.Deadline,
                Message = $"The strategy '{Options.Strategy}' proved that no plan keeps all the constraints together.",
            });
        }

        return summary;
    }
}
