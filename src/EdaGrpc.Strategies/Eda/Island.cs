using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Eda.Annealing;
using EdaGrpc.Strategies.Eda.Goals;
using EdaGrpc.Strategies.Eda.Modelling;
using EdaGrpc.Strategies.Eda.Sampling;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Eda;

/// <summary>One worker's search: cycle after cycle of Mahdi et al.'s Algorithm 1, each for one goal and ending in annealing.</summary>
internal sealed class Island
{
    // The paper's selection.
    private const double SelectedShare = 0.3;

    // How far the model moves towards a selection. Modes learn slowly: a few samples say less about them than the prices do.
    private const double StartRate = 0.2, ModeRate = 0.03;

    // How far it moves towards the results of earlier cycles, which are annealed and so say more.
    private const double EliteRate = 0.7, NeighbourRate = 0.5;

    private readonly SearchContext context;
    private readonly EdaSettings settings;
    private readonly Pace pace;
    private readonly GoalPicker goals;
    private readonly Energy energy;
    private readonly PlanModel model;
    private readonly Sampler sampler;
    private readonly Selection selection;
    private readonly Annealer annealer;
    private readonly Elites[] allElites;
    private readonly IEnumerator<bool> steps;

    public Island(SearchContext context, SearchWorker worker, ProblemTraits traits, EdaSettings settings)
    {
        (this.context, this.settings) = (context, settings);
        pace = new Pace(context, worker);
        goals = new GoalPicker(context, worker, traits, pace);
        energy = new Energy(traits);
        model = new PlanModel(traits, settings.Constraints);
        sampler = new Sampler(traits, worker, model, energy, settings.Constraints);
        selection = new Selection(traits.Problem);
        annealer = new Annealer(traits, worker, model.Modes, energy);
        allElites = [.. Enumerable.Range(0, 3).Select(_ => new Elites(traits.Problem))];
        steps = Cycles().GetEnumerator();
    }

    public static void ShareElites(Island[] islands)
    {
        for (var kind = 0; kind < islands[0].allElites.Length; kind++)
        {
            Elites.Share(Array.ConvertAll(islands, island => island.allElites[kind]));
        }
    }

    /// <summary>The first step is taken even when time is already up, so that the shortest search returns a plan.</summary>
    public void RunGeneration(TimeSpan began)
    {
        pace.BeginGeneration(began);
        if (context.Generation == 0)
        {
            sampler.OfferObviousPlans(context);
        }

        while (!pace.IsGenerationOver)
        {
            steps.MoveNext();
        }
    }

    /// <summary>Yields after each small step, where a generation may end.</summary>
    private IEnumerable<bool> Cycles()
    {
        while (true)
        {
            pace.Update();
            var (goal, began) = (goals.Next(), pace.Spent);
            var elites = ElitesFor(goal);
            model.Reset(goal);
            energy.Aim(goal, model.Prices);
            if (settings.Learning)
            {
                var rate = goal.IsEnd ? EliteRate * elites.Trust : NeighbourRate;
                model.Estimate(goal.IsEnd ? elites.Plans : goal.Neighbours.Select(sampler.Outline), rate, rate);
            }

            foreach (var step in settings.LocalSearch ? Evolve(goal, began, goal.SamplingShare).Concat(Anneal(goal, began)) : Evolve(goal, began, 1))
            {
                yield return step;
            }

            if (goal.IsEnd)
            {
                var best = settings.LocalSearch ? annealer.Best : selection.Best;
                elites.Add(best, energy.RankOf(best));
            }
        }
    }

    /// <summary>Algorithm 1: put the constraints into the model, sample, select, estimate.</summary>
    private IEnumerable<bool> Evolve(Goal goal, double began, double share)
    {
        selection.Clear();
        foreach (var start in sampler.StartingPoints(context, goal))
        {
            selection.Consider(start, energy.Of(start), 1);
            yield return true;
        }

        do
        {
            model.PutInConstraints();
            var size = sampler.PopulationFor(share * Length(goal, began), context.Population);
            for (var sample = 0; sample < size; sample++)
            {
                var candidate = sampler.Sample();
                selection.Consider(candidate, energy.Of(candidate), (int)Math.Ceiling(SelectedShare * size));
                yield return true;
            }

            if (settings.Learning)
            {
                model.Estimate(selection.Chosen, StartRate, ModeRate);
            }
        }
        while (pace.Spent - began < share * Length(goal, began));
    }

    /// <summary>Cools the best sample over the rest of the cycle.</summary>
    private IEnumerable<bool> Anneal(Goal goal, double began)
    {
        energy.Pull(model.Modes, settings.Learning && goal.IsEnd ? ElitesFor(goal).Trust : 0);
        annealer.Begin(selection.Best);
        for (var (progress, spent) = (0.0, pace.Spent); progress < 1 && spent < began + Length(goal, began); spent = pace.Spent)
        {
            pace.CountMoves(annealer.Run(goal.Hot * Math.Pow(goal.Cold / goal.Hot, progress)));
            progress += (1 - progress) * (pace.Spent - spent) / Math.Max(1e-9, began + Length(goal, began) - spent);
            yield return true;
        }
    }

    /// <summary>Plans that spare extra work, or keep to the baseline, teach nothing about the fastest.</summary>
    private Elites ElitesFor(Goal goal) =>
        allElites[goal.Minimised == Objective.Extra ? 1 : goal.Minimised == Objective.Changes ? 2 : 0];

    /// <summary>The goal's effort, stretched or cut so that a whole number of cycles fills what is left of the budget.</summary>
    private double Length(Goal goal, double began) => (pace.Total - began) / Math.Max(1, Math.Round((pace.Total - began) / Math.Max(1, goal.Effort)));
}
