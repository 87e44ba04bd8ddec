using EdaGrpc.Benchmarks.Statistics;

namespace EdaGrpc.Benchmarks.Tests;

public sealed class StatisticsTests
{
    [Fact]
    public void Hollander_and_Wolfes_depression_scores_give_V_40_and_p_0_039()
    {
        double[] before = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30], after = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29];

        var test = SignedRankTest.Of(before.Zip(after));

        Assert.Equal((2, 0, 7, 40), (test.Lower, test.Equal, test.Higher, test.RankSum));
        Assert.Equal(0.03906, test.PValue, 5);
    }

    [Fact]
    public void Darwins_maize_gives_p_0_041() =>
        Assert.Equal(0.041259765625, TestOf([6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75]).PValue, 12);

    /// <summary>From the usual table, two-sided at 5%.</summary>
    [Theory]
    [InlineData(6, 0)]
    [InlineData(8, 3)]
    [InlineData(10, 8)]
    [InlineData(20, 52)]
    [InlineData(30, 137)]
    [InlineData(50, 434)]
    [InlineData(60, 648)]
    [InlineData(100, 1955)]
    public void The_critical_rank_sum_is_the_last_that_is_significant(int pairs, int critical)
    {
        Assert.InRange(WithRankSum(critical).PValue, 0, 0.05);
        Assert.InRange(WithRankSum(critical + 1).PValue, 0.05, 1);

        SignedRankTest WithRankSum(int sum)
        {
            List<double> differences = [];
            for (var rank = pairs; rank > 0; rank--)
            {
                differences.Add(rank <= sum ? rank : -rank);
                sum -= rank <= sum ? rank : 0;
            }

            return TestOf(differences);
        }
    }

    [Theory]
    [InlineData(10, 2, 0.0386)]
    [InlineData(170, 130, 0.0209)]
    public void When_all_differences_tie_it_is_a_sign_test(int higher, int lower, double expected)
    {
        // 12 pairs: twice (1 + 12 + 66) / 4096. 300 pairs take the normal approximation: z = (20 × 150.5 - 0.5) / (√300 × 150.5 / 2).
        var test = TestOf([.. Enumerable.Repeat(0.3 - 0.2, higher), .. Enumerable.Repeat(-0.1, lower), 0, 0]);

        Assert.Equal((lower, 2, higher), (test.Lower, test.Equal, test.Higher));
        Assert.Equal(expected, test.PValue, 0.0001);
    }

    [Fact]
    public void A_missing_plan_loses_to_any_plan_and_ties_with_another_missing_one()
    {
        Assert.Equal(new(1, 1, 1, 2, 1), SignedRankTest.Of([(double.PositiveInfinity, 5), (double.PositiveInfinity, double.PositiveInfinity), (1, 900)]));
        Assert.Equal(1, SignedRankTest.Of([(3, 3)]).PValue);
    }

    [Fact]
    public void Hypervolumes_share_a_box_that_dominated_points_do_not_stretch()
    {
        Point fast = new() { Makespan = 10, Cost = 200 }, cheap = new() { Makespan = 20, Cost = 100 }, poor = new() { Makespan = 90, Cost = 900 };

        var box = new CommonBox([fast, cheap, poor], [Objective.Makespan, Objective.Cost]);

        // The box is 11 by 110. Each end dominates a strip of it, and the strips share a corner of 1 by 10.
        Assert.Equal(110.0 / 1210, box.HypervolumeOf([fast]), 12);
        Assert.Equal(210.0 / 1210, box.HypervolumeOf([fast, cheap]), 12);
        Assert.Equal(0, box.HypervolumeOf([poor]));
    }

    private static SignedRankTest TestOf(IEnumerable<double> differences) => SignedRankTest.Of(differences.Select(difference => (difference, 0.0)));
}
