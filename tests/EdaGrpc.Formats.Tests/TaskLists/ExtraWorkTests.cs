namespace EdaGrpc.Formats.Tests.TaskLists;

public class ExtraWorkTests
{
    private const string Fitters = "\n\nResource,Capacity,Rate\nFitter,4,100";

    [Theory]
    [InlineData("Work,Crew", "20d,Fitter[2-4]")]
    [InlineData("Work,Crew", "160h,2 to 4 fitters")]
    [InlineData("Work,Resources", "4 weeks,Fitter[2..4]")]
    [InlineData("Trabajo,Recursos,Cuadrilla", "20,Fitter,2 a 4")]
    [InlineData("Effort,Resources,Min crew,Max crew", "20,Fitter,2,4")]
    [InlineData("Work,Fitter", "20,2-4")]
    public void Work_and_a_crew_range_are_an_effort(string headings, string cells)
    {
        var problem = Import($"Task,{headings}\nFit,{cells}{Fitters}").Problem;

        Assert.Equal(
            new Effort { Work = 20, ResourceId = "Fitter", MinCrew = 2, MaxCrew = 4 }, problem.Activities[0].Effort);
        Assert.Equal((5, 2000), (Fastest(problem).Makespan, Fastest(problem).Cost));
    }

    [Fact]
    public void A_crew_can_be_chosen_by_skill_beside_what_else_the_task_needs()
    {
        var activity = Import(
            "Task,Work,Skills,Resources,Fixed cost\nWeld,6,welding:2[1-2],Rig,50\n\n"
            + "Resource,Skills\nAna,welding:2\nRig,").Problem.Activities[0];

        Assert.Equal(new Effort { Work = 6, Skill = "welding", Level = 2, MaxCrew = 2 }, activity.Effort);
        Assert.Equal(("0 Rig=1", 50), (Modes(activity), activity.Modes[0].FixedCost));
    }

    [Fact]
    public void A_resource_has_extra_units_their_price_and_an_overtime_rate()
    {
        var problem = Import(
            "Task,Duration,Resources\nFit,8,Fitter[50%]\n\nResource,Rate,Extra units,Extra price,Ovt. "
            + "Rate\nFitter,50/h,2,150/day,80/h").Problem;

        var fitter = problem.Resources[0];
        Assert.Equal(
            (2, 4, 75, 320),
            (fitter.UnitsPerWhole, fitter.ExtraUnits, fitter.ExtraPricePerUnitPeriod,
                fitter.OvertimePricePerUnitPeriod));
    }

    [Fact]
    public void Overtime_is_a_setting_that_a_task_can_change_or_decline()
    {
        var problem = Import(
            "Task,Duration,Overtime\nFit,8,\nLift,8,50%@2\nCure,8,no\n\nSetting,Value\nHoras extra,25%").Problem;

        Assert.Equal(new Overtime { Speedup = 0.25 }, problem.Overtime);
        Assert.Equal(
            [null, new() { Speedup = 0.5, RateFactor = 2 }, new()],
            problem.Activities.Select(activity => activity.Overtime));
    }

    [Theory]
    [InlineData("Optimistic,Duration,Pessimistic", "4h,2,1 week", 0.5, 2, 5)]
    [InlineData("Optimista,Más probable,Pesimista", "1,2,3.5", 1, 2, 3.5)]
    [InlineData("bestCaseHours,expectedHours,worstCaseHours", "3,4,6", 3, 4, 6)]
    public void Three_estimates_are_counted_in_periods(
        string headings, string cells, double low, int likely, double high)
    {
        var mode = Import($"Task,{headings}\nDig,{cells}").Problem.Activities[0].Modes[0];

        Assert.Equal((low, likely, high), (mode.OptimisticDuration, mode.Duration, mode.PessimisticDuration));
    }

    [Theory]
    [InlineData(
        "Task,Duration,Optimistic\nDig,2,3",
        "row 2, column C (Optimistic): The optimistic estimate, '3', is above the likely one, '2'.")]
    [InlineData(
        "Task,Duration,Pessimistic\nDig,2,4h",
        "row 2, column C (Pessimistic): The pessimistic estimate, '4h', is below the likely one, '2'.")]
    [InlineData(
        "Task,Duration,Resources\nFit,5,Fitter[1-4]",
        "row 2, column C (Resources): 'Fitter[1-4]' is a crew that shares work, but the row has no Work")]
    [InlineData("Task,Work,Crew\nFit,5,Fitter[4-1]", "row 2, column C (Crew): A crew of 4 to 1 is not possible.")]
    [InlineData("Task,Work,Crew\nFit,5,1-4", "row 2, column C (Crew): '1-4' does not say of whom.")]
    [InlineData(
        "Task,Work,Resources,Crew\nFit,5,Fitter,2027-04-01", "is a date. If the spreadsheet made it of a range")]
    [InlineData("Task,Duration,Overtime\nFit,5,25", "row 2, column C (Overtime): '25' is not overtime.")]
    [InlineData("Task,Duration,Overtime\nFit,5,25%@0.5", "The factor must be 1 or more.")]
    [InlineData(
        "Task,Duration\nFit,5\n\nResource,Extra units,Extra price\nFitter,1,-20",
        "row 5, column C (Extra price): '-20' is not a price of 0 or more.")]
    [InlineData(
        "Task,Duration\nFit,5\n\nResource,Overtime rate\nFitter,-20/h",
        "row 5, column B (Overtime rate): '-20/h' is not a price")]
    public void What_cannot_be_gets_its_row_and_cause(string list, string message) =>
        Assert.Contains(message, Refusal(list));
}
