using MathNet.Numerics.Distributions;

namespace EdaGrpc.Benchmarks.Statistics;

/// <summary>Wilcoxon's two-sided test of paired values. Equal pairs are dropped, and equal differences share their mean rank.</summary>
/// <param name="Lower">Pairs in which the first value is lower.</param>
/// <param name="Equal">Pairs that are equal.</param>
/// <param name="Higher">Pairs in which the first value is higher.</param>
/// <param name="RankSum">Of the pairs in which the first value is higher; R calls it V.</param>
/// <param name="PValue">Exact for up to 200 unequal pairs, ties or not; beyond, the normal approximation, corrected for ties and continuity.</param>
internal sealed record SignedRankTest(int Lower, int Equal, int Higher, double RankSum, double PValue)
{
    private const int MostExactPairs = 200;

    // Differences are rounded to this many decimals, so that floating-point noise neither makes one nor breaks a tie.
    private const int Decimals = 9;

    public static SignedRankTest Of(IEnumerable<(double First, double Second)> pairs)
    {
        var all = pairs.Select(pair => pair.First == pair.Second ? 0 : Math.Round(pair.First - pair.Second, Decimals)).ToArray();
        var differences = Array.FindAll(all, difference => difference != 0);
        var sizes = Array.ConvertAll(differences, Math.Abs);
        var ranks = Array.ConvertAll(sizes, size => sizes.Count(other => other < size) + ((sizes.Count(other => other == size) + 1) / 2.0));
        var rankSum = ranks.Where((_, index) => differences[index] > 0).Sum();
        var smallerSum = Math.Min(rankSum, ranks.Sum() - rankSum);
        var tail = ranks.Length <= MostExactPairs
            ? ExactTail(ranks, smallerSum)
            : Normal.CDF(ranks.Sum() / 2, Math.Sqrt(ranks.Sum(rank => rank * rank) / 4), smallerSum + 0.5);
        var higher = differences.Count(difference => difference > 0);
        return new(differences.Length - higher, all.Length - differences.Length, higher, rankSum, Math.Min(1, 2 * tail));
    }

    /// <summary>The chance of a rank sum no greater than this when each sign is a coin's toss. Doubled, mean ranks are whole.</summary>
    private static double ExactTail(double[] ranks, double rankSum)
    {
        var chances = new double[(int)(2 * rankSum) + 1];
        chances[0] = 1;
        foreach (var doubled in ranks.Select(rank => (int)(2 * rank)))
        {
            for (var sum = chances.Length - 1; sum >= 0; sum--)
            {
                chances[sum] = (chances[sum] + (sum >= doubled ? chances[sum - doubled] : 0)) / 2;
            }
        }

        return chances.Sum();
    }
}
