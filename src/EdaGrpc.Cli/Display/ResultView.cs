using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Display;

/// <summary>A result for people: the verdict, the front with the price of each period saved, and how it was found.</summary>
internal sealed class ResultView(Problem problem, SolveResult result)
{
    // With the plot and the summary, this many rows fit a tall terminal.
    private const int TerminalRows = 25;

    private readonly Figures _figures = new(problem);
    private readonly Summary _summary = result.Summary;

    public void Print(string title, int? chosen)
    {
        Terminal.Print($"{title}: {Verdict()}");
        Terminal.Print(_summary.Reasons.Select(reason => $"  {reason.Message}"));
        if (result.Front.Count > 0)
        {
            var knee = result.Front.Count > 2 ? result.Front.IndexOf(ChoiceFlags.Knee(result.Front, _summary.Objectives)) : -1;
            PrintTable(knee, chosen ?? -1);
            if (Terminal.IsInteractive
                && FrontPlot.Draw([.. result.Front.Select(plan => plan.Point())], _summary.Objectives, _figures, chosen ?? knee) is { Count: > 0 } plot)
            {
                Terminal.Print(["", .. plot, ""]);
            }
        }

        if (result.Status == SolveStatus.Feasible && _summary.LowerBounds is not null)
        {
            Terminal.Print($"Lower bounds: {string.Join(", ", _summary.Objectives.Select(Bound))}.");
        }

        if (result.Status != SolveStatus.Infeasible && _summary.Strategy.Length > 0)
        {
            Terminal.Print($"{_summary.Strategy}, seed {_summary.Seed}, {Figures.Count(_summary.Threads, "thread")}: "
                + $"{Figures.Effort(_summary.Generations, _summary.Schedules, _summary.Elapsed)}; stopped: {Figures.Words(_summary.StopReason)}.");
        }
    }

    private string Verdict() => result.Status switch
    {
        SolveStatus.Optimal => $"OPTIMAL, {Figures.Count(result.Front.Count, "plan")}",
        SolveStatus.Feasible => $"FEASIBLE, {Figures.Count(result.Front.Count, "plan")}",
        SolveStatus.Infeasible => "INFEASIBLE. No plan exists:",
        _ => "UNKNOWN. No plan was found, but one may exist." + (_summary.Reasons.Count > 0 ? " The nearest breaks these rules:" : ""),
    };

    private string Bound(Objective objective)
    {
        var (bound, best) = (_summary.LowerBounds.Value(objective), result.Front.Min(plan => plan.Value(objective)));
        return $"{Figures.Words(objective)} {_figures.Value(bound)} ({(best > bound ? $"gap {Figures.Number(100 * (best - bound) / best, 1)}%" : "reached")})";
    }

    private void PrintTable(int knee, int chosen)
    {
        var count = result.Front.Count;
        List<int> shown = Terminal.IsInteractive && count > TerminalRows
            ? [.. Enumerable.Range(0, TerminalRows).Select(row => row * (count - 1) / (TerminalRows - 1)).Union([knee, chosen]).Where(index => index >= 0).Order()]
            : [.. Enumerable.Range(0, count)];
        var time = _summary.Objectives.Contains(Objective.Makespan) ? Objective.Makespan : Objective.TotalDelay;
        var plans = shown.ConvertAll(index => result.Front[index]);
        var hasDelay = problem.Projects.Count > 0 || _summary.Objectives.Contains(Objective.TotalDelay);
        new TextTable<(int Index, Plan Plan)>([.. shown.Zip(plans)])
            .Number("Plan", row => $"{row.Index + 1}")
            .Number(_figures.Heading(Objective.Makespan), row => Figures.Number(row.Plan.Makespan))
            .Text("Finish", row => _figures.Date(row.Plan.FinishDate))
            .Number(_figures.Heading(Objective.Cost), row => _figures.Amount(row.Plan.Cost))
            .Number(_figures.Heading(Objective.TotalDelay), row => hasDelay ? Figures.Number(row.Plan.TotalDelay) : "")
            .Number($"Per {_figures.Period} saved", row => PriceOfTime(row.Plan, plans, time))
            .Text("", row => row.Index == chosen ? "chosen" : row.Index == knee ? "knee" : "")
            .Print();
        if (shown.Count < count)
        {
            Terminal.Print($"{shown.Count} of {count} plans are shown. A pipe or --json gets them all.");
        }
    }

    /// <summary>What the plan pays for each period that it gains on the next slower, cheaper plan in the table.</summary>
    private string PriceOfTime(Plan plan, List<Plan> shown, Objective time) =>
        shown.Where(other => other.Value(time) > plan.Value(time) && other.Cost < plan.Cost).MinBy(other => (other.Value(time), other.Cost)) is { } slower
            ? _figures.Amount((plan.Cost - slower.Cost) / (slower.Value(time) - plan.Value(time)))
            : "";
}
