namespace EdaGrpc.Web.Tests;

[Collection(Site.Collection)]
public sealed class PlanViewTests(Site site)
{
    [Fact]
    public async Task A_date_or_a_budget_chooses_the_best_plan_for_it()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());

        await tab.SetAsync("Spend at most", "2199");
        await tab.WaitForAsync(".figures", "€2,100");
        await tab.SetAsync("Finish by", "2027-03-07");
        await tab.WaitForAsync(".answer", "No plan found meets both limits. The cheapest in time finishes on 5 Mar 2027 and costs €2,500.");
        await tab.SetAsync("Spend at most", "");
        await tab.WaitForAsync(".figures", "€2,500");
        await tab.SetAsync("Finish by", "2027-03-08");
        await tab.WaitForAsync(".figures", "€2,200");
        await tab.SetAsync("Finish by", "2027-03-03");
        await tab.WaitForAsync(".answer", "No plan found finishes that early. The fastest finishes on 4 Mar 2027");
    }

    [Fact]
    public async Task Load_and_cost_are_those_of_the_chosen_plan()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());

        // The crew builds the walls and the garden, in 6 of the plan's 6 days, and a contractor the roof.
        await tab.ClickAsync(".tabs button", "Cost");
        Assert.Equal(["Crew€1,20055%", "Fixed costs€1,00045%", "Total€2,200"], await tab.TextsAsync(".bars tr"));
        await tab.ClickAsync(".tabs button", "Load");
        await tab.WaitForAsync(".grid-label", "100% busy · peak 2 of 2");
        await tab.PressAsync("Fastest");
        await tab.WaitForAsync(".grid-label", "50% busy");
    }

    [Fact]
    public async Task Dragging_a_bar_shows_what_it_breaks_and_can_be_undone()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());
        await tab.TypeAsync("input[type=search]", "Roof");
        var roof = await tab.BoxAsync(".bar");

        // The bar is two days long, and starts when the walls end.
        await tab.Page.Mouse.MoveAsync(roof.X + 10, roof.Y + 5);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(roof.X + 10 - roof.Width, roof.Y + 5);
        await tab.Page.Mouse.UpAsync();

        Assert.Contains("Walls", await tab.WaitForAsync(".notice.warning li", "Roof"), StringComparison.Ordinal);
        await tab.WaitForAsync(".details", "3 Mar 2027 – 4 Mar 2027");
        await tab.WaitForAsync(".bar.broken");
        await tab.PressAsync("Undo");
        await tab.WaitForAsync(".details", "5 Mar 2027 – 8 Mar 2027");
        Assert.Empty(await tab.TextsAsync(".notice"));
    }

    [Fact]
    public async Task The_keyboard_alone_chooses_moves_and_unpins()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());
        var keyboard = tab.Page.Keyboard;

        await TabToAsync("slider");
        await keyboard.PressAsync("Home");
        await keyboard.PressAsync("ArrowRight");
        await tab.WaitForAsync(".figures", "€2,500");
        await TabToAsync("tree");
        await keyboard.PressAsync("End");
        await keyboard.DownAsync("Shift");
        await keyboard.PressAsync("ArrowRight");
        await keyboard.PressAsync("ArrowRight");
        await keyboard.UpAsync("Shift");
        await tab.WaitForAsync(".figures", "7 working days");
        await keyboard.PressAsync("p");
        await tab.WaitForAsync(".figures", "5 working days");

        async Task TabToAsync(string role)
        {
            for (var presses = 0; await tab.Page.EvaluateExpressionAsync<string>("document.activeElement.role") != role; presses++)
            {
                Assert.InRange(presses, 0, 40);
                await keyboard.PressAsync("Tab");
            }
        }
    }

    [Fact]
    public async Task People_have_lanes_with_their_pauses_and_can_be_swapped()
    {
        await using var tab = await site.SolveAsync(Problems.Studio());
        Assert.Equal(["Shop2 periods late", "Design4 periods", "App1 activity", "Test2 periods"], await tab.TextsAsync(".grid-label"));

        await tab.ClickAsync(".grid-label", "Test");
        await tab.SetAsync("test", "ana");
        await tab.WaitForAsync(".notice.warning li", "Ana");
        await tab.SetAsync("Group by", "resource");

        Assert.Equal(["Ana2 activities", "Bruno0 activities"], await tab.TextsAsync(".grid-label"));
        var (away, pause) = (await tab.BoxAsync(".grid-plot .away"), await tab.BoxAsync(".grid-plot .pause"));
        Assert.InRange(Math.Abs(away.X - pause.X) + Math.Abs(away.Width - pause.Width), 0, 2);
        await tab.ClickAsync(".tabs button", "Load");
        await tab.WaitForAsync(".grid-label", "AnaOverloaded");
    }

    [Fact]
    public async Task A_pin_that_cannot_hold_is_explained_and_the_plans_stay()
    {
        await using var tab = await site.SolveAsync(Problems.Cottage());
        await tab.ClickAsync(".grid-label", "Roof");

        await tab.SetAsync("Start", "2027-03-01");
        await tab.PressAsync("Replan around pins");

        await tab.WaitForAsync(".notice.error li", "Roof");
        await tab.PressAsync("Undo");
        await tab.WaitForAsync(".details", "5 Mar 2027 – 8 Mar 2027");
        Assert.Equal(["eda · 5 plans"], await tab.TextsAsync(".front .legend li"));
    }
}
