using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Planning;

/// <summary>Hands a result to the user: prints it, and writes the chosen plan.</summary>
internal sealed record Delivery(bool Json, ChoiceFlags Choice, IReadOnlyList<PlanFile> Files)
{
    public ExitCode Deliver(string title, Problem problem, SolveResult result)
    {
        int? chosen = null;
        try
        {
            if (result.Front.Count > 0 && (Choice.WasAskedFor || Files.Count > 0))
            {
                chosen = Choice.IndexIn(result, problem);
                foreach (var file in Files)
                {
                    file.Write(problem, result, chosen.Value);
                }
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

    private void Print(string title, Problem problem, SolveResult result, int? chosen)
    {
        if (Json)
        {
            JsonLine.Print(Choice.WasAskedFor && chosen is { } only
                ? new SolveResult { Status = result.Status, Front = { result.Front[only] }, Summary = result.Summary }
                : result);
            return;
        }

        new ResultView(problem, result).Print(title, chosen);
        if (chosen is { } index && Files.Count == 0)
        {
            PlanView.Print(problem, result.Front[index], index + 1);
        }
    }
}
