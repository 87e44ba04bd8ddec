using EdaGrpc.Cli.Display;
using EdaGrpc.Engine.Choosing;

namespace EdaGrpc.Cli.Planning;

/// <summary>Hands a result to the user: prints it, and writes the chosen plan.</summary>
internal sealed record Delivery(bool Json, ChoiceFlags Choice, IReadOnlyList<PlanFile> Files)
{
    public ExitCode Deliver(string title, Problem problem, SolveResult result)
    {
        Terminal.Warn(result.Summary.Warnings);
        int? chosen = null;
        try
        {
            if (result.Front.Count > 0 && (Choice.WasAskedFor || Files.Count > 0))
            {
                chosen = Choice.IndexIn(result, problem);
            }

            // A plan that breaks rules replaces a file only when it is asked for by name.
            var writesNearest = result is { Front.Count: 0, Nearest: not null } && Choice.TakesNearest;
            foreach (var file in chosen is not null || writesNearest ? Files : [])
            {
                file.Write(problem, result, chosen);
            }
        }
        catch (Exception exception)
        {
            // The search was not for nothing: its front is printed even if no plan suits or the disk is full.
            Print(title, problem, result, null);
            var failure = Failure.Of(exception, title);
            Terminal.Error(failure.Lines);
            return failure.Code;
        }

        Print(title, problem, result, chosen);
        return result.Front.Count > 0 ? ExitCode.Success : ExitCode.NoPlan;
    }

    private static SolveResult WithOnly(SolveResult result, int chosen)
    {
        var summary = result.Summary.Clone();
        summary.BalancedIndex = 0;
        return new SolveResult { Status = result.Status, Front = { result.Front[chosen] }, Summary = summary };
    }

    private void Print(string title, Problem problem, SolveResult result, int? chosen)
    {
        if (Json)
        {
            JsonLine.Print(Choice.WasAskedFor && chosen is { } only ? WithOnly(result, only) : result);
            return;
        }

        var figures = new Figures(problem);

        // Worked out here, since an older server's summary does not say.
        var balanced =
            BalancedPlan.IndexIn(problem, [.. result.Front.Select(plan => plan.ToPoint())], result.Summary.Objectives);
        new ResultView(problem, figures, result).Print(title, balanced, chosen);
        if (result.Front.Count > 0)
        {
            var index = chosen ?? balanced;
            var listsActivities = chosen is not null && Files.Count == 0;
            new PlanView(problem, figures, result.Front[index]).Print($"Plan {index + 1}", listsActivities);
        }
        else if (result.Nearest is not null && !Choice.TakesNearest)
        {
            Terminal.Print(
                "", "To work from the nearest plan, add --plan nearest: it is then printed, or written with --output.");
        }
        else if (result.Nearest is not null && Files.Count == 0)
        {
            new PlanView(problem, figures, result.Nearest)
                .Print("The nearest plan, which is not feasible", listsActivities: true);
        }
    }
}
