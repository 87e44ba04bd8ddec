using CsCheck;
using EdaGrpc.Engine.Choosing;
using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Engine.Tests.Choosing;

public sealed class ChoosingTests
{
    private static readonly Objective[] TimeAndCost = [Objective.Makespan, Objective.Cost];

    private static readonly Problem Dated = new() { Calendar = new WorkCalendar { StartDate = "2027-03-01" } };

    [Fact]
    public void The_balanced_plan_of_an_ordinary_front_is_its_knee()
    {
        Point[] front = [At(100, 1000), At(105, 930), At(110, 920), At(120, 910), At(130, 905)];

        Assert.Equal(1, BalancedPlan.IndexIn(Dated, front, TimeAndCost));
    }

    [Fact]
    public void A_long_flat_tail_does_not_move_the_balanced_plan()
    {
        Point[] head = [At(144, 1000), At(150, 960), At(165, 930), At(190, 915), At(215, 905)];
        var alone = BalancedPlan.IndexIn(Dated, head, TimeAndCost);

        Gen.Select(Gen.Int[1, 100], Gen.Int[20, 200]).Sample((count, step) =>
        {
            var tail = Enumerable.Range(1, count).Select(place => At(215 + (place * step), 905 - (2 * place)));
            return BalancedPlan.IndexIn(Dated, [.. head, .. tail], TimeAndCost) == alone;
        }, seed: "0000000000a1");
    }

    [Fact]
    public void A_slow_plan_that_saves_more_than_its_share_is_no_tail()
    {
        Point[] front = [At(10, 100_000), At(20, 10_000), At(25, 9_900), At(90, 9_800)];

        Assert.Equal(1, BalancedPlan.IndexIn(Dated, front, TimeAndCost));
    }

    [Fact]
    public void The_tail_is_measured_from_the_status_date()
    {
        Point[] front = [At(1020, 1000), At(1022, 999), At(1030, 998.9), At(1100, 990), At(1400, 989)];

        Assert.Equal(1, BalancedPlan.IndexIn(new Problem { Now = 1000 }, front, TimeAndCost));
        Assert.Equal(3, BalancedPlan.IndexIn(new Problem(), front, TimeAndCost));
    }

    [Theory]
    [InlineData("{}", 4)]
    [InlineData("""{ "finishByDate": "2027-03-08" }""", 6)]
    [InlineData("""{ "finishBy": 6, "rule": "CHOICE_RULE_FASTEST" }""", 3)]
    [InlineData("""{ "maxCost": 399.99 }""", 6)]
    [InlineData("""{ "finishByDate": "2027-03-08", "confidence": 0.8 }""", 4)]
    [InlineData("""{ "finishByDate": "2027-03-08", "confidence": 0.5 }""", 6)]
    [InlineData("""{ "finishByDate": "2027-03-08", "confidence": 0.81 }""", 3)]
    public void The_limits_narrow_the_front_and_the_rule_takes_one(string choice, int makespan)
    {
        var narrowed = new PlanChooser(Dated, PlanChoice.Parser.ParseJson(choice), hasRisk: true).Narrow(Result());

        Assert.Equal(makespan, Assert.Single(narrowed.Front).Makespan);
        Assert.Equal(1, narrowed.Summary.FrontSize);
    }

    [Theory]
    [InlineData("""{ "finishBy": 2 }""", "No plan found is done by 2027-03-02. The fastest is done by 2027-03-03 and costs 900.")]
    [InlineData("""{ "maxCost": 99 }""", "No plan found costs 99 or less. The cheapest is done by 2027-03-09 and costs 100.")]
    [InlineData("""{ "finishBy": 4, "confidence": 0.8 }""", "The fastest is done by 2027-03-05 with 80% confidence")]
    public void When_no_plan_suits_the_reason_says_how_near_the_front_comes(string choice, string words)
    {
        var narrowed = new PlanChooser(Dated, PlanChoice.Parser.ParseJson(choice), hasRisk: true).Narrow(Result());

        Assert.Empty(narrowed.Front);
        Assert.Contains(words, Assert.Single(narrowed.Summary.Reasons).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "finishByDate": "soon" }""", "choice.finish_by_date")]
    [InlineData("""{ "finishByDate": "2027-03-08", "finishBy": 5 }""", "choice.finish_by_date")]
    [InlineData("""{ "finishBy": 5, "confidence": 0.8 }""", "choice.confidence")]
    [InlineData("""{ "maxCost": "NaN" }""", "choice.max_cost")]
    [InlineData("""{ "rule": "CHOICE_RULE_FEWEST_CHANGES" }""", "choice.rule")]
    public void A_faulty_choice_is_refused_by_its_field(string choice, string field)
    {
        var error = Assert.Throws<InvalidRequestException>(
            () => new PlanChooser(Dated, PlanChoice.Parser.ParseJson(choice), hasRisk: false));

        Assert.Equal(field, Assert.Single(error.Faults).Field);
    }

    private static Point At(int makespan, double cost) => new() { Makespan = makespan, Cost = cost };

    private static SolveResult Result() => new()
    {
        Front = { Simulated(3, 900), Simulated(4, 400), Simulated(6, 200), Simulated(7, 100) },
        Summary = new Summary { Objectives = { TimeAndCost } },
    };

    private static Plan Simulated(int makespan, double cost) => new()
    {
        Makespan = makespan,
        Cost = cost,
        Risk = new Risk
        {
            FinishChances =
            {
                new FinishChance { Makespan = makespan, Chance = 0.5 },
                new FinishChance { Makespan = makespan + 2, Chance = 0.8 },
                new FinishChance { Makespan = makespan + 3, Chance = 1 },
            },
        },
    };
}
