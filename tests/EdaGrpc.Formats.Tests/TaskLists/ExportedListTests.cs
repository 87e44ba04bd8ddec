using static EdaGrpc.Formats.Tests.TaskLists.Lists;

namespace EdaGrpc.Formats.Tests.TaskLists;

/// <summary>Lists in the shapes in which other programs export them.</summary>
public class ExportedListTests
{
    private const string Sweep = "\n\nResource,Rate\nSweep,100/day";

    [Fact]
    public void Project_s_inactive_tasks_constraints_and_missing_dates_are_understood()
    {
        var imported = Import("""
            ID,Active,Task Mode,Name,Duration,Start,Predecessors,Constraint Type,Constraint Date,Actual Start,% Complete
            1,Yes,Auto Scheduled,Dig,2 days,2027-03-01,,As Soon As Possible,NA,NA,0%
            2,No,Auto Scheduled,Test,9 days,2027-03-03,1,As Soon As Possible,NA,NA,0%
            3,Yes,Auto Scheduled,Pour,1 day,2027-03-04,2,Start No Earlier Than,2027-03-04,NA,0%
            """);

        Assert.Equal(("1>3", "2027-03-04"), (Links(imported.Problem), Fastest(imported.Problem).FinishDate[..10]));
        AssertWarns(imported.Warnings, "Inactive", "'2' (Test)");
    }

    [Fact]
    public void Project_s_assignments_give_units_work_and_materials_even_to_tasks_of_one_name()
    {
        var problem = Import("""
            ID,Name,Duration
            1,Review,5 days
            2,Build,1 day
            3,Review,1 day

            Name,Type,Max Units,Standard Rate
            Ana,Work,100%,$10.00/h
            Sand,Material,,$3.00

            Task Name,Resource Name,Work,Units
            Review,Ana,2h,100%
            Build,Sand,4 tons,
            Review,Ana,4h,50%
            """).Problem;

        Assert.Equal(["5 Ana=2", "1 Sand=4", "1 Ana=1"], problem.Activities.Select(Modes));
        Assert.Equal(20 + 12 + 40, Fastest(problem).Cost);
    }

    [Fact]
    public void GanttProject_s_link_types_lags_and_loads_are_read()
    {
        var problem = Import("""
            ID,Name,Duration,Predecessors,Resources,Assignments
            0,Cast,3,,Ana,4:50.00
            1,Tune,2,0-SS=P2D,Ana;Bo,4:100.00;5:100.00
            2,Hang,1,0;1-FF>P0D,,

            ID,Name,Standard rate
            4,Ana,100
            5,Bo,0
            """).Problem;

        Assert.Equal("0>1SS+2 0>2 1>2FF", Links(problem));
        Assert.Equal(["3 4=1", "2 4=2 5=1", "1"], problem.Activities.Select(Modes));
    }

    [Fact]
    public void Jira_s_subtasks_repeated_link_columns_and_finished_issues_are_read()
    {
        var imported = Import("""
            Summary,Issue key,Issue id,Status,Original estimate,Parent,Inward issue link (Blocks),Inward issue link (Blocks)
            Form,AB-1,101,To Do,,,,
            Draft,AB-2,102,Done,28800,101,,
            Review,AB-3,103,To Do,1d 4h,101,AB-2,XY-9
            Ship,AB-4,104,To Do,,,AB-2,AB-3
            """);

        var problem = imported.Problem;
        Assert.Equal(("AB-1/AB-2 AB-1/AB-3 AB-4", "8 12 8"), (Outline(problem), Durations(problem)));
        Assert.Equal("AB-2>AB-3 AB-2>AB-4 AB-3>AB-4", Links(problem));
        Assert.Equal(100, problem.Activities[0].Progress.PercentComplete);
        AssertWarns(imported.Warnings, "left out", "'XY-9'");
        AssertWarns(imported.Warnings, "one day", "'AB-4'");
    }

    [Fact]
    public void Asana_s_tasks_run_from_their_start_to_their_due_date()
    {
        var problem = Import("""
            Task ID,Completed At,Name,Section/Column,Assignee,Start Date,Due Date,Blocked By (Dependencies),Blocking (Dependencies)
            1200000000000001,2027-03-02,Draft,Done,Ana,2027-03-01,2027-03-03,,Print
            1200000000000002,,Print,To do,Bo,2027-03-04,2027-03-08,Draft,
            """).Problem;

        Assert.Equal(("3 3", "1200000000000001>1200000000000002"), (Durations(problem), Links(problem)));
        Assert.Equal("2027-03-05", Fastest(problem).FinishDate[..10]);
    }

    [Fact]
    public void Smartsheet_s_milestones_and_spaced_lags_are_read() => Assert.Equal("2027-03-05", FinishDay("""
        Task Name,Duration,Start,Finish,Predecessors,Assigned To,% Complete,Status
        Dig,2d,03/01/27,03/02/27,,Ana,,Not Started
        Pour,1d,03/05/27,03/05/27,1FS +2d,Ana,,Not Started
        Done,0,03/05/27,03/05/27,2,,,Not Started
        """));

    [Theory]
    [InlineData("Cost", "200,150", 350)]
    [InlineData("Cost", "30,40", 370)]
    [InlineData("Fixed cost", "200,100", 600)]
    [InlineData("Total cost", "250,150", 400)]
    public void A_cost_column_holds_the_rates_only_if_it_says_so_or_shows_it(string heading, string costs, double total)
    {
        var cells = costs.Split(',');

        var problem = Import(
            $"Task,Duration,Resources,{heading}\nFlue,2,Sweep,{cells[0]}\nStove,1,Sweep,{cells[1]}{Sweep}").Problem;

        Assert.Equal(total, Fastest(problem).Cost);
    }

    [Fact]
    public void A_sum_of_money_beside_a_name_is_a_cost_even_without_a_table() =>
        Assert.Equal(
            1500.5, Fastest(Import("Task,Duration,Resources\nSurvey,5,\"Ana,Travel[$1,500.50]\"").Problem).Cost);

    [Fact]
    public void Work_without_a_duration_is_shared_by_those_who_do_it()
    {
        var problem = Import(
            "Task,Estimated Hours,Owner\nDig,32,Ana and Bo\nPour,8,Ana\nPlan,8,Research and Development\nWait,8,TBD").Problem;

        Assert.Equal(
            ["2 Ana=1 Bo=1", "1 Ana=1", "1 Research and Development=1", "1"], problem.Activities.Select(Modes));
    }
}
