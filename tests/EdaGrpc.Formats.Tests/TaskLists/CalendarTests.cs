using static EdaGrpc.Formats.Tests.TaskLists.Lists;

namespace EdaGrpc.Formats.Tests.TaskLists;

public class CalendarTests
{
    [Theory]
    [InlineData("Working days", "Mon-Wed", "2027-03-09")]
    [InlineData("Días laborables", "lunes a miércoles", "2027-03-09")]
    [InlineData("Working days", "Mon/Wed/Fri", "2027-03-10")]
    [InlineData("Working days", "weekends", "2027-03-20")]
    [InlineData("Working days", "Mon-Fri 08:00-12:00", "2027-03-12")]
    [InlineData("Days off", "2027-03-03..2027-03-04", "2027-03-09")]
    [InlineData("Días libres", "3/3/2027", "2027-03-08")]
    [InlineData("Days off", "Fridays", "2027-03-08")]
    [InlineData("Days off", "2027-03-01 every week x2", "2027-03-09")]
    [InlineData("Away", "2027-03-03..2027-03-04", "2027-03-11")]
    [InlineData("Working days,Away", "Mon-Wed,2027-03-08..2027-03-12", "2027-03-16")]
    public void Five_days_of_work_follow_the_resource_s_time(string headings, string cells, string finish) =>
        Assert.Equal(
            finish, FinishDay($"Task,Duration,Resources\nWire,5d,Ana\n\nResource,{headings}\nAna,{cells}{From1March}"));

    [Fact]
    public void Resources_and_tasks_share_the_calendars_of_a_table() => Assert.Equal("2027-03-14", FinishDay($"""
        ID,Duration,Predecessors,Resources,Calendar
        1,2,,Crew,
        2,1,1,,Sundays only

        Resource,Calendar
        Crew,Track

        Calendar,Working days,Days off,Based on
        Track,Sat-Sun,2027-03-07,
        Sundays only,Sun,,Track
        {From1March}
        """));

    [Theory]
    [InlineData("7ed")]
    [InlineData("7 edays")]
    [InlineData("7 calendar days")]
    [InlineData("7 días naturales")]
    [InlineData("7 díast")]
    [InlineData("1 ewk")]
    public void Elapsed_time_runs_over_a_weekend_as_a_duration_or_a_lag(string length)
    {
        Assert.Equal("2027-03-10", FinishDay($"ID,Duration,Predecessors\n1,2,\n2,{length},1\n3,1,2{From1March}"));
        Assert.Equal("2027-03-10", FinishDay($"ID,Duration,Predecessors\n1,2,\n3,1,1FS+{length}{From1March}"));
    }

    [Fact]
    public void A_time_from_the_start_counts_the_project_s_days_whatever_else_is_worked() => Assert.Equal(
        "2027-03-09", FinishDay($"ID,Duration,Earliest start,Calendar\n1,1,6,\n2,1,,Sat-Sun{From1March}"));

    [Theory]
    [InlineData("% Complete,Actual start", "50%,2027-03-01", "2027-03-09")]
    [InlineData("% completado,Comienzo real", "50,2027-03-01", "2027-03-09")]
    [InlineData("Progress,Start", "0.5,2027-03-01", "2027-03-09")]
    [InlineData("Actual start,Remaining duration", "2027-03-01,3d", "2027-03-10")]
    [InlineData("Remaining duration", "1d", "2027-03-08")]
    [InlineData("Remaining duration", "4d", "2027-03-11")]
    [InlineData("% Complete,Actual start,Resume", "50%,2027-03-01,2027-03-15", "2027-03-16")]
    [InlineData("Inicio real,Fin real", "2027-03-01,2027-03-02", "2027-03-02")]
    [InlineData("Status,Start,Finish", "Done,2027-03-02,2027-03-05", "2027-03-05")]
    [InlineData("Actual start", "2027-03-01", "2027-03-04")]
    public void Only_what_remains_of_four_days_is_planned_from_the_status_date(
        string headings, string cells, string finish) =>
            Assert.Equal(
                finish, FinishDay($"Task,Duration,{headings}\nDig,4d,{cells}{From1March}Fecha de estado,2027-03-08"));

    [Theory]
    [InlineData(
        "ID,Duration\n1,3ed",
        "row 2, column B (Duration): '3ed' runs round the clock, but the list has no start date.")]
    [InlineData(
        "ID,Duration\n1,1\n\nResource,Working days\nAna,Mon-Wed",
        "row 5, column B (Working days): 'Mon-Wed' needs dates")]
    [InlineData(
        "ID,Duration\n1,1\n\nResource,Working days\nAna,Mon-Wex" + From1March,
        "row 5, column B (Working days): 'Mon-Wex' is not a day")]
    [InlineData(
        "ID,Duration\n1,1\n\nResource,Working days,Days off\nAna,Fri,Fri" + From1March,
        "column C (Days off): 'Fri' leaves no working day.")]
    [InlineData(
        "ID,Duration\n1,1\n\nResource,Days off\nAna,2027-03-05..2027-03-01" + From1March, "ends before it starts.")]
    [InlineData(
        "ID,Duration\n1,1\n\nResource,Away\nAna,2027-03-05 every week" + From1March, "needs an end and a count")]
    [InlineData(
        "ID,Duration,Calendar\n1,1,Nigths\n\nCalendar,Working days\nNights,Mon" + From1March,
        "'Nigths' is not in the table of calendars.")]
    [InlineData(
        "ID,Duration,Actual start,Actual finish\n1,1,2027-03-02,2027-03-01",
        "column D (Actual finish): '2027-03-01' is before the actual start")]
    [InlineData(
        "ID,Duration,% Complete\n1,1,150%",
        "row 2, column C (% Complete): '150%' is not a percentage from 0% to 100%.")]
    public void Bad_calendars_and_progress_get_their_row_and_cause(string list, string message) =>
        Assert.Contains(message, Refusal(list));
}
