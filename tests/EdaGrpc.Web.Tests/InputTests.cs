using System.Net;

namespace EdaGrpc.Web.Tests;

[Collection(Site.Collection)]
public sealed class InputTests(Site site)
{
    [Fact]
    public async Task Each_example_opens()
    {
        await using var tab = await site.VisitAsync();

        await tab.ClickAsync(".examples button", "Dental clinic");
        await tab.WaitForAsync(".plan:not([inert]) .grid-label", "Paint");
        await tab.ClickAsync(".opens", "Open");
        await tab.PressAsync("Software portfolio");
        await tab.WaitForAsync(".plan:not([inert]) .grid-label", "Web shop");
    }

    [Fact]
    public async Task A_task_list_is_dropped_with_its_resources_in_any_order_and_under_any_name()
    {
        await using var tab = await site.VisitAsync();
        tab.ExpectRefusal(400);
        await tab.WaitForAsync(".drop-zone");

        await tab.Page.EvaluateExpressionAsync("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(["Resource,Capacity,Rate\nMason,1,100\n"], "a.csv"));
            dataTransfer.items.add(new File(["Task,Duration,Resources\nWalls,4,Mason\nSteps,2,Mason\n"], "b.csv"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            """);
        await tab.PressAsync("Plan it");

        Assert.Contains("Cost600", await tab.WaitForAsync(".figures", "6 periods"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_template_is_a_click_away_and_gives_a_plan()
    {
        await using var tab = await site.VisitAsync();
        await tab.PressAsync("Help");
        await tab.WaitForAsync("dialog a", "template");
        await tab.AssertAccessibleAsync();
        await tab.Page.Keyboard.PressAsync("Escape");

        await tab.UploadFilesAsync(await tab.DownloadAsync("Spreadsheet template", "Project template.xlsx", "Open"));
        await tab.PressAsync("Plan it");

        await tab.WaitForAsync(".status", "Choose a plan");
    }

    [Fact]
    public async Task A_list_without_dates_takes_a_start_and_keeps_its_half_days()
    {
        await using var tab = await site.VisitAsync();
        await tab.UploadAsync(("list.csv", "ID,Task,Duration,Predecessors\n1,Dig,1.5d,\n2,Pour,2d,1\n"));

        await tab.SetAsync("Start date", "2027-03-01");
        await tab.PressAsync("Plan it");

        await tab.WaitForAsync(".figures", "4 Mar 20273.5 working days");
    }

    [Fact]
    public async Task Plan_it_reads_again_what_could_not_be_read_and_keeps_the_choice()
    {
        await using var tab = await site.VisitAsync();
        tab.ExpectOutage();
        await tab.UploadAsync(("kitchen.csv", Problems.KitchenList));
        await tab.WaitForAsync("dialog", "Found 5 tasks");
        await tab.Page.SetOfflineModeAsync(true);
        await tab.SetAsync("Column Zone", "Resources");
        await tab.WaitForAsync("dialog .notice.error", "could not be read again");
        await tab.Page.SetOfflineModeAsync(false);

        await tab.PressAsync("Plan it");

        await tab.WaitForAsync(Tab.IdlePlan, "€4,900");
    }

    [Fact]
    public async Task What_is_said_of_a_file_names_no_flag_of_the_tool_and_nothing_of_the_servers_code()
    {
        (string Name, string Content)[] files =
        [
            ("twins.csv", "Task,Duration,Duration\nDig,2d,3d\n"),
            ("headings.csv", "Foo,Bar\nDig,2d\n"),
            ("starts.csv", "Task,Duration,Start\nDig,2d,03/04/27\nPour,1d,05/04/27\n"),
            ("typed.xml", "<!DOCTYPE Project []><Project xmlns='http://schemas.microsoft.com/project'/>"),
        ];
        await using var tab = await site.VisitAsync();
        tab.ExpectRefusal(400);

        foreach (var file in files)
        {
            await tab.UploadAsync(file);
            var said = await tab.WaitForAsync("dialog:has(.notice), .toasts:has(.notice)", file.Name);
            Assert.DoesNotMatch(@"\s--\w|Dtd|XmlReader|Exception", said);
        }
    }

    [Fact]
    public async Task The_reason_that_there_is_no_plan_names_the_task_and_the_resource()
    {
        var problem = Problems.Cottage();
        problem.Resources[0].Capacity = 1;
        problem.Activities[0].Modes.RemoveAt(1);
        problem.Activities[0].Modes[0].Id = "";

        await using var tab = await site.SolveAsync(problem);

        var reason = await tab.WaitForAsync(".no-plan li", "Walls");
        Assert.Contains("Crew", reason, StringComparison.Ordinal);
        Assert.DoesNotContain("'1'", reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task All_of_a_spreadsheets_faults_are_listed_by_row_as_text()
    {
        await using var tab = await site.VisitAsync();
        tab.ExpectRefusal(400);

        await tab.UploadAsync(
            ("list.csv", $"ID,Task,Duration,Predecessors\n1,Dig,2d,\n2,Pour,{Problems.Markup},1\n3,Cure,4d,9\n"));

        await tab.WaitForAsync("dialog .notice", "2 faults");
        Assert.Equal(["Row 3 · Duration", "Row 4 · Predecessors"], await tab.TextsAsync("dialog .notice .when"));
        await tab.WaitForAsync("dialog .samples", Problems.Markup);
        await tab.WaitForAsync("dialog button:disabled", "Plan it");
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_portfolio_that_lacks_a_project_file_is_refused_and_not_mistaken_for_another_of_them()
    {
        var portfolio = TestEnvironment.PublicData("mista/A-1.txt");
        var projects = File.ReadLines(portfolio).Where(line => line.Contains(".mm", StringComparison.Ordinal))
            .Select(line => Path.Combine(Path.GetDirectoryName(portfolio)!, line.Trim())).ToList();
        await using var tab = await site.VisitAsync();
        tab.ExpectRefusal(400);

        await UploadAsync(projects[0], portfolio);
        await tab.WaitForAsync(".notice.error li", Path.GetFileName(projects[1]));
        await UploadAsync([.. projects, portfolio]);
        await tab.WaitForAsync(".masthead", "2 projects");

        Task UploadAsync(params string[] paths) =>
            tab.UploadAsync([.. paths.Select(path => (Path.GetFileName(path), File.ReadAllText(path)))]);
    }

    [Fact]
    public async Task A_faulty_problem_gets_a_sentence_for_each_fault_and_an_unreadable_file_loses_nothing()
    {
        var problem = Problems.Cottage();
        problem.Activities[1].Modes[0].Duration = -3;
        problem.Activities[2].Name = Problems.Markup;
        problem.Activities[2].Modes[0].Demands[0].ResourceId = "gardener";
        await using var tab = await site.VisitAsync();
        tab.ExpectRefusal(400);

        await tab.UploadAsync(("faulty.json", problem.ToString()));

        await tab.WaitForAsync(".notice.error", "faulty.json could not be opened.");
        Assert.Collection(
            await tab.TextsAsync(".notice.error li"),
            sentence => Assert.Contains("Roof", sentence, StringComparison.Ordinal),
            sentence => Assert.Contains(Problems.Markup, sentence, StringComparison.Ordinal));

        await tab.UploadAsync(("cottage.json", Problems.Cottage().ToString()));
        var figures = await tab.WaitForAsync(".plan:not([inert]) .figures", "€");
        await tab.UploadAsync(("letter.txt", "Dear Ana,"));
        await tab.WaitForAsync(".notice.error", "letter.txt could not be opened.");
        Assert.Equal(figures, await tab.WaitForAsync(".figures"));
    }

    [Fact]
    public async Task The_page_needs_no_key_forbids_foreign_scripts_and_is_revalidated()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var client = new HttpClient { BaseAddress = site.Guarded.Addresses.Http };

        using var page = await client.GetAsync("/", cancellation);
        client.DefaultRequestHeaders.IfNoneMatch.Add(page.Headers.ETag!);
        using var again = await client.GetAsync("/", cancellation);

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.NotModified), (page.StatusCode, again.StatusCode));
        var policy = page.Headers.GetValues("Content-Security-Policy").Single().Split("; ").ToHashSet();
        Assert.Superset(
            new HashSet<string> { "default-src 'none'", "script-src 'self'", "frame-ancestors 'none'" }, policy);
    }
}
