using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Laws.Tests;

public sealed class PastLaw
{
    [Fact]
    public void The_past_does_not_change() => Law.Holds(Holds, cases: 400);

    [Theory]
    [InlineData(27940)] // A summary of which a part is left out.
    [InlineData(35233)] // People who come on record after the spending.
    public void Nor_does_it_in_a_kind_of_project_that_seldom_comes_up(int seed) => Holds(Sample.Of(seed));

    private static void Holds(Sample sample)
    {
        var (dice, plan) = (sample.Dice, sample.AnyPlan());
        var request = new UpdateProblemRequest { Problem = sample.Problem, Plan = plan, Ledger = new() };
        if (plan.Activities.All(planned => planned.State == ActivityState.Unspecified) || dice.Chance(0.3))
        {
            (request.Agreed, request.NowDate) = (plan, Past.DateWithin(sample.Problem, plan, dice));
        }

        var before = Update(request);
        var changes = new Changes(before.Problem, dice);

        // A calendar that comes with a status date also says how the days up to it went. A price does not.
        var isSameUpdate = request.Agreed is null || dice.Chance(0.25);
        request = isSameUpdate ? request : new() { Problem = before.Problem, Plan = before.Check.Plan, Ledger = new() };
        Func<Amendment>[] kinds = request.Agreed is null
            ? [changes.OfAPrice, changes.OfACalendar, changes.OfAnOption]
            : [changes.OfAPrice];
        request.Edits.Add(Enumerable.Range(0, dice.Between(1, 3)).Select(_ => dice.OneOf(kinds)()));
        var after = UnlessRefused(request);
        SamePast(before, after, $"After {request.Edits}");
        if (dice.Chance(0.3))
        {
            var later = Update(new() { Problem = after.Problem, Plan = after.Check.Plan, Ledger = new() });
            SamePast(before, later, $"An update after {request.Edits}");
        }
    }

    private static void SamePast(UpdateProblemResponse before, UpdateProblemResponse after, string when)
    {
        foreach (var (task, was, now) in before.Problem.Activities
            .Zip(before.Check.Plan.Activities, after.Check.Plan.Activities))
        {
            Same(Facts(was, task.Progress), Facts(now, task.Progress), $"The facts of a task. {when}");
        }

        foreach (var (was, now) in before.Check.Ledger.Activities.Zip(after.Check.Ledger.Activities)
            .Concat(before.Check.Ledger.Summaries.Zip(after.Check.Ledger.Summaries)))
        {
            Same((was.Id, was.Spent), (now.Id, now.Spent), $"What was spent. {when}");
        }

        // New work opens a finished project again, and the days in between then count.
        if (before.Check.Plan.FinishDate.Moment() >= Past.TodayOf(before.Problem))
        {
            Same(PastOverhead(before), PastOverhead(after), $"The overhead so far. {when}");
        }
    }

    /// <summary>Where only a day is on record, its hour is no fact.</summary>
    private static string Facts(PlannedActivity planned, Progress? record) => planned.State switch
    {
        ActivityState.Finished => $"{planned.Id} {planned.Mode} {planned.Assignees} "
            + $"{AsFineAs(record?.ActualStartDate, planned.StartDate)} {AsFineAs(record?.ActualFinishDate, planned.FinishDate)}",
        ActivityState.UnderWay => $"{planned.Id} {planned.Mode} {AsFineAs(record?.ActualStartDate, planned.StartDate)}",
        _ => planned.Id,
    };

    private static string AsFineAs(string? recorded, string date) =>
        recorded?.Contains('T') == true ? date : date[..10];

    private static decimal PastOverhead(UpdateProblemResponse update)
    {
        var (problem, plan) = (update.Problem, update.Check.Plan);
        var timeline = Timeline.Of(problem)!;
        var left = plan.WorkingPeriods - timeline.Own.CountBefore(timeline.PeriodAt(Past.TodayOf(problem)));
        return (decimal)plan.OverheadCost - ((decimal)problem.OverheadPerPeriod * Math.Max(0, left));
    }
}
