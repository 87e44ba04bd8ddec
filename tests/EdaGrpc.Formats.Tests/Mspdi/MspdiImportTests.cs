namespace EdaGrpc.Formats.Tests.Mspdi;

public class MspdiImportTests
{
    private const string Summary = "<Summary>1</Summary>";

    [Fact]
    public void Durations_lags_constraints_prices_and_the_calendar_are_read_in_days()
    {
        var problem = Import(Samples.Mspdi).Problem;

        Assert.Equal(["2", "1 Crew=2"], problem.Activities.Select(Modes));
        Assert.Equal(("1>2+1", 1, 150, 400), (Links(problem), problem.Activities[1].EarliestStart, problem.Activities[0].Modes[0].FixedCost, problem.Resources[0].PricePerUnitPeriod));
        Assert.Equal("2027-03-05T15:00:00", Fastest(problem).FinishDate);
    }

    [Fact]
    public void A_missing_namespace_changes_nothing() =>
        Assert.Equal(Import(Samples.Mspdi), Import(Samples.Mspdi.Replace(" xmlns=\"http://schemas.microsoft.com/project\"", "")));

    [Theory]
    [InlineData(0, 0, 7, "1>2FF")]
    [InlineData(1, -4800, 7, "1>2-1")]
    [InlineData(2, 9600, 39, "1>2SF+2")]
    [InlineData(3, 50, 19, "1>2SS+2")]
    [InlineData(3, 100800, 8, "1>2SS+5")]
    public void Links_have_four_types_and_lags_in_tenths_of_a_minute_or_percent(int type, int lag, int format, string links) =>
        Assert.Equal(links, Links(Read(Task(1, 32) + Task(2, 8, After(1, type, lag, format))).Problem));

    [Fact]
    public void Summary_tasks_hand_down_their_links_dates_and_costs()
    {
        var imported = Read(
            Task(1, 8) + Task(2, 0, Summary + After(1) + Constraint(4, "03-03T08") + "<FixedCost>900</FixedCost>")
            + Task(3, 8, level: 2) + Task(4, 8, After(3), level: 2) + Task(5, 8, level: 2)
            + "<Task><UID>9</UID><IsNull>1</IsNull></Task>" + Task(6, 0, After(2)) + Task(7, 8, After(2, type: 3)) + Task(8, 8, Summary));

        Assert.Equal([("1", 0), ("3", 2), ("4", 2), ("5", 2), ("6", 0), ("7", 0)], imported.Problem.Activities.Select(activity => (activity.Id, activity.EarliestStart)));
        Assert.Equal("1>3 1>5 3>4 4>6 5>6 3>7SS 5>7SS", Links(imported.Problem));
        Assert.Equal(9, imported.Problem.Activities[1].Modes[0].FixedCost);
        AssertWarns(imported.Warnings, "stricter", "'2' to '7'");
        AssertWarns(imported.Warnings, "no task under them", "'8'");
    }

    [Theory]
    [InlineData(2, "03-03T08", 2, 0, null)]
    [InlineData(3, "03-04T17", 2, 0, null)]
    [InlineData(4, "03-03T08", null, 2, null)]
    [InlineData(5, "03-03T08", null, 0, 4)]
    [InlineData(6, "03-04T17", null, 2, null)]
    [InlineData(7, "03-04T17", null, 0, 4)]
    public void Constraints_become_pins_earliest_starts_and_deadlines(int type, string date, int? pin, int earliest, int? deadline)
    {
        var activity = Read(Task(1, 16, Constraint(type, date))).Problem.Activities[0];

        Assert.Equal((pin, earliest, deadline), (activity.Pin?.Start, activity.EarliestStart, activity.HasDeadline ? activity.Deadline : null));
    }

    [Fact]
    public void People_materials_and_cost_resources_cost_what_they_cost_in_Project()
    {
        var imported = Read(Task(1, 16) + Task(2, 8), $"""
            <Resources>
              <Resource><UID>1</UID><Name>Ana</Name><Type>1</Type><StandardRate>50</StandardRate><CostPerUse>3000</CostPerUse></Resource>
              <Resource><UID>2</UID><Name>Sand</Name><Type>0</Type><StandardRate>7</StandardRate><CostPerUse>1000</CostPerUse></Resource>
              <Resource><UID>3</UID><Name>Travel</Name><Type>0</Type><IsCostResource>1</IsCostResource></Resource>
            </Resources>
            <Assignments>{Assign(1, 1, "<Units>0.5</Units>")}{Assign(1, 2, "<Units>3</Units>")}{Assign(1, 3, "<Cost>12345</Cost>")}{Assign(2, -65535)}</Assignments>
            """);

        Assert.Equal(["2 Ana=1 Sand=3", "1"], imported.Problem.Activities.Select(Modes));
        Assert.Equal(400 + 15 + 21 + 10 + 123.45, Fastest(imported.Problem).Cost, 6);
    }

