using EdaGrpc.Engine.Answers;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Solving;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Solving;

public sealed class MemoryEstimateTests
{
    // A row with two dates, as objects.
    private const int RowBytes = 200;

    [Fact]
    public void A_ledgers_estimate_has_room_for_all_its_rows()
    {
        var solved = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = RandomProblems.Real(seed, activities: 8, longestDuration: 3 + (10 * (seed % 3)));
            if (Solve(problem, schedules: 50).Front is [var plan, ..])
            {
                var ledger = new PlanChecker(problem).Check(plan, new LedgerOptions()).Ledger;
                var rows = ledger.Periods.Count + ledger.Resources.Sum(resource => 1 + resource.Load.Count)
                    + ledger.Activities.Concat(ledger.Summaries).Sum(row => 1 + row.Resources.Count + row.Pauses.Count);

                Assert.InRange(MemoryEstimate.OfLedger(problem, plan), RowBytes * rows, 50 * RowBytes * rows);
                solved++;
            }
        }

        Assert.InRange(solved, 15, 60);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(40, 3)]
    [InlineData(40, 52)]
    public void A_look_aheads_estimate_follows_its_teams_and_its_weeks(int team, int weeks)
    {
        var mode = new Mode { Duration = 300, SkillNeeds = { new SkillNeed { Skill = "fitter", Count = team } } };
        var problem = new Problem
        {
            Calendar = new() { StartDate = "2027-03-01" },
            Resources =
            {
                Enumerable.Range(0, team)
                    .Select(person => new Resource { Id = $"p{person}", Skills = { new Skill { Name = "fitter" } } }),
            },
            Activities = { new Activity { Id = "fit", Modes = { mode } } },
        };
        var (plan, options) = (Solve(problem, schedules: 1).Front[0], new LookAheadOptions { Weeks = weeks });

        var sent = LookAheads.Of(problem, plan, options).CalculateSize();

        Assert.InRange(MemoryEstimate.OfLookAhead(problem, plan, options), 2 * sent, 20 * sent);
    }
}
