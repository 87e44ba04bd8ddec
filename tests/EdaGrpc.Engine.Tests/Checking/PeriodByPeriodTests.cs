using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Tests.Checking;

/// <summary>Holds the checker's sweeps against a reading of the contract that looks at every period in turn.</summary>
public sealed class PeriodByPeriodTests
{
    private const int Horizon = 60;

    [Fact]
    public void Finishes_costs_links_and_overloads_of_random_plans_agree()
    {
        var (feasible, overloaded, paused) = (0, 0, 0);
        for (var seed = 0; seed < 2_000; seed++)
        {
            var problem = RandomProblems.Whole(seed, activities: 2 + (seed % 5));
            var random = new Random(seed);
            var work = problem.Activities.Select(activity => Place(problem, activity, random)).ToList();

            var verdict = new PlanChecker(problem).Check(new Plan { Activities = { work.Select(item => item.Planned) } });

            Assert.Equal(work.Select(item => item.Finish), verdict.Plan.Activities.Select(activity => activity.Finish));
            Assert.Equal((double)Cost(problem, work), verdict.Plan.Cost);
            Assert.Equal(BrokenLinks(problem, work), Found(ViolationKind.Link).Select(found => string.Join('>', found.ActivityIds)));
            Assert.Equal(
                Overloads(problem, work),
                Found(ViolationKind.Capacity).Where(found => found.Message.Contains("overloaded", StringComparison.Ordinal))
                    .Select(found => (found.ResourceIds[0], found.Period)));
            Assert.Equal(
                problem.Resources.Where(stock => !stock.IsRenewable() && work.Sum(item => item.Use(stock)) > stock.Capacity).Select(stock => stock.Id),
                Found(ViolationKind.Stock).Select(found => found.ResourceIds[0]));
            feasible += verdict.Feasible ? 1 : 0;
            overloaded += Found(ViolationKind.Capacity).Any() ? 1 : 0;
            paused += verdict.Plan.Activities.Any(activity => activity.Pauses.Count > 0) ? 1 : 0;

            IEnumerable<Violation> Found(ViolationKind kind) => verdict.Violations.Where(violation => violation.Kind == kind);
        }

        Assert.All([feasible, overloaded, paused], cases => Assert.InRange(cases, 20, 1_950));
    }

    private static Work Place(Problem problem, Activity activity, Random random)
    {
        var index = random.Next(activity.Modes.Count);
        var mode = activity.Modes[index];
        var people = problem.Resources.Where(resource => resource.Skills.Count > 0).OrderBy(_ => random.Next())
            .Take(mode.SkillNeeds.Sum(need => need.Headcount())).Select(person => person.Id);
        var planned = new PlannedActivity { Id = activity.Id, Mode = $"{index + 1}", Start = random.Next(12), Assignees = { people } };
        var work = new Work(planned, mode, []);
        var used = problem.Resources.Where(resource => resource.IsRenewable() && work.Use(resource) > 0).ToList();
        work.Periods.AddRange(Enumerable.Range(planned.Start, Horizon)
            .Where(period => !activity.MayPause || used.TrueForAll(resource => Capacity(resource, period) > 0))
            .Take(mode.Duration));
        return work;
    }

    private static int Capacity(Resource resource, int period) => resource.Windows
        .Where(window => Enumerable.Range(0, Math.Max(1, window.Occurrences))
            .Select(repeat => period - (repeat * window.RepeatEvery)).Any(shifted => shifted >= window.Start && shifted < window.End))
        .Min(window => (int?)window.Capacity) ?? resource.BaseCapacity();

    private static decimal Cost(Problem problem, List<Work> work) =>
        ((decimal)problem.OverheadPerPeriod * work.Max(item => item.Finish))
        + work.Sum(item => (decimal)item.Mode.FixedCost + problem.Resources.Sum(resource =>
            item.Use(resource) * ((decimal)resource.PricePerUnit + ((decimal)resource.PricePerUnitPeriod * item.Periods.Count))));

    private static IEnumerable<string> BrokenLinks(Problem problem, List<Work> work) =>
        from link in problem.Links
        let before = work.Single(item => item.Planned.Id == link.Predecessor)
        let after = work.Single(item => item.Planned.Id == link.Successor)
        where link.Lag > link.Type switch
        {
            LinkType.StartStart => after.Planned.Start - before.Planned.Start,
            LinkType.FinishFinish => after.Finish - before.Finish,
            LinkType.StartFinish => after.Finish - before.Planned.Start,
            _ => after.Planned.Start - before.Finish,
        }
        select $"{link.Predecessor}>{link.Successor}";

    /// <summary>The first period of each unbroken stretch.</summary>
    private static IEnumerable<(string, int)> Overloads(Problem problem, List<Work> work)
    {
        return from resource in problem.Resources
               from period in Enumerable.Range(0, Horizon)
               where resource.IsRenewable() && IsOver(resource, period) && !IsOver(resource, period - 1)
               select (resource.Id, period);

        bool IsOver(Resource resource, int period) =>
            work.Where(item => item.Periods.Contains(period)).Sum(item => item.Use(resource)) is > 0 and var load
            && load > Capacity(resource, period);
    }

    private sealed record Work(PlannedActivity Planned, Mode Mode, List<int> Periods)
    {
        public int Finish => Periods.Count > 0 ? Periods[^1] + 1 : Planned.Start;

        public int Use(Resource resource) =>
            Mode.Demands.Where(demand => demand.ResourceId == resource.Id).Sum(demand => demand.Amount)
            + Planned.Assignees.Count(person => person == resource.Id);
    }
}
