using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Search;

/// <summary>
/// One thread's tools and share of the budget. Workers see each other's plans only between generations, which is what makes
/// a search repeatable.
/// </summary>
public sealed class SearchWorker
{
    // The clock is read after about this many placements, some 50 microseconds of work. A call counts as a few.
    private const int PlacementsPerClockReading = 2048;
    private const int PlacementsPerCall = 16;

    private readonly SearchContext context;
    private readonly CompiledProblem problem;
    private readonly StockLedger stocks;
    private readonly PlanMeter meter;
    private readonly int[] finishes;
    private readonly int[] projectFinishes;
    private readonly Candidate scratch;
    private long nextClockReading;
    private volatile bool halted;

    internal SearchWorker(SearchContext context, int index, Decoder decoder)
    {
        (this.context, Index, Decoder, problem) = (context, index, decoder, context.Problem);
        Random = new SeededRandom(context.Seed, index);
        Sorter = new OrderSorter(problem);
        Front = new ParetoFront(context.Objectives);
        stocks = new StockLedger(problem);
        meter = new PlanMeter(problem);
        finishes = new int[problem.Activities.Length];
        projectFinishes = new int[problem.Projects.Length];
        scratch = new Candidate(problem);
    }

    /// <summary>From 0.</summary>
    public int Index { get; }

    /// <summary>Counts this worker's schedules.</summary>
    public Decoder Decoder { get; }

    /// <summary>Reorders candidates.</summary>
    public OrderSorter Sorter { get; }

    /// <summary>This worker's stream of the search's seed.</summary>
    public SeededRandom Random { get; }

    /// <summary>The search's front at the start of this generation, with what this worker has added since.</summary>
    public ParetoFront Front { get; }

    /// <summary>True once time is up, the caller has cancelled, the bounds are met or another schedule would pass the budget. Cheap.</summary>
    public bool ShouldStop
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((nextClockReading -= PlacementsPerCall) < Decoder.StartsAssigned)
            {
                ReadClock();
            }

            return halted || IsOutOfSchedules;
        }
    }

    internal bool IsOutOfSchedules => Decoder.StartsAssigned + finishes.Length > Decoder.StartLimit;

    /// <summary>The offered candidate that came closest to being feasible, while none is.</summary>
    internal (Candidate? Candidate, long Distance) Nearest { get; private set; } = (null, long.MaxValue);

    /// <summary>Puts a decoded candidate on the front if it is feasible and no plan there covers it.</summary>
    /// <returns>Whether it joined.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Offer(Candidate candidate)
    {
        if (candidate.Direction == Direction.Backward && !problem.IsReversible)
        {
            return false;
        }

        var values = ValuesOf(candidate);
        if (!Front.Admits(values))
        {
            return false;
        }

        stocks.Reset(candidate.Modes);
        if (stocks.Excess + candidate.Times.Lateness is > 0 and var distance)
        {
            NoteInfeasible(candidate, distance);
            return false;
        }

        Front.Add(Keep(candidate, values));
        if (values.Covers(context.LowerBounds, context.Objectives.AsSpan()))
        {
            halted = true;
        }

        return true;
    }

    /// <summary>A decoded candidate's figures. The total delay is 0 unless it is an objective.</summary>
    public ObjectiveValues ValuesOf(Candidate candidate) => meter.ValuesOf(candidate);

    /// <summary>Gives a candidate a plan's modes, people and order, forward and without waits. It is then ready to decode.</summary>
    public void Load(FrontPlan plan, Candidate candidate)
    {
        plan.Modes.CopyTo(candidate.Modes);
        plan.People.CopyTo(candidate.People);
        Array.Clear(candidate.NotBefore);
        candidate.Direction = Direction.Forward;
        problem.Links(Direction.Forward).Order.CopyTo(candidate.Order);
        Sorter.SortBy(candidate, plan.Starts.AsSpan());
    }

    internal void Halt() => halted = true;

    /// <summary>Moves the activities of this worker's new plans to their earliest starts, as planners expect. It is not counted as search.</summary>
    internal void CloseGaps()
    {
        if (Front.Version == context.Front.Version)
        {
            return;
        }

        var (assigned, plans) = (Decoder.StartsAssigned, Front.Plans.ToArray());
        Front.ResetTo([], Front.Version);
        foreach (var plan in plans)
        {
            Front.Add(plan.HasWaits ? WithoutGaps(plan) : plan);
        }

        Decoder.StartsAssigned = assigned;
    }

    internal FrontPlan WithoutGaps(FrontPlan plan)
    {
        Load(plan, scratch);
        Decoder.Decode(scratch);
        if (scratch.Times.Lateness == 0 && Keep(scratch, ValuesOf(scratch)) is var closed
            && closed.Values.Covers(plan.Values, [Objective.Makespan, Objective.Cost, Objective.TotalDelay, Objective.Extra, Objective.Changes]))
        {
            return closed;
        }

        // A wait can pay: to spare extra units, to keep to the baseline, or where a successor may start before its predecessor.
        return new FrontPlan(plan.Values, plan.Starts, plan.Modes, plan.People);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FrontPlan Keep(Candidate candidate, ObjectiveValues values)
    {
        var (times, isForward) = (candidate.Times, candidate.Direction == Direction.Forward);
        var starts = new int[finishes.Length];
        for (var activity = 0; activity < starts.Length; activity++)
        {
            (starts[activity], finishes[activity]) = isForward
                ? (times.Starts[activity], times.Finishes[activity])
                : (times.Makespan - times.Finishes[activity], times.Makespan - times.Starts[activity]);
        }

        values = values with { TotalDelay = problem.TotalDelayOf(finishes, projectFinishes) };
        return new FrontPlan(values, ImmutableCollectionsMarshal.AsImmutableArray(starts), [.. candidate.Modes], [.. candidate.People])
        {
            HasWaits = !isForward || candidate.NotBefore.AsSpan().ContainsAnyExcept(0),
        };
    }

    private void NoteInfeasible(Candidate candidate, long distance)
    {
        if (Front.Plans.Count == 0 && distance < Nearest.Distance && candidate.Direction == Direction.Forward)
        {
            Nearest = (Nearest.Candidate ?? new Candidate(problem), distance);
            Nearest.Candidate.CopyFrom(candidate);
        }
    }

    private void ReadClock()
    {
        nextClockReading = Decoder.StartsAssigned + PlacementsPerClockReading;
        if (context.Budget.Interruption != StopReason.Unspecified)
        {
            halted = true;
        }
    }
}
