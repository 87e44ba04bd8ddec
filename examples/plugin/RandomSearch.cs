using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace Example;

public sealed class RandomSearch : IStrategy
{
    public StrategyInfo Info { get; } = new() { Name = "random", Description = "Tries random plans.", DefaultPopulation = 100 };

    public void Search(SearchContext context)
    {
        do
        {
            context.RunOnWorkers(worker =>
            {
                var candidate = new Candidate(context.Problem);
                for (var count = 0; count < context.Population && !worker.ShouldStop; count++)
                {
                    foreach (var activity in context.Problem.Activities)
                    {
                        candidate.SetMode(activity.Modes[worker.Random.Next(activity.Modes.Length)]);
                    }

                    worker.Sorter.SortBy(candidate, [.. candidate.Order.Select(_ => worker.Random.Next(1000))]);
                    worker.Decoder.Decode(candidate);
                    worker.Offer(candidate);
                }
            });
        }
        while (context.EndGeneration());
    }
}
