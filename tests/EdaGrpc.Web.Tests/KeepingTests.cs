using EdaGrpc.Formats;

namespace EdaGrpc.Web.Tests;

[Collection(Site.Collection)]
public sealed class KeepingTests(Site site)
{
    /// <summary>Saved by the page when it first could. It must always open, so it is never written again.</summary>
    private static readonly string SavedProject =
        Path.Combine(TestEnvironment.RepositoryRoot, "tests", "EdaGrpc.Web.Tests", "Stored", "saved-project.json");

    [Fact]
    public async Task A_reload_keeps_the_front_the_choice_and_the_edits_and_other_projects_stay_on_the_shelf()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());
        await tab.PressAsync("Cheapest");
        await tab.SelectAsync("Garden");
        await tab.SetAsync("Duration", "3d");
        await tab.WaitForAsync(".status", "After 1 edit");

        await tab.ReloadAsync();

        await tab.WaitForAsync(".figures", "€2,000");
        await tab.WaitForAsync(".front .legend", "5 plans");
        await tab.SearchAsync(() => tab.UploadAsync(("garage.json", Problems.HalfDone().ToString())));
        await tab.ClickAsync(".opens", "Open");
        await tab.PressAsync("Projects kept");
        await tab.WaitForAsync(".kept-projects");
        Assert.Equal(["Garage", "Cottage"], await tab.TextsAsync(".kept-projects strong"));
        await tab.AssertAccessibleAsync();
        await tab.ClickAsync("[aria-label='Remove Garage']");
        await tab.WaitForAsync(".kept-projects li:only-child", "Cottage");
        await tab.ClickAsync(".kept-projects button", "Cottage");
        await tab.WaitForAsync(".figures", "€2,000");
    }

    [Fact]
    public async Task Work_is_kept_whole_although_another_tab_has_removed_it_meanwhile()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());
        await tab.WaitForAsync(".kept", "Kept");
        await tab.Page.EvaluateExpressionAsync("""
            import("/page/app/shelf.js").then(({ Shelf }) => new Shelf().forget(sessionStorage.getItem("eda-project")))
            """);

        await tab.PressAsync("Cheapest");
        await tab.WaitForAsync(".figures", "€1,800");
        await tab.ReloadAsync();

        await tab.WaitForAsync(".figures", "€1,800");
    }

    [Fact]
    public async Task An_updated_file_keeps_the_agreed_plan_although_its_rows_have_shifted()
    {
        const string headings = "ID,Task,Duration,Predecessors\n";
        const string rest = "\nSetting,Value\nStart date,2027-03-01\n";
        await using var tab = await site.VisitAsync();
        await tab.UploadAsync(("shed.csv", headings + "1,Floor,2d,\n2,Walls,3d,1\n3,Path,1d,\n" + rest));
        await tab.SearchAsync(() => tab.PressAsync("Plan it"));
        await tab.PressAsync("Agree this plan");
        await tab.WaitForAsync(".status", "This is the agreed plan");

        await tab.UploadAsync(("shed 2.csv", headings + "1,Permit,1d,\n2,Floor,4d,\n3,Walls,3d,2\n4,Path,1d,\n" + rest));
        await tab.SearchAsync(() => tab.PressAsync("Update the project"));

        await tab.OpenTabAsync("Changes");
        Assert.Equal(
            ["Walls3 Mar 2027 – 5 Mar 20275 Mar 2027 – 9 Mar 20272 days later", "Permit1 Mar 2027"],
            await tab.TextsAsync(".sheet tbody tr"));
    }

    [Fact]
    public async Task A_project_saved_by_the_first_release_of_the_editor_opens_whole_in_the_page_and_in_the_tool()
    {
        var problem = ProblemReader.ReadFile(SavedProject).Problem;
        Assert.Equal(problem.Activities.Select(each => each.Id), problem.Baseline.Activities.Select(each => each.Id));
        Assert.Empty(Site.Solver.Check(new() { Problem = problem, Plan = problem.Baseline }).Violations);
        await using var tab = await site.VisitAsync();

        await tab.UploadFilesAsync(SavedProject);

        await tab.WaitForAsync(".status", "Today is 8 Mar 2027. This is the agreed plan.");
        var again = await tab.DownloadAsync("The project", $"{problem.Name}.json");
        Assert.Equal(problem, ProblemReader.ReadFile(again).Problem);
    }
}
