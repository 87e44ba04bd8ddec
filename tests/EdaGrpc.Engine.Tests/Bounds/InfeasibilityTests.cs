using EdaGrpc.Engine.Solving;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Bounds;

public class InfeasibilityTests
{
    [Fact]
    public void AnActivityNoneOfWhoseModesFitsIsNamed() => AssertExplained(
        new() { Resources = { new Resource { Id = "crane", Capacity = 1 } }, Activities = { Task("lift", Mode(1, ("crane", 2)), Mode(2, ("crane", 3))) } },
        "'lift'", "'crane'");

    [Fact]
    public void ASkillThatNobodyHasIsNamed() => AssertExplained(
        new()
        {
            Resources = { new Resource { Id = "ana", Skills = { new Skill { Name = "weld", Level = 1 } } } },
            Activities = { Task("seam", new Mode { Duration = 1, SkillNeeds = { new SkillNeed { Skill = "weld", Level = 2 } } }) },
        },
        "'seam'", "weld");

    [Fact]
    public void AStockThatIsTooSmallIsNamed() => AssertExplained(
        new() { Resources = { Stock("steel", 3) }, Activities = { Task("a", Mode(1, ("steel", 2))), Task("b", Mode(1, ("steel", 2))) } },
        "'steel'", "4");

    [Fact]
    public void StocksThatAreOnlyJointlyTooSmallAreNamedTogether() => AssertExplained(
        new() { Resources = { Stock("N1", 4), Stock("N2", 4) }, Activities = { Either("a", 3), Either("b", 3), Either("c", 3) } },
        "'N1'", "'N2'", "together");

    [Fact]
    public void StocksThatFitOnlyInFractionsAreProvenTooSmall() => AssertExplained(
        new() { Resources = { Stock("N1", 5), Stock("N2", 5) }, Activities = { Either("a", 3), Either("b", 3), Either("c", 3) } },
        "'N1'", "'N2'");

    [Fact]
    public void ADeadlineThatLinksRuleOutIsNamed() => AssertExplained(
        new() { Activities = { Task("dig", Mode(4)), new Activity(Task("pour", Mode(2))) { Deadline = 5 } }, Links = { Link("dig", "pour") } },
        "'pour'", "5");

    [Fact]
    public void PinsThatClashAreNamed() => AssertExplained(
        new()
        {
            Resources = { new Resource { Id = "crane", Capacity = 1 } },
            Activities = { new Activity(Task("a", Mode(3, ("crane", 1)))) { Pin = new() { Start = 0 } }, new Activity(Task("b", Mode(3, ("crane", 1)))) { Pin = new() { Start = 2 } } },
        },
        "'a'", "'b'", "'crane'");

    [Fact]
    public void NotFindingAPlanIsUnknown()
    {
        var request = new SolveRequest { Problem = new() { Activities = { Task("a", Mode(1)) } } };

        Assert.Equal(SolveStatus.Unknown, new Solver([new Scripted(_ => { })]).Solve(request, TestContext.Current.CancellationToken).Status);
    }

    private static Activity Either(string id, int amount) => Task(id, Mode(1, ("N1", amount)), Mode(1, ("N2", amount)));

    private static void AssertExplained(Problem problem, params string[] words)
    {
        var result = Solve(problem);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.All(words, word => Assert.Contains(word, result.Summary.Reasons[0].Message, StringComparison.Ordinal));
    }
}
