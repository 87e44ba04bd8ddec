using EdaGrpc.Formats;

namespace EdaGrpc.Web.Tests;

[Collection(Site.Collection)]
public sealed class KeepingTests(Site site)
{
    /// <summary>Saved by the page when it first could. It must always open, so it is never written again.</summary>
    private static readonly string SavedProject = Problems.Stored("saved-project.json");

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
        Assert.Equal(["Garage", "Cottage"], await tab.ListProjectsAsync());
        await tab.AssertAccessibleAsync();
        await tab.ClickAsync("[aria-label='Remove Garage']");
        await tab.WaitForAsync(".kept-projects li:only-child", "Cottage");
        await tab.ClickAsync(".kept-projects button", "Cottage");
        await tab.WaitForAsync(".figures", "€2,000");
    }

    [Fact]
    public async Task A_project_is_kept_before_its_first_search_ends()
    {
        await using var tab = await site.VisitAsync();
        await tab.Page.EvaluateExpressionAsync("window.searchesUntilStopped = true");
        await tab.UploadAsync(("cottage.json", Problems.Cottage().ToString()));
        await tab.WaitForAsync("#replan", "Stop");

        await tab.ReloadAsync();

        await tab.WaitForAsync(".status", "There is no plan yet.");
        await tab.ReplanAsync();
        await tab.WaitForAsync(".front .legend", "5 plans");
    }

    [Fact]
    public async Task A_project_that_was_read_is_kept_and_opens_although_the_server_is_gone()
    {
        await using var tab = await site.VisitAsync();
        tab.ExpectOutage();
        await tab.UploadAsync(("kitchen.csv", Problems.KitchenList));
        await tab.WaitForAsync("dialog", "Found 5 tasks");
        await tab.Page.SetOfflineModeAsync(true);

        await tab.PressAsync("Plan it");

        await tab.WaitForAsync(".notice.error", "The server cannot be reached");
        Assert.Equal(["kitchen"], await tab.ListProjectsAsync());
        await tab.ClickAsync(".kept-projects button", "kitchen");
        await tab.WaitForAsync(".masthead", "5 tasks");
        await tab.Page.SetOfflineModeAsync(false);
        await tab.ReplanAsync();
        await tab.WaitForAsync(Tab.IdlePlan, "24 periods");
    }

    [Fact]
    public async Task Work_that_the_browser_refuses_is_not_called_kept_nor_left_without_a_question()
    {
        await using var tab = await site.ChooseCottageAsync();
        await tab.WaitForAsync(".kept", "Kept in this browser");
        await tab.Page.EvaluateExpressionAsync("""
            const put = IDBObjectStore.prototype.put;
            window.isFull = true;
            IDBObjectStore.prototype.put = function (...parts) {
              if (isFull && this.name === "entries") throw new DOMException("The disk is full.", "QuotaExceededError");
              return put.apply(this, parts);
            };
            """);

        await tab.PressAsync("Cheapest");

        await tab.WaitForAsync(".notice.error", "The disk is full.");
        await tab.OpenAsync("Projects kept");
        await tab.PressAsync("Stay here");
        await tab.Page.EvaluateExpressionAsync("window.isFull = false");
        await tab.ClickAsync(".kept button", "Not kept");
        await tab.ReloadAsync();
        await tab.WaitForAsync(".figures", "€1,800");
    }

    [Fact]
    public async Task Projects_that_release_0_2_0_kept_in_the_browser_open_whole_and_go_on()
    {
        await using var tab = await VisitWithProjectsOfAsync("0.2.0");

        // It has an agreed plan and a front, and was edited since.
        await tab.ClickAsync(".kept-projects button", "bathroom");
        await tab.WaitForAsync(".status", "After 1 edit, the plan keeps every rule.");
        await tab.WaitForAsync(".figures", "€5,200€300 over agreed");
        await tab.PressAsync("Fastest");
        await tab.WaitForAsync(".figures", "26 Mar 2027");

        // It was agreed with overtime, has a week's progress, and was replanned.
        Assert.Equal(["bathroom", "kitchen"], await tab.ListProjectsAsync());
        await tab.ClickAsync(".kept-projects button", "kitchen");
        await tab.WaitForAsync(".status", "Today is 8 Mar 2027. 2 tasks changed from the agreed plan.");
        await tab.WaitForAsync(".figures", "30 Mar 2027");
        await tab.WaitForAsync(".front .legend", "5 plans");
        Assert.Equal(["Strip out", "Garden tap"], await tab.TextsAsync(".grid-label.done .name"));
        await tab.SelectAsync("Plumbing");
        await tab.OpenTabAsync("Cost");
        await tab.PressAsync("Agree this instead");
        await tab.WaitForAsync(".status", "This is the agreed plan.");
        await tab.ReloadAsync();
        await tab.WaitForAsync(".status", "Today is 8 Mar 2027. This is the agreed plan.");

        await tab.UploadAsync(("list (1).csv", Problems.KitchenList));
        await tab.WaitForAsync("dialog .corrected", "Zone");
        await tab.WaitForAsync("dialog .version", "Nothing");
    }

    [Fact]
    public async Task A_project_that_release_0_3_0_kept_in_the_browser_opens_whole_and_goes_on()
    {
        await using var tab = await VisitWithProjectsOfAsync("0.3.0");

        await tab.ClickAsync(".kept-projects button", "kitchen");

        await tab.WaitForAsync(".status", "Today is 8 Mar 2027. This is the agreed plan.");
        await tab.WaitForAsync(".figures", "30 Mar 2027");
        Assert.Equal(["Strip out", "Garden tap"], await tab.TextsAsync(".grid-label.done .name"));
        await tab.ReplanAsync();
        await tab.WaitForAsync(".figures", "30 Mar 2027");
    }

    [Fact]
    public async Task A_project_of_release_0_2_0_opens_although_it_holds_news_that_the_page_now_refuses()
    {
        await using var tab = await VisitWithProjectsOfAsync("0.2.0", """
            const { problem } = Object.values(stores.plans).find(({ problem }) => problem.name === "kitchen");
            problem.activities[4].progress.actualFinishDate = "2027-03-12";
            """);

        await tab.ClickAsync(".kept-projects button", "kitchen");

        await tab.WaitForAsync(".status", "The plan breaks 1 rule");
        await tab.OpenTabAsync("Notes");
        await tab.WaitForAsync("main .notice", "Garden tap");
        await tab.ReplanAsync();
        await tab.WaitForAsync(".status", "Today is 8 Mar 2027.");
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

        // Opening it records what its progress has spent.
        Assert.Equal(Site.Solver.Update(new() { Problem = problem }).Problem, await tab.SavedProjectAsync("Garage"));
    }

    /// <summary>Each file is all that a release stored for some projects. It is never written again.</summary>
    private async Task<Tab> VisitWithProjectsOfAsync(string release, string change = "")
    {
        var tab = await site.VisitAsync();
        await tab.WaitForAsync(".welcome");
        await tab.Page.EvaluateExpressionAsync($$"""
            new Promise((done) => {
              const { version, stores } = {{File.ReadAllText(Problems.Stored($"browser-{release}.json"))}};
              {{change}}
              indexedDB.open("eda-projects", version).onsuccess = ({ target }) => {
                const transaction = target.result.transaction(Object.keys(stores), "readwrite");
                for (const [name, records] of Object.entries(stores)) {
                  for (const [id, record] of Object.entries(records)) transaction.objectStore(name).put(record, id);
                }
                transaction.oncomplete = () => done();
              };
            })
            """);
        await tab.Page.ReloadAsync();
        return tab;
    }
}
