using EdaGrpc.Engine.Search;

namespace EdaGrpc.Strategies.Eda;

/// <summary>One worker's search: cycle after cycle of Mahdi et al.'s Algorithm 1, each for one goal and ending in annealing.</summary>
internal sealed class Island
{
    private readonly SearchContext context;
    private readonly EdaSettings settings;
    private readonly Pace pace;
    private readonly GoalPicker goals;
    private readonly Energy energy;
    private readonly PlanModel model;
    private readonly Sampler sampler;
    private readonly Selection selection;
    private readonly Annealer annealer;
    private readonly Elites elites;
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
        elites = new Elites(traits.Problem);
        steps = Cycles().GetEnumerator();
    }

    public static void ShareElites(Island[] islands) => Elites.Share(Array.ConvertAll(islands, island => island.elites));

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
            model.Reset(goal);
            energy.Aim(goal, model.Prices);
            var trust = settings.Learning ? LearnFromEarlierCycles(goal) : 0;
            selection.Clear();
            foreach (var start in sampler.StartingPoints(context, goal))
            {
                selection.Consider(start, energy.Of(start), 1);
                yield return true;
            }

            var samplingShare = !settings.LocalSearch ? 1 : goal.IsEnd ? K.SampleShare : K.SweepSample;
            do
            {
                model.PutInConstraints();
                var size = sampler.PopulationFor(samplingShare * Length(goal, began), context.Population);
                for (var sample = 0; sample < size; sample++)
                {
                    var candidate = sampler.Sample();
                    selection.Consider(candidate, energy.Of(candidate), (int)Math.Ceiling(K.Select * size));
                    yield return true;
                }

                if (settings.Learning)
                {
                    model.Estimate(selection.Chosen, K.Rate);
                }
            }
            while (pace.Spent - began < samplingShare * Length(goal, began));

            var best = selection.Best;
            if (settings.LocalSearch)
            {
                energy.Pull(model.Modes, K.Pull * trust);
                annealer.Begin(best);
                var hot = goal.Hot * Math.Pow(K.FeedHot, trust);
                for (var (progress, spent) = (0.0, pace.Spent); progress < 1 && spent < began + Length(goal, began); spent = pace.Spent)
                {
                    pace.CountMoves(annealer.Run(hot * Math.Pow(goal.Cold / hot, progress)));
                    progress += (1 - progress) * (pace.Spent - spent) / Math.Max(1e-9, began + Length(goal, began) - spent);
                    yield return true;
                }

                best = annealer.Best;
            }

            if (goal.IsEnd)
            {
                elites.Add(best, energy.RankOf(best));
            }
        }
    }

    private double LearnFromEarlierCycles(Goal goal)
    {
        var trust = goal.IsEnd ? Math.Pow(elites.Plans.Count() / Math.Floor(K.Elites), K.TrustPower) : 0;
        model.Estimate(goal.IsEnd ? elites.Plans : goal.Neighbours.Select(sampler.Outline), goal.IsEnd ? K.Feed * trust : K.GapFeed);
        return trust;
    }

    /// <summary>The goal's effort, stretched or cut so that a whole number of cycles fills what is left of the budget.</summary>
    private double Length(Goal goal, double began) => (pace.Total - began) / Math.Max(1, Math.Round((pace.Total - began) / Math.Max(1, goal.Effort)));
}