    [Fact]
    public void Days_off_and_availability_become_windows_and_work_waits_for_them()
    {
        var problem = Read(Task(1, 24), $"""
            <Calendars><Calendar><UID>1</UID></Calendar><Calendar><UID>2</UID><BaseCalendarUID>1</BaseCalendarUID><WeekDays><WeekDay><DayType>0</DayType>
              <DayWorking>0</DayWorking><TimePeriod><FromDate>2027-03-02T00:00:00</FromDate><ToDate>2027-03-03T23:59:00</ToDate></TimePeriod></WeekDay></WeekDays></Calendar></Calendars>
            <Resources><Resource><UID>1</UID><MaxUnits>2</MaxUnits><CalendarUID>2</CalendarUID><AvailabilityPeriods>
              <AvailabilityPeriod><AvailableTo>2027-03-05T23:59:00</AvailableTo><AvailableUnits>2</AvailableUnits></AvailabilityPeriod>
              <AvailabilityPeriod><AvailableFrom>2027-03-09T00:00:00</AvailableFrom><AvailableTo>2049-12-31T23:59:00</AvailableTo><AvailableUnits>1</AvailableUnits></AvailabilityPeriod>
            </AvailabilityPeriods></Resource></Resources><Assignments>{Assign(1, 1)}</Assignments>
            """).Problem;

        Assert.Equal([new CapacityWindow { Start = 5, End = 6 }, new CapacityWindow { Start = 6, Capacity = 1 }, new CapacityWindow { Start = 1, End = 3 }], problem.Resources[0].Windows);
        Assert.Equal("2027-03-05T17:00:00", Fastest(problem).FinishDate);
    }

    [Fact]
    public void Progress_that_breaks_a_link_a_deadline_or_a_capacity_still_leaves_a_plan()
    {
        const string begun = "<ActualStart>2027-03-01T08:00:00</ActualStart>";
        var imported = Read(
            Task(1, 16, begun) + Task(2, 8, begun + After(1)) + Task(3, 8, After(1) + Constraint(7, "03-01T17")),
            $"<Resources><Resource><UID>1</UID><StandardRate>1</StandardRate></Resource></Resources><Assignments>{Assign(1, 1)}{Assign(2, 1)}</Assignments>");

        var plan = Fastest(imported.Problem);
        Assert.Equal(["1/1@0", "2/1@0", "3/1@2"], Decisions(plan));
        Assert.Equal(24, plan.Cost);
        AssertWarns(imported.Warnings, "Links that", "'1' to '2'");
        AssertWarns(imported.Warnings, "Deadlines that", "'3'");
        AssertWarns(imported.Warnings, "overloads", "'2'");
    }

    [Theory]
    [InlineData("<Active>0</Active>", "Inactive")]
    [InlineData("<ConstraintType>1</ConstraintType>", "as late as possible")]
    [InlineData("<LevelingDelay>4800</LevelingDelay><Start>2027-03-02T08:00:00</Start>", "because of a levelling delay")]
    [InlineData("<Start>2027-03-02T08:00:00</Start>", "a stored start that no link or constraint accounts for")]
    [InlineData("<Start>2027-03-01T08:00:00</Start><Finish>2027-03-05T17:00:00</Finish>", "a split")]
    [InlineData("<Manual>1</Manual><Start>2027-03-02T08:00:00</Start>", "Manually scheduled")]
    [InlineData("<DurationFormat>8</DurationFormat>", "an elapsed duration")]
    [InlineData("<Deadline>2027-03-09T17:00:00</Deadline>", "missed deadline")]
    [InlineData("<PredecessorLink><PredecessorUID>77</PredecessorUID></PredecessorLink>", "not in the file")]
    [InlineData("<Priority>900</Priority>", "Priorities")]
    [InlineData("<Notes>Call first</Notes>", "Notes")]
    public void What_a_problem_cannot_hold_is_a_warning_that_names_the_task(string fields, string warning) =>
        AssertWarns(Read(Task(1, 8) + Task(2, 8, $"<Name>Pour</Name>{fields}")).Warnings, warning, "'2' (Pour)");

    [Theory]
    [InlineData("PT16H0M0S", "two days", "line 10: Duration must be a duration such as PT8H0M0S, but is 'two days'.")]
    [InlineData("<UID>2</UID>", "<UID>1</UID>", "line 11: Two tasks have the UID 1.")]
    [InlineData("<Type>1</Type><LinkLag>", "<Type>9</Type><LinkLag>", "line 13: A link's Type")]
    [InlineData("Project", "Workbook", "line 2: This is XML, but not from Microsoft Project")]
    [InlineData("Tasks>", "Other>", "The file has no tasks.")]
    [InlineData("?>\n", "?>\n<!DOCTYPE Project [<!ENTITY a \"b\">]>", "line 2: The file has a DTD")]
    public void A_wrong_file_gets_its_line_and_the_cause(string right, string wrong, string message) => Assert.Contains(message, Refusal(Samples.Mspdi.Replace(right, wrong)));

    private static ImportProblemResponse Read(string tasks, string more = "") =>
        Import($"<Project><StartDate>2027-03-01T08:00:00</StartDate><Tasks>{tasks}</Tasks>{more}</Project>");

    private static string Task(int uid, int hours, string more = "", int level = 1) =>
        $"<Task><UID>{uid}</UID><OutlineLevel>{level}</OutlineLevel><Duration>PT{hours}H0M0S</Duration>{more}</Task>";

    private static string After(int uid, int type = 1, int lag = 0, int format = 7) =>
        $"<PredecessorLink><PredecessorUID>{uid}</PredecessorUID><Type>{type}</Type><LinkLag>{lag}</LinkLag><LagFormat>{format}</LagFormat></PredecessorLink>";

    private static string Constraint(int type, string date) => $"<ConstraintType>{type}</ConstraintType><ConstraintDate>2027-{date}:00:00</ConstraintDate>";

    private static string Assign(int task, int resource, string more = "") => $"<Assignment><TaskUID>{task}</TaskUID><ResourceUID>{resource}</ResourceUID>{more}</Assignment>";
}
