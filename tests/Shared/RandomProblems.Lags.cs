namespace EdaGrpc.Testing;

internal static partial class RandomProblems
{
    /// <summary>
    /// As <see cref="Whole"/> or <see cref="Real"/>, with maximum lags. Without an outline, some links run back to earlier
    /// activities, and may close cycles.
    /// </summary>
    public static Problem Lagged(int seed, int activities, int longestDuration = 3, int capacityScale = 1)
    {
        var problem = seed % 3 == 0
            ? Whole(seed, activities, longestDuration, capacityScale)
            : Real(seed, activities, longestDuration, capacityScale);
        var random = new Random(seed + 1_000_003);
        for (var added = 0; added <= activities / 6; added++)
        {
            var first = random.Next(activities - 1);
            var second = random.Next(first + 1, Math.Min(activities, first + 4));
            var link = new Link { Predecessor = Id(first), Successor = Id(second), Type = (LinkType)random.Next(1, 5) };
            link.Lag = random.Next(-2, 3);
            link.Elapsed = problem.Calendar is not null && random.Next(3) == 0;
            link.MaxLag = link.Lag + random.Next(longestDuration + (activities / 3));
            Sometimes(random, problem.Summaries.Count == 0 ? 3 : 0, () => problem.Links.Add(new Link
            {
                Predecessor = Id(second),
                Successor = Id(random.Next(second)),
                Type = (LinkType)random.Next(1, 5),
                Lag = -random.Next(longestDuration, (2 * longestDuration) + activities),
            }));
            problem.Links.Add(link);
        }

        return problem;
    }
}
