using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Compiling;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>
/// Searches a problem with options or optional projects. Each selection of them is a problem without any, which the
/// strategy searches as it would any other. In each round, new selections get a short search, and then the most
/// promising get longer ones. All feed one front, and a selection whose bounds that covers is done with.
/// </summary>
internal sealed class AlternativeSearch(
    ResolvedProblem resolved, SolveOptions options, IStrategy strategy, SearchBudget budget, ProgressReporter reporter)
{
    // The most of a round that goes to new selections, and the most of them for which that is shared out.
    private const double TryingShare = 0.7, MostTriedInRound = 150;
    private const int MostReasons = 20;

    // Over all the searches that are kept: about 100 MB.
    private const long KeptActivities = 40_000;

    // The shares of the budget at which the rounds end. Each gives fewer selections more.
    private static readonly double[] RoundEnds = [0.2, 0.42, 0.66, 1];

    private readonly Alternatives _alternatives = resolved.Alternatives!;
    private readonly SelectionModel _model = new(resolved.Alternatives!, options.Seed);
    private readonly SharedBudget _budget = new(options, budget);
    private readonly Objective[] _objectives = [.. options.Objectives];
    private readonly ParetoFront _front = new([.. options.Objectives], resolved.Problem.DelayVaries());
    private readonly List<Scenario> _scenarios = [];

    // A plan that leaves the front takes its origin with it.
    private readonly ConditionalWeakTable<FrontPlan, Origin> _origins = [];
    private readonly Dictionary<string, SearchMethod> _methods = [];
    private readonly HashSet<string> _warnings = [];
    private (CompiledProblem Problem, Plan? Attempt, double Infeasibility)? _nearest;
    private IReadOnlyList<Plan> _startingPlans = [];
    private long _reportedVersion;

    private bool IsProven => _model.IsExhausted && !_scenarios.Exists(IsOpen);

    private bool MayGoOn => _budget.StopReason == StopReason.Unspecified;

    private ObjectiveValues LowerBounds =>
        _scenarios.FindAll(scenario => scenario.Obstacles.Count == 0) is [_, ..] possible && _model.IsExhausted
            ? ObjectiveKind.ValuesOf(objective => possible.Min(scenario => scenario.LowerBounds[objective]))
            : default;

    /// <summary>
    /// How many ended searches are kept to build their plans. The others are set up again when needed.
    /// </summary>
    public static int MostKeptSearches(long activities) => (int)Math.Max(1, KeptActivities / Math.Max(1, activities));

    /// <param name="startingPlans">The caller's. Their selections and the baseline's are tried first.</param>
    /// <param name="until">As for <see cref="SearchRun.Finish"/>.</param>
    public Findings Run(IReadOnlyList<Plan> startingPlans, TimeSpan until)
    {
        _startingPlans = startingPlans;
        var given = new Queue<int[]>(startingPlans.Prepend(resolved.Problem.Baseline).OfType<Plan>()
            .Select(plan => _model.IfNew(_alternatives.In(plan))).OfType<int[]>());
        for (var round = 0; (MayGoOn || _scenarios.Count == 0) && !IsProven; round++)
        {
            var (began, end) = (_budget.Spent, RoundEnds[Math.Min(round, RoundEnds.Length - 1)]);
            var trying = TryingShare * Math.Max(end - began, 0.01);
            while ((_scenarios.Count == 0 || given.Count > 0 || (MayGoOn && _budget.Spent < began + trying))
                && (given.TryDequeue(out var known) ? known : _model.Next(Best())) is { } selection)
            {
                _scenarios.Add(new(selection));
                Search(_scenarios[^1], trying / Math.Min(_model.Count, MostTriedInRound), isFirst: true);
            }

            SearchMostPromising(round, end);
        }

        return Finish(until);
    }

    private void SearchMostPromising(int round, double end)
    {
        var open = _scenarios.Where(IsOpen).OrderBy(Shortfall).ToList();
        var leading = open.Count(scenario => Shortfall(scenario) == 0);
        var count = round >= RoundEnds.Length ? open.Count
            : Math.Min(open.Count, leading + 1 + (open.Count >> (round + 2)));
        end = _model.IsExhausted && open.Count == 1 ? 1 : end;
        for (var index = 0; index < count && MayGoOn && _budget.Spent < end; index++)
        {
            Search(open[index], (end - _budget.Spent) / (count - index), isFirst: false);
        }
    }

    private List<int[]> Best() => _front.Plans.Count > 0
        ? [.. _front.Plans.Select(plan => OriginOf(plan).Scenario.Selection)]
        : [.. _scenarios.Where(IsOpen).OrderBy(Shortfall).Take(1).Select(scenario => scenario.Selection)];

    private bool IsOpen(Scenario scenario) =>
        !(scenario.IsClosed |= _front.Plans.Any(plan => plan.Values.Covers(scenario.LowerBounds, _objectives)));

    /// <summary>About the share by which a scenario has to improve to reach the front.</summary>
    private double Shortfall(Scenario scenario)
    {
        // A search that is as good as its bounds is seldom far from a plan, and each search without one makes that less
        // likely.
        const double PerFruitlessSearch = 0.01;
        if (scenario.Plans.Length == 0)
        {
            return Math.Min(1, scenario.Infeasibility) + (PerFruitlessSearch * scenario.Searches);
        }

        var behind = scenario.Plans.Min(own => _front.Plans.Max(plan => Behind(own.Values, plan.Values)));
        if (behind > 0)
        {
            return behind;
        }

        var isOnFront =
            scenario.Plans.Any(own => _front.Plans.Any(plan => own.Values.Covers(plan.Values, _objectives)));
        return isOnFront ? 0 : double.Epsilon;

        double Behind(ObjectiveValues own, ObjectiveValues other) =>
            _objectives.Min(objective => (own[objective] - other[objective]) / Math.Max(1.0, other[objective]));
    }

    private void Search(Scenario scenario, double share, bool isFirst)
    {
        if (!isFirst && !IsOpen(scenario))
        {
            return;
        }

        var reduced = _alternatives.Reduce(scenario.Selection);
        if (reduced.Problem.Activities.Count == 0)
        {
            TakeEmptyPlan(scenario, reduced);
            return;
        }

        var problem = ProblemCompiler.Compile(reduced, _objectives);
        var setup = new SearchSetup(problem, threads: 1, budget.Cancellation);
        _nearest ??= (problem, null, double.MaxValue);
        (scenario.Obstacles, scenario.IsClosed) = (setup.Analysis.Obstacles, setup.Analysis.Obstacles.Count > 0);
        scenario.LowerBounds = isFirst ? setup.Analysis.LowerBounds : scenario.LowerBounds;
        _budget.Schedules += IsOpen(scenario) ? 0 : 1;
        if (!scenario.IsClosed)
        {
            var (own, slice) = _budget.Slice(share, isAlone: isFirst);
            var search = new SearchRun(problem, setup, own, strategy, slice, run => Take(scenario, run, isFirst));
            search.Run(_startingPlans.Where(plan => isFirst
                && _alternatives.Normalised(_alternatives.In(plan)).SequenceEqual(scenario.Selection)), scenario.Plans);
            Learn(scenario, search);
        }
    }

    private void Learn(Scenario scenario, SearchRun search)
    {
        var context = search.Context;
        Take(scenario, search, onlyIfNew: true);
        _budget.Schedules += Math.Max(1, context.Schedules);
        scenario.Searches++;
        scenario.Plans = [.. context.Front.Plans];
        scenario.LowerBounds = context.LowerBounds;
        scenario.IsClosed = context.IsProven || search.StopReason == StopReason.BoundsMet;
        var distance = context.Workers.Min(worker => worker.Nearest.Distance);
        scenario.Infeasibility = Math.Min(scenario.Infeasibility, distance / (1.0 + context.LowerBounds.Makespan));
        if (_front.Plans.Count == 0 && scenario.Infeasibility < _nearest!.Value.Infeasibility)
        {
            _nearest = (context.Problem, search.NearestAttempt(), scenario.Infeasibility);
        }

        _warnings.UnionWith(context.Warnings);
        context.Methods.ForEach(Note);
        var kept =
            _front.Plans.Select(OriginOf).Where(origin => origin.Search is not null).GroupBy(origin => origin.Search);
        foreach (var origin in kept.Skip(MostKeptSearches(resolved.Problem.Activities.Count)).SelectMany(each => each))
        {
            origin.Search = null;
        }
    }

    private SearchRun SearchOf(Origin origin)
    {
        if (origin.Search is { } kept)
        {
            return kept;
        }

        var problem = ProblemCompiler.Compile(_alternatives.Reduce(origin.Scenario.Selection), _objectives);
        var setup = new SearchSetup(problem, threads: 1, CancellationToken.None);
        var search = new SearchRun(problem, setup, new(options) { Threads = 1 }, strategy, budget);
        search.Context.Close();
        return search;
    }

    private void Note(SearchMethod method) =>
        _methods[method.Name] = _methods.GetValueOrDefault(method.Name) is { Ran: true } earlier ? earlier : method;

    private void Take(Scenario scenario, SearchRun search, bool onlyIfNew)
    {
        foreach (var plan in search.Context.Front.Plans.Where(plan => _front.Admits(plan.Values)))
        {
            Add(plan.Settled(), new(scenario) { Search = search });
        }

        Report(search.Context.Schedules, onlyIfNew);
        if (!MayGoOn)
        {
            search.Context.CallOff();
        }
    }

    /// <summary>Every project is dropped.</summary>
    private void TakeEmptyPlan(Scenario scenario, ResolvedProblem reduced)
    {
        var plan = new PlanChecker(reduced).Check(new Plan()).Plan;
        var values =
            new ObjectiveValues(0, Money.ToMinor(plan.Cost, reduced.Problem.Decimals()), 0) { Changes = plan.Changes };
        (scenario.LowerBounds, scenario.IsClosed) = (values, true);
        Add(new FrontPlan(values, [], [], []), new(scenario, plan));
        Report(0, onlyIfNew: true);
    }

    private void Add(FrontPlan plan, Origin origin)
    {
        _origins.Add(plan, origin);
        _front.Add(plan);
    }

    private void Report(long schedulesUnderWay, bool onlyIfNew)
    {
        if (!onlyIfNew || _front.Version != _reportedVersion)
        {
            _budget.CountGeneration(hasGained: _front.Version != _reportedVersion);
            _reportedVersion = _front.Version;
            reporter.Report(_front, [], (_budget.Generations, _budget.Schedules + schedulesUnderWay), LowerBounds,
                plans => [.. plans.Select(Build)]);
        }
    }

    private Plan Build(FrontPlan plan) => OriginOf(plan).Empty ?? SearchOf(OriginOf(plan)).Builder.Build([plan])[0];

    private Origin OriginOf(FrontPlan plan) =>
        _origins.TryGetValue(plan, out var origin) ? origin : throw new KeyNotFoundException();

    /// <summary>Polishing may improve a plan, and so leave another beaten.</summary>
    private List<(ObjectiveValues Values, Plan Plan)> BuildFront(TimeSpan until)
    {
        var wanted = FrontThinning.Thin(_front.Plans, options.MaxFrontSize, [.. _objectives], []);
        var front = new ParetoFront([.. _objectives]);
        Dictionary<FrontPlan, Plan> built = [];
        foreach (var plans in wanted.GroupBy(plan => (OriginOf(plan).Scenario, OriginOf(plan).Search)))
        {
            foreach (var (values, plan) in Build([.. plans], until, otherPlans: wanted.Length - plans.Count()))
            {
                var entry = new FrontPlan(values, [], [], []);
                built[entry] = plan;
                front.Add(entry);
            }
        }

        return [.. front.Plans.Select(entry => (entry.Values, built[entry]))];
    }

    private IEnumerable<(ObjectiveValues, Plan)> Build(FrontPlan[] ofOneSearch, TimeSpan until, int otherPlans)
    {
        var origin = OriginOf(ofOneSearch[0]);
        if (origin.Empty is { } empty)
        {
            return [(ofOneSearch[0].Values, empty)];
        }

        var search = SearchOf(origin);
        search.Context.Front.ResetTo(ofOneSearch, version: 0);
        var part = search.Finish(search.Context.Budget.Elapsed + until - budget.Elapsed, otherPlans);
        _warnings.UnionWith(part.Warnings);
        part.Methods.ToList().ForEach(Note);
        return part.Values.Zip(part.Plans);
    }

    private Violation ObstacleOf(Scenario scenario) => new(scenario.Obstacles[0])
    {
        Message = $"With {_alternatives.Describe(scenario.Selection)}: {scenario.Obstacles[0].Message}",
    };

    private Findings Finish(TimeSpan until)
    {
        var front = BuildFront(until);
        var tried = $"{(_model.IsExhausted ? "all " : "")}{_scenarios.Count:N0} selections";
        Note(new() { Name = "alternatives", Ran = true, Note = tried });
        var isImpossible = IsProven && _scenarios.TrueForAll(scenario => scenario.Obstacles.Count > 0);
        return new(_nearest?.Problem!, LowerBounds)
        {
            Plans = [.. front.Select(entry => entry.Plan)],
            Values = [.. front.Select(entry => entry.Values)],
            Obstacles = isImpossible ? [.. _scenarios.Take(MostReasons).Select(ObstacleOf)] : [],
            IsProven = IsProven,
            IsOptimal = IsProven && front.Count == _front.Plans.Count,
            StopReason = _budget.StopReason,
            Generations = _budget.Generations,
            Schedules = _budget.Schedules,
            Methods = [.. _methods.Values],
            Warnings = [.. _warnings],
            NearestAttempt = _nearest?.Attempt,
        };
    }

    /// <param name="Scenario">Whose plan it is.</param>
    /// <param name="Empty">In place of a search, the plan that does nothing.</param>
    private sealed record Origin(Scenario Scenario, Plan? Empty = null)
    {
        /// <summary>The search that found it, while that is kept.</summary>
        public SearchRun? Search { get; set; }
    }
}
