using CsCheck;
using EdaGrpc.Server.Calls;

namespace EdaGrpc.Server.Tests.Solving;

public sealed class PlanPartsTests
{
    [Fact]
    public void Parts_are_small_and_merge_into_the_plan() =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, 900_000]).Array[0, 14].Sample(
        items =>
        {
            var plan = new Plan
            {
                Makespan = 9,
                Extra = 1.5,
                Risk = new() { P80 = 11 },
                Projects = { new PlannedProject { Id = "p" } },
            };
            foreach (var (list, length) in items)
            {
                Add(plan, list, new string('a', length));
            }

            var parts = PlanParts.Of(plan, 4, interim: false).ToList();

            Assert.All(parts, part => Assert.InRange(part.Plan.CalculateSize(), 0, PlanParts.MostBytes));
            Assert.Equal(parts.Count - 1, parts.FindIndex(part => !part.Continues));
            Assert.Equal((9, 1), (parts[0].Plan.Makespan, parts[0].Plan.Projects.Count));
            var joined = new Plan();
            parts.ForEach(part => joined.MergeFrom(part.Plan));
            Assert.Equal(plan, joined);
        },
        seed: "0000000000001",
        iter: 30,
        threads: 1);

    private static void Add(Plan plan, int list, string id) => new Action[]
    {
        () => plan.Activities.Add(new PlannedActivity { Id = id }),
        () => plan.Summaries.Add(new PlannedSummary { Id = id }),
        () => plan.ExtraWork.Add(new ExtraWork { ResourceId = id }),
        () => plan.Changed.Add(new Change { ActivityId = id }),
        () => plan.Risk.Criticalities.Add(new Criticality { ActivityId = id }),
    }[list]();
}
