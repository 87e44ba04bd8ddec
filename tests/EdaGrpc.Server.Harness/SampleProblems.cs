namespace EdaGrpc.Server.Harness;

public static class SampleProblems
{
    /// <summary>
    /// Activities that share one crew, each slow and cheap or fast and dear. No plan is both fastest and cheapest, so a
    /// search runs until its budget ends.
    /// </summary>
    public static Problem TradeOff(int activities, int idLength = 1)
    {
        var random = new Random(activities);
        var problem = new Problem { Resources = { new Resource { Id = "crew", Kind = ResourceKind.Renewable, Capacity = 7 } } };
        for (var index = 0; index < activities; index++)
        {
            var (duration, cost) = (random.Next(1, 9), random.Next(10, 90));
            problem.Activities.Add(new Activity
            {
                Id = Id(index),
                Name = $"Confidential task {index}",
                Modes = { Mode(duration + random.Next(1, 6), cost, 2), Mode(duration, cost + random.Next(5, 60), 3) },
            });
            if (index >= 4)
            {
                problem.Links.Add(new Link { Predecessor = Id(index - random.Next(2, 5)), Successor = Id(index) });
            }
        }

        return problem;

        string Id(int index) => $"{index}".PadLeft(idLength, 'a');

        static Mode Mode(int duration, int cost, int crew) =>
            new() { Duration = duration, FixedCost = cost, Demands = { new Demand { ResourceId = "crew", Amount = crew } } };
    }
}
