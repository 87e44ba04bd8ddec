namespace EdaGrpc.Laws.Tests;

public sealed class AsAgreedLaw
{
    [Fact]
    public void A_week_that_went_as_agreed_changes_nothing() => Law.Holds(Holds, cases: 300);

    [Theory]
    [InlineData(1643)] // Not by, against finished work whose people are not on record.
    [InlineData(6852)] // Extra units under a spend limit.
    public void So_does_one_of_a_kind_that_seldom_comes_up(int seed) => Holds(Sample.Of(seed));

    private static void Holds(Sample sample)
    {
        var (dice, agreed) = (sample.Dice, sample.AnyPlan());
        var (problem, latest, today) = (sample.Problem, agreed, Past.TodayOf(sample.Problem));
        var (steps, agreesAgain) = (dice.Between(1, 3), dice.Chance(0.4));
        for (var step = 0; step < steps; step++)
        {
            var date = dice.TimeOn(today.Date.AddDays(dice.OneOf(1, 1, 2, 3, 4, 7, 7, 100)), problem);
            var update = Update(new()
            {
                Problem = problem,
                Agreed = step == 0 || agreesAgain ? latest : null,
                NowDate = date,
                Plan = dice.Chance(0.5) ? latest : null,
            });
            (problem, today) = (update.Problem, date.Moment());
            if (update.Check is not null)
            {
                SamePlan(agreed, Feasible(update.Check, $"The carried plan on {date}"), $"The carried plan on {date}");
                Same(0, update.Check.Plan.Changes, $"The carried plan's changes on {date}");
            }

            var result = Solve(problem, new() { Rule = ChoiceRule.FewestChanges });
            Assert.True(
                result.Front.Count > 0, $"No plan on {date}: {result.Summary.Reasons.FirstOrDefault()?.Message}");
            latest = result.Front.Single();
            Same(0, latest.Changes, $"The changes on {date}");
            SamePlan(agreed, latest, $"The new plan on {date}");
        }
    }
}
