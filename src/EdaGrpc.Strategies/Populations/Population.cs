using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Populations;

/// <summary>
/// What the paper's EDA and GA have in common, so that they differ only in how they make a new individual.
/// </summary>
internal sealed class Population(SearchContext context)
{
    /// <summary>The paper's population and generations in its first experiment.</summary>
    public const int DefaultSize = 100, DefaultGenerations = 100;

    public static readonly StrategyOption Selection = StrategyOptions.Number(
        "selection", "The share of the population that is selected, Pareto front by Pareto front.", 0.3, 0.01, 1);

    /// <summary>
    /// Their individuals never wait, which sparing extra units, keeping to a baseline and a spend limit need.
    /// </summary>
    public static readonly Feature[] Features =
        [.. Enum.GetValues<Feature>().Except(
            [Feature.Unspecified, Feature.Extra, Feature.Changes, Feature.SpendLimit])];

    private readonly StockLedger[] _stocks = [.. context.Workers.Select(_ => new StockLedger(context.Problem))];
    private readonly Stack<Candidate> _spare = [];
    private List<Individual> _members = [];
    private int _firstWorker;

    /// <summary>The best of the population. Empty only if the budget allowed no schedule at all.</summary>
    public IReadOnlyList<Individual> Select() =>
        _members[..Math.Min(
            _members.Count, Math.Max(2, (int)Math.Round(context.Options.GetNumber(Selection) * context.Population)))];

    /// <summary>The first generation: the starting plans, then random individuals.</summary>
    public void Initialise()
    {
        RandomChoices[] choices = [.. context.Workers.Select(worker => new RandomChoices(context, worker))];
        _members = ParetoRanking.Rank(Make((worker, index, candidate) =>
        {
            if (index < context.StartingPoints.Length)
            {
                candidate.CopyFrom(context.StartingPoints[index]);
            }
            else
            {
                choices[worker.Index].DrawAll(candidate);
            }
        }), context.Objectives);
    }

    /// <summary>Makes and evaluates a population's worth of individuals, on all workers.</summary>
    /// <param name="fill">
    /// Sets the order, modes and people of a candidate, which holds some earlier individual's.
    /// </param>
    public IReadOnlyList<Individual> Generate(Action<SearchWorker, Candidate> fill) =>
        Make((worker, _, candidate) => fill(worker, candidate));

    /// <summary>The best of the old and the new survive; among equals, the new.</summary>
    public void Replace(IReadOnlyList<Individual> offspring)
    {
        var ranked = ParetoRanking.Rank([.. offspring, .. _members], context.Objectives);
        _members = ranked[..Math.Min(ranked.Count, context.Population)];
        foreach (var loser in ranked.Skip(_members.Count))
        {
            _spare.Push(loser.Candidate);
        }
    }

    private Individual[] Make(Action<SearchWorker, int, Candidate> fill)
    {
        var (size, workers) = (context.Population, context.Workers.Length);
        var candidates = Enumerable.Range(0, size).Select(_ => _spare.TryPop(out var candidate) ? candidate : null)
            .ToArray();
        var made = new Individual?[size];
        context.RunOnWorkers(worker =>
        {
            for (var index = (worker.Index + workers - _firstWorker) % workers; index < size && !worker.ShouldStop;
                index += workers)
            {
                var candidate = candidates[index] ?? new Candidate(context.Problem);
                fill(worker, index, candidate);
                made[index] = Evaluate(worker, candidate);
            }
        });

        // Dealing goes on where it stopped, so every worker spends its share of a schedule budget, however small the
        // population.
        _firstWorker = (_firstWorker + size) % workers;
        return [.. made.OfType<Individual>()];
    }

    private Individual Evaluate(SearchWorker worker, Candidate candidate)
    {
        worker.Decoder.Decode(candidate);
        worker.Offer(candidate);
        worker.Sorter.SortByStart(candidate);
        _stocks[worker.Index].Reset(candidate.Modes);
        return new(candidate, worker.ValuesOf(candidate), _stocks[worker.Index].Excess + candidate.Times.Lateness);
    }
}
