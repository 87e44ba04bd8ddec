using System.Globalization;
using System.Xml.Linq;
using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Formats.Tests.Mspdi;

/// <summary>Files that Microsoft Project and ProjectLibre saved, and files that we write.</summary>
public class MspdiFileTests
{
    private const string RecurringExceptions = "calendar-recurring-exceptions-project2016-mspdi.xml";

    private static readonly string[] WithoutTasks =
        [RecurringExceptions, "mspdiavailability.xml", "resource-type-project2016-mspdi.xml"];

    [Fact]
    public void Every_public_file_imports_or_says_that_it_has_no_tasks() =>
        Assert.All(Directory.GetFiles(PublicFile("")), path =>
    {
        if (WithoutTasks.Contains(Path.GetFileName(path)))
        {
            Assert.EndsWith(
                "The file has no tasks.",
                Assert.Throws<ProblemFormatException>(() => ProblemReader.ReadFile(path)).Message);
        }
        else
        {
            var problem = ProblemReader.ReadFile(path).Problem;
            AssertSurvivesExport(problem, Fastest(problem));
        }
    });

    // Dates are compared to the nearest minute, in working time: Friday at 17:00 is Monday at 08:00.
    [Theory]
    [InlineData("New Product.xml")]
    [InlineData("mspdiduration.xml")]
    [InlineData("mspdinulltasks.xml")]
    [InlineData("mspdirelations.xml")]
    [InlineData("mspdiresource.xml")]
    [InlineData("sample.xml")]
    [InlineData("task-links-project2019-mspdi.xml")]
    public void Without_resource_limits_our_dates_are_the_stored_dates(string name)
    {
        var problem = ProblemReader.ReadFile(PublicFile(name)).Problem;
        problem.Activities.SelectMany(activity => activity.Modes[0].Demands).ToList()
            .ForEach(demand => demand.Overbooked = demand.Amount);
        var timeline = Timeline.Of(problem)!;
        var own = timeline.Own;
        var stored = Named(XDocument.Load(PublicFile(name)).Root!, "Task")
            .ToDictionary(task => Named(task, "UID").First().Value);

        Assert.All(Fastest(problem).Activities, planned =>
            Assert.Equal(
                (Period(planned, "Start"), Period(planned, "Finish")),
                (own.CountBefore(planned.Start), own.CountBefore(planned.Finish))));

        int Period(PlannedActivity planned, string field) =>
            own.CountBefore(
                timeline.PeriodAt(
                    DateTime.Parse(Named(stored[planned.Id], field).First().Value, CultureInfo.InvariantCulture)
                        .AddSeconds(-30)));
    }

    [Fact]
    public void Our_cost_is_the_one_that_Project_stored() =>
        Assert.Equal(3526.25, Fastest(ProblemReader.ReadFile(PublicFile("sample.xml")).Problem).Cost, 0.05);

    [Fact]
    public void Recurring_exceptions_fall_on_the_dates_that_Project_lists_for_them()
    {
        var root = XDocument.Load(PublicFile(RecurringExceptions)).Root!;
        Named(root, "StartDate").First().Value = "2000-01-01T08:00:00";
        Named(root, "Tasks").First()
            .Add(new XElement("Task", new XElement("UID", 1), new XElement("Duration", "PT8H0M0S")));
        var fromRules = Import(root.ToString()).Problem.Calendar;
        Named(root, "Exceptions").Remove();

        Assert.Equal(Import(root.ToString()).Problem.Calendar, fromRules);
        Assert.Equal(3, fromRules.SpecialDays.Count);
        Assert.Contains("2009-05-21", fromRules.Holidays);
    }

    [Theory]
    [InlineData("clinic-fit-out.json")]
    [InlineData("portfolio.json")]
    [InlineData("task-list.csv")]
    public void The_plans_of_an_example_survive_export(string name)
    {
        var problem = Example(name);
        var front = Solve(problem).Front;

        Assert.All([front[0], front[^1]], plan => AssertSurvivesExport(problem, plan));
    }

    [Fact]
    public void Any_plan_survives_export() =>
        Seeded.Check(AwkwardProblems.Any, 150, problem => AssertSurvivesExport(problem, Fastest(problem)));

