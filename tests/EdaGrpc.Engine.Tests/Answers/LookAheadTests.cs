using EdaGrpc.Engine.Answers;
using static EdaGrpc.Engine.Tests.Solving.Solves;

namespace EdaGrpc.Engine.Tests.Answers;

public sealed class LookAheadTests
{
    [Fact]
    public void Someone_who_gives_a_share_of_their_time_is_listed_with_that_share()
    {
        var problem = Problem.Parser.ParseJson("""
            {
              "calendar": { "startDate": "2027-03-01" },
              "resources": [
                { "id": "ana", "capacity": 4, "unitsPerWhole": 4, "skills": [{ "name": "dev" }] },
                { "id": "ben", "capacity": 4, "unitsPerWhole": 4, "skills": [{ "name": "test" }] }],
              "activities": [{ "id": "build", "modes": [
                { "duration": 2, "skillNeeds": [{ "skill": "dev", "percent": 25 }, { "skill": "test" }] }] }]
            }
            """);

        var ahead = LookAheads.Of(problem, Solve(problem, schedules: 1).Front[0], new());

        Assert.Equal([("ana", 0.25), ("ben", 1)], ahead.Resources.Select(row => (row.ResourceId, row.Tasks[0].Units)));
        Assert.Equal(["2027-03-01", "2027-03-02"], ahead.Resources[0].Tasks[0].Days);
    }
}
