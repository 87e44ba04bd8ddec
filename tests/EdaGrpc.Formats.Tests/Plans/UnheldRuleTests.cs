using CsCheck;

namespace EdaGrpc.Formats.Tests.Plans;

/// <summary>Maximum lags, cycles and paces in the files that have no place for them.</summary>
public class UnheldRuleTests
{
    private static readonly Gen<Problem> Tangled = Gen.Int.Select(seed => WithCycles(new Random(seed)));

    [Theory]
    [InlineData(PlanFormat.Csv)]
    [InlineData(PlanFormat.Xlsx)]
    [InlineData(PlanFormat.Mspdi)]
    [InlineData(PlanFormat.P6Xml)]
    public void A_plan_with_maximum_lags_and_paces_reads_back_without_a_warning(PlanFormat format)
    {
        var problem = Example("concrete-pour.csv");
        var plan = Fastest(problem);

        var read = PlanReader.Read(Upload(PlanWriter.Write(problem, plan, format)), problem);

        Assert.Equal(Decisions(plan), Decisions(Assert.Single(read.Plans)));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData(PlanFormat.Mspdi)]
    [InlineData(PlanFormat.P6Xml)]
    public void A_project_file_has_the_paced_durations_and_names_what_it_lacks(PlanFormat format)
    {
        var problem = Import(
            "ID,Duration,Predecessors,Skills\nWeld,6,,welding\nPaint,1,Weld max 2,\n\n"
            + "Resource,Skills\nAna,welding pace 2").Problem;

        var written = PlanWriter.Write(problem, Fastest(problem), format);

        Assert.Equal([3, 1], Import(Upload(written)).Problem.Activities.Select(task => task.Modes[0].Duration));
        AssertWarns(written.Warnings, "no maximum lags", "'Weld' to 'Paint'");
        AssertWarns(written.Warnings, "no paces", "Ana");
    }

    [Fact]
    public void A_plan_s_table_has_the_paced_duration()
    {
        var problem = Import("ID,Duration,Skills\nWeld,6,welding\n\nResource,Skills\nAna,welding pace 2").Problem;

        var table = PlanWriter.Write(problem, Fastest(problem), PlanFormat.Csv).Content.ToStringUtf8();

        Assert.Contains("Weld,,1,0,3,3,Ana", table);
    }

    [Theory]
    [InlineData("A,2,C SS-9\nB,2,A FS-1\nC,2,B", "A>B-1 B>C")]
    [InlineData("C,2,B\nB,2,A FS-1\nA,2,C SS-9", "B>C A>B-1")]
    public void A_cycle_loses_only_the_link_that_points_back(string rows, string kept)
    {
        var written = ProblemWriter.Write(Import($"ID,Duration,Predecessors\n{rows}").Problem, PlanFormat.Mspdi);

        Assert.Equal(kept, Links(Import(Upload(written)).Problem));
        AssertWarns(written.Warnings, "no cycle", "'C' to 'A'");
    }

    [Theory]
    [InlineData(PlanFormat.Mspdi)]
    [InlineData(PlanFormat.P6Xml)]
    public void However_tangled_the_cycles_the_file_has_none_and_keeps_the_plan(PlanFormat format) =>
        Seeded.Check(Tangled, 25, problem =>
        {
            var plan = Fastest(problem);

            var file = Upload(PlanWriter.Write(problem, plan, format));

            // The import refuses a cycle, and dates the tasks by their links and constraints alone.
            Assert.Equal(Starts(plan), Starts(Fastest(Import(file).Problem)));
        });

    private static List<string> Starts(Plan plan) =>
        [.. plan.Activities.Select(planned => $"{planned.Id}@{planned.Start}").Order()];

    /// <summary>Links in any direction, all of which one hidden plan keeps.</summary>
    private static Problem WithCycles(Random random)
    {
        var starts = Enumerable.Range(0, 7).Select(_ => random.Next(6)).ToList();
        var problem = new Problem();
        problem.Activities.Add(starts.Select(
            (_, index) => new Activity { Id = $"{index}", Modes = { new Mode { Duration = 1 + random.Next(3) } } }));
        var pairs = Enumerable.Range(0, 16).Select(_ => (From: random.Next(7), To: random.Next(7))).Distinct();
        problem.Links.Add(pairs.Where(pair => pair.From != pair.To).Select(pair => new Link
        {
            Predecessor = $"{pair.From}",
            Successor = $"{pair.To}",
            Type = LinkType.StartStart,
            Lag = starts[pair.To] - starts[pair.From] - random.Next(2),
        }));
        return problem;
    }
}
