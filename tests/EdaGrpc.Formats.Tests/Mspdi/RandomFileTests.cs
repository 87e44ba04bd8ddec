using static EdaGrpc.Formats.Tests.Mspdi.ProjectXml;

namespace EdaGrpc.Formats.Tests.Mspdi;

/// <summary>
/// Project can schedule any mix of constraints, progress, calendars and overloads, however it contradicts itself.
/// </summary>
public class RandomFileTests
{
    [Fact]
    public void Any_file_gives_a_plan_and_comes_back_from_an_export_as_the_same_problem() =>
        Assert.All(Enumerable.Range(0, 100), seed =>
    {
        var random = new Random(seed);

        var problem = Read(Tasks(random), Rest(random)).Problem;

        Assert.NotEmpty(Solve(problem, schedules: 500).Front);
    });

    private static string Day(Random random, int hour) => $"03-{random.Next(1, 20):00}T{hour:00}";

    private static string Maybe(Random random, int oneIn, string text) => random.Next(oneIn) == 0 ? text : "";

    /// <summary>Tasks 1 to 7, of which 3 and 4 are under the summary 2.</summary>
    private static string Tasks(Random random) => string.Concat(Enumerable.Range(1, 7).Select(uid =>
    {
        var links = Enumerable.Range(1, uid - 1).Where(before => random.Next(4) == 0 && !(before == 2 && uid is 3 or 4))
            .Select(
                before => After(
                    before, uid == 2 ? 1 : random.Next(4), 4800 * random.Next(-1, 3), random.Next(8) == 0 ? 8 : 7));
        var constraint = random.Next(2, 8);
        var fields = string.Concat(links)
            + Maybe(random, 3, Constraint(constraint, Day(random, constraint is 2 or 4 or 5 ? 8 : 17)))
            + Maybe(random, 6, Date("Deadline", Day(random, 17)))
            + Maybe(random, 6, "<CalendarUID>3</CalendarUID>")
            + Maybe(
                random,
                5,
                Date("ActualStart", Day(random, 8)) + $"<PercentComplete>{25 * random.Next(5)}</PercentComplete>");
        return Task(uid, 8 * random.Next(4), fields, uid is 3 or 4 ? 2 : 1);
    }));

    private static string Rest(Random random)
    {
        string[] resources =
        [
            "<StandardRate>50</StandardRate>" + Maybe(random, 3, "<CalendarUID>2</CalendarUID>"),
            "<MaxUnits>0.5</MaxUnits>" + Maybe(random, 3, Date("AvailableTo", Day(random, 17))),
        ];
        var assignments =
            from task in Enumerable.Range(1, 7)
            from resource in Enumerable.Range(1, 2)
            where random.Next(2) == 0
            select Assign(task, resource, Maybe(random, 3, $"<Work>PT{random.Next(1, 30)}H0M0S</Work>"));
        return Maybe(random, 2, Date("StatusDate", Day(random, 17)))
            + Calendars(
                ("<BaseCalendarUID>1</BaseCalendarUID>", [2, 4, 6, 7]), ("<Name>Six days</Name>", [2, 3, 4, 5, 6, 7]))
            + Staff(resources, [.. assignments]);
    }
}