    [Theory]
    [InlineData(PlanFormat.Mspdi)]
    [InlineData(PlanFormat.P6Xml)]
    [InlineData(PlanFormat.Xer)]
    public void A_plan_with_any_part_of_the_model_reads_back_and_keeps_its_cost(PlanFormat format) =>
        Assert.All(Enumerable.Range(0, 80), seed =>
    {
        var problem = RandomProblems.Real(seed, activities: 6);
        foreach (var plan in Solve(problem, schedules: 40).Front.Take(1))
        {
            var file = Upload(PlanWriter.Write(problem, plan, format));
            var read = PlanReader.Read(file, problem).Plans[0];
            var again = Fastest(Import(file).Problem);

            Assert.Equal(Decisions(plan), Decisions(read));
            Assert.Equal(Further(plan), Further(read));
            Assert.Equal(plan.Cost, again.Cost, 0.05);
        }

        static IEnumerable<string> Further(Plan plan) =>
            plan.Activities.Select(planned => $"{planned.Id} {planned.Overtime} {planned.Resume}").Order();
    });

    [Fact]
    public void An_export_of_the_first_release_reads_as_a_problem_and_as_a_plan()
    {
        var folder = Path.Combine(TestEnvironment.RepositoryRoot, "tests/EdaGrpc.Formats.Tests/Mspdi/FirstRelease");
        var original = ProblemReader.ReadFile(Path.Combine(folder, "problem.json")).Problem;

        var problem = ProblemReader.ReadFile(Path.Combine(folder, "plan.xml")).Problem;
        var plan = PlanReader.ReadFile(Path.Combine(folder, "plan.xml"), original).Plans[0];

        Assert.Equal(["dig/fast@0 ana", "pour/1@7"], Decisions(plan));
        Assert.Equal(Dates(Fastest(original)), Dates(Fastest(problem)));
        Assert.Equal(("yard", Fastest(original).Cost), (Assert.Single(problem.Projects).Id, Fastest(problem).Cost));
        Assert.Equal("2027-03-03T12:00:00", problem.Activities[1].DeadlineDate);
    }

    [Fact]
    public void Fields_are_written_in_the_order_that_Project_writes_them()
    {
        var problem = Example("portfolio.json");
        var ours =
            XDocument.Parse(PlanWriter.Write(problem, Fastest(problem), PlanFormat.Mspdi).Content.ToStringUtf8());
        var theirs = Directory.GetFiles(PublicFile(""), "*-mspdi.xml").Select(XDocument.Load)
            .SelectMany(file => file.Descendants()).Where(record => record.HasElements)
            .ToLookup(
                record => record.Name, record => record.Elements().Select(field => field.Name).Distinct().ToList());

        Assert.All(
            ours.Descendants().Where(record => record.HasElements)
                .DistinctBy(record => string.Concat(record.Elements().Select(field => field.Name))),
            record =>
        {
            var fields = record.Elements().Select(field => field.Name).ToList();
            Assert.All(theirs[record.Name], order => Assert.Equal(order.Intersect(fields), fields.Intersect(order)));
        });
        Assert.NotEmpty(theirs[ours.Root!.Name]);
    }

    [Fact]
    public void A_problem_without_a_calendar_gets_dates_and_a_plan_past_2149_is_refused()
    {
        var problem = Import(Samples.Psplib).Problem;
        var plan = Fastest(problem);
        var written = PlanWriter.Write(problem, plan, PlanFormat.Mspdi);

        AssertWarns(written.Warnings, "no calendar", "2030-01-07");
        Assert.Equal(Decisions(plan), Decisions(PlanReader.Read(Upload(written), problem).Plans[0]));
        plan.Activities[^1].Start = 1_000_000;
        Assert.Contains(
            "2149",
            Assert.Throws<ProblemFormatException>(() => PlanWriter.Write(problem, plan, PlanFormat.Mspdi)).Message);
    }

    /// <summary>The file gives the same plan both ways: read as a plan, and read as a problem and solved.</summary>
    private static void AssertSurvivesExport(Problem problem, Plan plan)
    {
        var file = Upload(PlanWriter.Write(problem, plan, PlanFormat.Mspdi));
        var again = Fastest(Import(file).Problem);

        Assert.Equal(Decisions(plan), Decisions(PlanReader.Read(file, problem).Plans[0]));
        Assert.Equal(Dates(plan), Dates(again));
        Assert.Equal(plan.Cost, again.Cost, 0.01);
    }

    private static IEnumerable<string> Dates(Plan plan) =>
        plan.Activities.Select(planned => $"{planned.Id}/{planned.Mode} {planned.StartDate} {planned.FinishDate}")
            .Order();

    private static string PublicFile(string name) => TestEnvironment.PublicData($"msproject/{name}");

    private static List<XElement> Named(XElement parent, string name) =>
        [.. parent.Descendants().Where(element => element.Name.LocalName == name)];
}
