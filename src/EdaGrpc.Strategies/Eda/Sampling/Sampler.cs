using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Eda.Goals;
using EdaGrpc.Strategies.Eda.Modelling;
using EdaGrpc.Strategies.Eda.Sequencing;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Eda.Sampling;

/// <summary>Makes decoded individuals, from the model or from known plans, and offers them to the front. Each is valid until the next.</summary>
internal sealed class Sampler
{
    // Fewer rounds than this leave the model unlearned, so a short budget shrinks the population instead.
    private const int LeastRounds = 6;
    private const int LeastPopulation = 3;

    private readonly ProblemTraits traits;
    private readonly CompiledProblem problem;
    private readonly SearchWorker worker;
    private readonly PlanModel model;
    private readonly Energy energy;
    private readonly Candidate candidate;
    private readonly ModeSampler modes;
    private readonly Justifier justifier;
    private readonly SteadySampler steady;
    private readonly UrgencyRule urgency;
    private readonly Dispatcher? dispatcher;
    private readonly int[] keys;
    private FrontPlan? adopted;
    private int startsSeen;
    private double effortPerSample;

    public Sampler(ProblemTraits traits, SearchWorker worker, PlanModel model, Energy energy, bool masksModes)
    {
        this.traits = traits;
        this.worker = worker;
        this.model = model;
        this.energy = energy;
        problem = traits.Problem;
        candidate = new(problem);
        modes = new(traits, candidate, model.Modes, energy, worker.Random, masksModes);
        justifier = new(traits, worker, energy);
        steady = new(traits, worker);
        urgency = new(traits, worker);
        dispatcher = traits is { Shop: { } shop, Staffable.Length: > 0 } ? new(shop, worker, traits.TimeStep) : null;
        keys = new int[traits.ActivityCount];
        effortPerSample = 4 * traits.ActivityCount;
    }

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

        modes.SetLean();
        if (dispatcher is null)
        {
            urgency.Plan(candidate);
        }
        else
        {
            dispatcher.Plan(candidate, urgency.LatestStarts(candidate));
        }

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
            modes.Repair();
            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
            yield return candidate;
        }
    }

    /// <summary>A plan of the front that beats all elites, as an exact partner's may; null if there is none.</summary>
    public Candidate? PartnersPlan(SearchContext context, Goal goal, Elites elites)
    {
        var best = context.Front.Plans.MinBy(plan => plan.Values[goal.Minimised]);
        if (best is null || best == adopted || !elites.AreGathered
            || worker.ValuesOf(elites.Members[0].Plan)[goal.Minimised] <= best.Values[goal.Minimised])
        {
            return null;
        }

        Resume(adopted = best);
        return candidate;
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

        if (model.Linkage.IsLearned)
        {
            model.Linkage.DrawChoices(candidate, worker.Random);
            modes.PayForStocks();
        }
        else
        {
            modes.Draw();
        }

        if (!model.Linkage.IsLearned && dispatcher is not null && energy.Goal.IsFastest && worker.Random.Next(2) == 0)
        {
            dispatcher.Plan(candidate, urgency.LatestStarts(candidate));
            worker.Offer(candidate);
        }
        else
        {
            DrawBudgets();
            DrawOrder();

            // Choosing modes and people again in the decoder would break up the groups.
            justifier.DecodeAndImprove(candidate, model.Linkage.IsLearned ? null : modes.Stocks);
        }

        energy.Steer(candidate.Times);
        effortPerSample = double.Lerp(effortPerSample, worker.Decoder.StartsAssigned - began, 0.2);
        return candidate;
    }

    private void DrawBudgets()
    {
        for (var activity = 0; activity < candidate.ExtraBudgets.Length; activity++)
        {
            candidate.ExtraBudgets[activity] = worker.Random.NextDouble() < energy.ExtraShare ? long.MaxValue : 0;
        }
    }

    private void DrawOrder()
    {
        var isBackward = problem.IsReversible && worker.Random.Next(2) == 0;
        candidate.Direction = isBackward ? Direction.Backward : Direction.Forward;
        Array.Clear(candidate.NotBefore);
        problem.Links(candidate.Direction).Order.CopyTo(candidate.Order);
        if (model.Linkage.IsLearned)
        {
            model.Linkage.DrawStarts(candidate, keys);
        }
        else
        {
            model.Starts.Draw(candidate, worker.Random, keys);
        }

        worker.Sorter.SortBy(candidate, keys);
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
}
