using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.Eda;

/// <summary>The default strategy. It samples orders and modes uniformly, and repairs the stocks.</summary>
internal sealed class EdaStrategy : IStrategy
{
    public StrategyInfo Info { get; } = new()
    {
        Name = "eda",
        Description = "Samples orders and modes.",
        DefaultPopulation = 100,
        Features = { Enum.GetValues<Feature>().Skip(1) },
    };

    public void Search(SearchContext context)
    {
        do
        {
            context.RunOnWorkers(worker => Sample(context, worker));
        }
        while (context.EndGeneration());
    }

    private static void Sample(SearchContext context, SearchWorker worker)
    {
        var (candidate, keys) = (new Candidate(context.Problem), new int[context.Problem.Activities.Length]);
        for (var sample = 0; sample < context.Population && !worker.ShouldStop; sample++)
        {
            for (var activity = 0; activity < keys.Length; activity++)
            {
                var modes = context.Problem.Activities[activity].Modes;
                keys[activity] = worker.Random.Next(keys.Length);
                candidate.SetMode(worker.Random.Next(context.Population) < sample ? modes[worker.Random.Next(modes.Length)] : context.LeanModes[activity]);
            }

            worker.Sorter.SortBy(candidate, keys);
            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
        }
    }
}
