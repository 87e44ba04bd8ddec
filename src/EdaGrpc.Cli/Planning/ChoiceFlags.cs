using System.Globalization;
using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Planning;

/// <summary>Picks one plan of a front: the limits narrow it, and the rule takes one of the rest.</summary>
internal sealed record ChoiceFlags(string? Rule, Moment? FinishBy, double? MaxCost)
{
    public bool WasAskedFor => Rule is not null || FinishBy is not null || MaxCost is not null;

    public static bool IsRule(string text) => text is "fastest" or "cheapest" or "least-delay" or "knee" || NumberOf(text) > 0;

    /// <summary>
    /// The plan past which gains get dear: the least sum of the objectives, each scaled from its best value to its worst.
    /// With two objectives, that is the plan furthest below the line between the front's ends.
    /// </summary>
    public static Plan Knee(IReadOnlyList<Plan> plans, IEnumerable<Objective> objectives)
    {
        var scales = objectives
            .Select(objective => (Objective: objective, Range: plans.Max(plan => plan.Value(objective)) - plans.Min(plan => plan.Value(objective))))
            .Where(scale => scale.Range > 0)
            .ToList();

        // Rounded, so that the first of plans on one line wins, whatever the last digits say.
        return plans.MinBy(plan => Math.Round(scales.Sum(scale => (plan.Value(scale.Objective) - plans[0].Value(scale.Objective)) / scale.Range), 9))!;
    }

    /// <summary>The chosen plan's place in a front that is not empty.</summary>
    /// <exception cref="CommandException">No plan keeps the limits.</exception>
    public int IndexIn(SolveResult result, Problem problem)
    {
        var (latest, figures) = (FinishBy?.AsFinish(problem) ?? int.MaxValue, new Figures(problem));
        var inTime = result.Front.Where(plan => plan.Makespan <= latest).ToList();
        if (inTime.Count == 0)
        {
            throw NoPlan($"No plan found is done by {FinishBy!.Text}. The fastest has {figures.Describe(result.Front.MinBy(plan => plan.Makespan)!)}.");
        }

        var plans = inTime.FindAll(plan => !(plan.Cost > MaxCost));
        if (plans.Count == 0)
        {
            throw NoPlan($"No plan found {(FinishBy is null ? "" : $"is done by {FinishBy.Text} and ")}costs {figures.Money(MaxCost!.Value)} or less. "
                + $"The cheapest has {figures.Describe(inTime.MinBy(plan => plan.Cost)!)}.");
        }

        var chosen = (Rule ?? (FinishBy is not null ? "cheapest" : MaxCost is not null ? "fastest" : "knee")) switch
        {
            "fastest" => plans.MinBy(plan => (plan.Makespan, plan.Cost, plan.TotalDelay))!,
            "cheapest" => plans.MinBy(plan => (plan.Cost, plan.Makespan, plan.TotalDelay))!,
            "least-delay" => plans.MinBy(plan => (plan.TotalDelay, plan.Cost, plan.Makespan))!,
            "knee" => Knee(plans, result.Summary.Objectives),
            var number => result.Front.ElementAtOrDefault(NumberOf(number) - 1) is not { } numbered
                ? throw new CommandException($"There is no plan {number}: the front has {result.Front.Count}.")
                : plans.Contains(numbered) ? numbered : throw NoPlan($"Plan {number} has {figures.Describe(numbered)}, which is past the limit."),
        };
        return result.Front.IndexOf(chosen);
    }

    private static int NumberOf(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static CommandException NoPlan(string message) => new(message, ExitCode.NoPlan);
}
