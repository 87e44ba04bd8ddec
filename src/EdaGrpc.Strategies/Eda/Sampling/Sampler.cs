using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Eda.Goals;
using EdaGrpc.Strategies.Eda.Modelling;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Eda.Sampling;

/// <summary>Makes decoded individuals, from the model or from known plans, and offers them to the front. Each is valid until the next.</summary>
internal sealed class Sampler(ProblemTraits traits, SearchWorker worker, PlanModel model, Energy energy, bool masksModes)
{
    private const int RepairTriesPerActivity = 20;

    // Fewer rounds than this leave the model unlearned, so a short budget shrinks the population instead.
    private const int LeastRounds = 6;
    private const int LeastPopulation = 3;

    private readonly CompiledProblem problem = traits.Problem;
    private readonly Candidate candidate = new(traits.Problem);
    private readonly StockLedger stocks = new(traits.Problem);
    private readonly Justifier justifier = new(traits, worker, energy);
    private readonly SteadySampler steady = new(traits, worker);
    private readonly UrgencyRule urgency = new(traits, worker);
    private readonly int[] keys = new int[traits.ActivityCount];
    private readonly int[] turns = [.. traits.Flexible];
    private readonly int[] masked = new int[traits.Flexible.Length];
    private int startsSeen;
    private double effortPerSample = 4 * traits.ActivityCount;

    /// <summary>The leanest modes, which fit the stocks if any are known to; and, when cost counts, the cheapest.</summary>
    public void OfferObviousPlans(SearchContext context)
    {
        if (worker.Index > 0)
        {
            return;
        }

        if (traits.HasBaseline)
        {
            steady.PushRight(candidate);
            worker.Offer(candidate);
            candidate.CopyFrom(new Candidate(problem));
        }

        SetLeanModes();
        urgency.Plan(candidate);
        worker.Offer(candidate);
        if (problem.HasExtraUnits)
        {
            Array.Clear(candidate.ExtraBudgets);
            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
        }

        if (context.Objectives.Contains(Objective.Cost) && !worker.ShouldStop)
        {
            foreach (var activity in traits.Flexible.Concat(traits.Staffable))
            {
                candidate.SetMode(problem.Activities[activity].Modes.MinBy(mode => problem.Modes[mode].LeastCost));
            }

            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
        }
    }

    /// <summary>What a cycle's samples must beat: the nearest plan of the front, or the caller's starting plans.</summary>
    public IEnumerable<Candidate> StartingPoints(SearchContext context, Goal goal)
    {
        if (!goal.IsEnd)
        {
            Resume(goal.Neighbours[0]);
            yield return candidate;
        }

        if (goal.ChangesWeight > 0 && traits.HasBaseline)
        {
            steady.PushRight(candidate);
            worker.Offer(candidate);
            yield return candidate;
        }

        // They are looked at once: later cycles know them through the elites.
        for (; goal.IsEnd && startsSeen < context.StartingPoints.Length; startsSeen++)
        {
            candidate.CopyFrom(context.StartingPoints[startsSeen]);
            stocks.Repair(candidate, worker.Random, RepairTriesPerActivity * keys.Length);
            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
            yield return candidate;
        }
    }

    /// <summary>A plan's modes and times, which is all that the model reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate Outline(FrontPlan plan)
    {
        candidate.Direction = Direction.Forward;
        for (var activity = 0; activity < keys.Length; activity++)
        {
            var (mode, start) = (plan.Modes[activity], plan.Starts[activity]);
            (candidate.Modes[activity], candidate.Times.Starts[activity], candidate.Times.Finishes[activity]) = (mode, start, start + traits.Durations[mode]);
        }

        return candidate;
    }

    public int PopulationFor(double effort, int wanted) => (int)Math.Min(wanted, Math.Max(LeastPopulation, effort / LeastRounds / effortPerSample));

    public Candidate Sample()
    {
        var began = worker.Decoder.StartsAssigned;
        if (energy.Goal.ChangesWeight > 0 && traits.HasBaseline && worker.Front.Plans.Count > 0)
        {
            steady.Sample(candidate);
            worker.Offer(candidate);
            return candidate;
        }

        DrawModes();
        for (var activity = 0; activity < candidate.ExtraBudgets.Length; activity++)
        {
            candidate.ExtraBudgets[activity] = worker.Random.NextDouble() < energy.ExtraShare ? long.MaxValue : 0;
        }

        candidate.Direction = problem.IsReversible && worker.Random.Next(2) == 0 ? Direction.Backward : Direction.Forward;
        Array.Clear(candidate.NotBefore);
        problem.Links(candidate.Direction).Order.CopyTo(candidate.Order);
        model.Starts.Draw(candidate, worker.Random, keys);
        worker.Sorter.SortBy(candidate, keys);
        justifier.DecodeAndImprove(candidate, stocks);
        energy.Steer(candidate.Times);
        effortPerSample = double.Lerp(effortPerSample, worker.Decoder.StartsAssigned - began, 0.2);
        return candidate;
    }

    private void Resume(FrontPlan plan)
    {
        if (problem.HasExtraUnits || traits.HasBaseline)
        {
            worker.Restore(plan, candidate);
            if (worker.ValuesOf(candidate) is var values
                && values.Covers(plan.Values,
                    [Objective.Makespan, Objective.Cost, Objective.TotalDelay, Objective.Extra, Objective.Changes]))
            {
                return;
            }
        }

        worker.Load(plan, candidate);
        if (traits.WaitsCanPay || problem.HasExtraUnits || traits.HasBaseline)
        {
            plan.Starts.CopyTo(candidate.NotBefore);
        }

        worker.Decoder.Decode(candidate);
    }

    /// <summary>
    /// The activities not yet drawn hold their leanest modes, and a mode that would leave them too little is masked, so a
    /// sample needs no repair. Masked modes get a second chance once the others have given back what they do not need.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawModes()
    {
        SetLeanModes();
        worker.Random.Shuffle(turns.AsSpan());
        var maskedCount = 0;
        foreach (var activity in turns)
        {
            var mode = model.Modes.Draw(activity, worker.Random);
            masked[maskedCount] = mode;
            maskedCount += Take(mode) ? 0 : 1;
        }

        foreach (var mode in masked.AsSpan(0, maskedCount))
        {
            Take(mode);
        }

        if (stocks.Excess > 0)
        {
            stocks.Repair(candidate, worker.Random, RepairTriesPerActivity * keys.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Take(int mode)
    {
        var current = candidate.Modes[problem.Modes[mode].Activity];
        if (mode != current)
        {
            if (masksModes && stocks.ExcessAfter(current, mode) > stocks.Excess)
            {
                return false;
            }

            stocks.Change(current, mode);
            candidate.SetMode(mode);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLeanModes()
    {
        foreach (var mode in traits.LeanModes)
        {
            candidate.SetMode(mode);
        }

        stocks.Reset(candidate.Modes);
    }
}
