using CsCheck;
using EdaGrpc.Server.Calls;

namespace EdaGrpc.Server.Tests.Solving;

public sealed class PlanPartsTests
{
    [Fact]
    public void Parts_are_small_and_join_into_the_plan() => Gen.Int[0, 900_000].Array[0, 12].Sample(
        lengths =>
        {
            var plan = new Plan { Makespan = 9, Activities = { lengths.Select(length => new PlannedActivity { Id = new string('a', length) }) } };

            var parts = PlanParts.Of(plan, 4, interim: false).ToList();

            Assert.All(parts, part => Assert.InRange(part.Plan.CalculateSize(), 0, PlanParts.MostBytes));
            Assert.Equal(parts.Count - 1, parts.FindIndex(part => !part.Continues));
            var joined = parts[0].Plan.Clone();
            joined.Activities.AddRange(parts.Skip(1).SelectMany(part => part.Plan.Activities));
            Assert.Equal(plan, joined);
        },
        seed: "0000000000001",
        iter: 20,
        threads: 1);
}
