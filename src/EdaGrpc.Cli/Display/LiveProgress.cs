using Spectre.Console;

namespace EdaGrpc.Cli.Display;

/// <summary>
/// Shows a running search on a terminal. The search only leaves its latest state here; another thread draws it.
/// </summary>
internal sealed class LiveProgress(string title, Problem problem, bool isShown)
{
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(150);

    private volatile Started? _started;
    private volatile Func<Generation>? _generation;
    private volatile bool _hasPlans;
    private volatile AdviceProgress? _advice;
    private Figures? _figures;

    public bool IsShown => isShown;

    public Problem Problem => problem;

    /// <summary>
    /// Says that Ctrl-C would now leave the user with plans. A server sends them after the front's values.
    /// </summary>
    public void OfferStop() => _hasPlans = true;

    public void Show(Started started) => _started = started;

    public void Show(Func<Generation> generation) => _generation = generation;

    /// <summary>Without a terminal to redraw, each step gets a line on standard error.</summary>
    public void Show(AdviceProgress advice)
    {
        if (!isShown && !advice.Equals(_advice) && advice.Total > 0)
        {
            Terminal.Note(Describe(advice));
        }

        _advice = advice;
    }

    public async Task<T> WhileAsync<T>(Func<Task<T>> search)
    {
        if (!isShown)
        {
            return await search();
        }

        var running = Task.Factory.StartNew(
            search, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        if (!await EndsWithinAFrameAsync(running))
        {
            await DrawUntilAsync(running);
        }

        return await running;
    }

    private static string Describe(AdviceProgress advice) => $"{advice.Message} ({advice.Done + 1} of {advice.Total})";

    private static async Task<bool> EndsWithinAFrameAsync(Task running) =>
        await Task.WhenAny(running, Task.Delay(FrameTime)) == running;

    private Task DrawUntilAsync(Task running) => AnsiConsole.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
    {
        do
        {
            live.UpdateTarget(new Text(string.Join('\n', Frame().Select(Terminal.Harmless))).Overflow(Overflow.Crop));
        }
        while (!await EndsWithinAFrameAsync(running));
    });

    private List<string> Frame()
    {
        if (_advice is { } advice)
        {
            return [$"{title}: {Describe(advice)}"];
        }

        if (_started is not { Strategy.Length: > 0 } started || _generation?.Invoke() is not { Number: > 0 } generation)
        {
            return [$"{title}: waiting for the first generation"];
        }

        var figures = _figures ??= new Figures(problem);
        var best = generation.Front.Count == 0
            ? "No feasible plan yet."
            : $"{Figures.Count(generation.Front.Count, "plan")}; best "
                + $"{string.Join(", ", started.Objectives.Select(Best))}.";
        return
        [
            $"{title}: {Figures.Effort(generation.Number, generation.Schedules, generation.Elapsed)}",
            best + (_hasPlans && generation.Front.Count > 0 ? " Ctrl-C shows the front so far." : ""),
            "",
            .. FrontPlot.Draw(generation.Front, started.Objectives, figures),
        ];

        string Best(Objective objective)
        {
            var value = generation.Front.Min(point => figures.Shown(point, objective));
            var bound = figures.Shown(generation.LowerBounds ?? started.LowerBounds ?? new Point(), objective);
            return $"{Figures.Words(objective)} {Figures.Short(value)} ({Figures.Gap(value, bound)})";
        }
    }
}
