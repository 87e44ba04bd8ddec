namespace EdaGrpc.Cli.Tests;

public sealed class TerminalTests : IDisposable
{
    private readonly Eda _eda = new();

    public void Dispose() => _eda.Dispose();

    [Fact]
    public async Task Ctrl_C_prints_and_writes_the_best_front_so_far()
    {
        using var solve = _eda.StartOnTerminal("solve", Example("clinic-fit-out.json"), "--time-limit", "1h", "--output", "plan.csv");
        await solve.LineWithAsync("best makespan");

        solve.Type("\x03");

        var screen = Visible((await solve.EndAsync()).Expect(0).Output);
        Says("Per day saved", screen);
        Says("stopped: cancelled", screen);
        (await _eda.RunAsync("check", Example("clinic-fit-out.json"), "plan.csv")).Expect(0);
    }

    [Fact]
    public async Task Names_are_neither_markup_nor_escapes()
    {
        using var solve = _eda.StartOnTerminal(["solve", Small, "--plan", "knee", .. Quick]);

        var screen = Visible((await solve.EndAsync()).Expect(0).Output);

        Says("[red]Dig[/] \ufffd[2J", screen);
        Says("◆", screen);
        Assert.DoesNotContain("\e[2J", screen, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_local_solve_in_a_pipe_loads_no_server_spreadsheet_or_terminal_library()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs /proc.");
        using var solve = _eda.Start("solve", Impossible, Example("portfolio.json"), "--json", "--time-limit", "1h");
        await solve.LineWithAsync("INFEASIBLE");

        var mapped = await File.ReadAllTextAsync($"/proc/{solve.Id}/maps", TestContext.Current.CancellationToken);

        Says("EdaGrpc.Engine.dll", mapped);
        Assert.DoesNotMatch(@"/(Microsoft\.AspNetCore\.[\w.]+|ClosedXML|Spectre\.Console|Grpc\.Net\.Client)\.dll", mapped);
    }

    [Fact]
    public async Task Termination_keeps_one_line_for_each_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        using var solve = _eda.Start("solve", Impossible, Example("portfolio.json"), Small, "--json", "--time-limit", "1h");
        await solve.LineWithAsync("INFEASIBLE");

        var lines = (await solve.TerminateAsync()).Expect(3).Lines;

        Assert.Equal(3, lines.Length);
        Says("Interrupted before its turn", lines[2]);
    }
}
