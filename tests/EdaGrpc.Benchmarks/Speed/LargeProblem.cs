using EdaGrpc.Engine.Search;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>A generated multi-mode problem of any size: three modes, four renewables and two stocks, all priced, and about two links for each activity.</summary>
internal static class LargeProblem
{
    private const int Renewables = 4, Stocks = 2, Modes = 3;

    // Predecessors come from this many activities back, which leaves more work ready than the renewables can take.
    private const int LinkReach = 100;

    // A renewable takes about seven activities at once. A stock allows the middle mode on average, so it binds.
    private const int RenewableCapacity = 40, StockPerActivity = 6;

    public static Problem Generate(int activities, int seed)
    {
        var random = new SeededRandom(seed);
        var problem = new Problem { Name = $"Generated, {activities} activities, seed {seed}" };
        problem.Resources.Add(Enumerable.Range(0, Renewables + Stocks).Select(index => new Resource
        {
            Id = $"resource-{index + 1}",
            Kind = index < Renewables ? ResourceKind.Renewable : ResourceKind.NonRenewable,
            Capacity = index < Renewables ? RenewableCapacity : StockPerActivity * activities,
            PricePerUnit = 2,
        }));
        for (var index = 0; index < activities; index++)
        {
            // The shorter a mode, the more it demands.
            var (durations, amounts) = (Rising(), problem.Resources.Select(_ => Rising()).ToArray());
            var modes = durations.Select((duration, mode) => new Mode
            {
                Duration = duration,
                Demands = { problem.Resources.Zip(amounts, (resource, amount) => new Demand { ResourceId = resource.Id, Amount = amount[Modes - 1 - mode] }) },
            });
            problem.Activities.Add(new Activity { Id = $"{index}", Modes = { modes } });
            var predecessors = Enumerable.Range(0, 1 + random.Next(3)).Select(_ => index - 1 - random.Next(LinkReach)).Where(other => other >= 0).Distinct();
            problem.Links.Add(predecessors.Select(other => new Link { Predecessor = $"{other}", Successor = $"{index}" }));
        }

        return problem;

        int[] Rising() => [.. Enumerable.Range(0, Modes).Select(_ => 1 + random.Next(10)).Order()];
    }
}
