using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Formats;

namespace EdaGrpc.Cli.Planning;

/// <summary>Reads saved plans onto a problem whose start or calendars may have changed since.</summary>
internal static class SavedPlans
{
    public static IReadOnlyList<Plan> Read(string file, Problem problem)
    {
        var imported = PlanReader.ReadFile(ProblemArguments.PathOf(file), problem);
        Terminal.Warn(imported.Warnings);
        return Timeline.Of(problem) is { } timeline
            ? [.. imported.Plans.Select(plan => Settle(plan, problem, timeline))]
            : imported.Plans;
    }

    /// <summary>
    /// Makes a plan's periods and dates agree. The dates count, since periods shift with the calendar. But someone who
    /// edits a JSON plan of an unchanged, plain calendar edits <c>start</c>, and that is what they mean.
    /// </summary>
    private static Plan Settle(Plan plan, Problem problem, Timeline timeline)
    {
        var settled = ProblemDates.Rebase(plan, problem);
        var keepsItsAxis = timeline.Own.IsAll && timeline.Dates(plan.Makespan, plan.Makespan).Finish == plan.FinishDate;
        if (!keepsItsAxis)
        {
            return settled;
        }

        var begun = problem.Activities.Where(activity => activity.HasBegun()).Select(activity => activity.Id)
            .ToHashSet();
        foreach (var (given, byDate) in plan.Activities.Zip(settled.Activities))
        {
            if (given.Start == byDate.Start || given is { Start: 0, Finish: 0 } || begun.Contains(given.Id))
            {
                continue;
            }

            Terminal.Warn($"The plan gives '{given.Id}' start {given.Start}, which is not its date, {given.StartDate}. "
                + "The start is taken.");
            byDate.Start = given.Start;
            byDate.StartDate = "";
            byDate.FinishDate = "";
        }

        return settled;
    }
}
