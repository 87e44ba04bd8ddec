using System.Globalization;
using EdaGrpc.Formats.Tables;
using EdaGrpc.Formats.TaskLists;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Plans;

/// <summary>Lays a plan out as tables: its activities, and then its totals.</summary>
internal static class PlanTables
{
    public static OutputTable Activities(Problem problem, Plan plan)
    {
        var hasSlack = plan.Activities.Any(planned => planned.Critical || planned.Slack > 0);
        return OutputTable.Of(
            "Plan",
            Placement.AllOf(problem, plan),
            always: 6,
            (PlanColumns.Id.Title, row => row.Activity.Id),
            ("Task", row => row.Activity.Name),
            (PlanColumns.Mode.Title, row => row.Planned.Mode),
            (PlanColumns.Start.Title, row => row.Planned.Start),
            (PlanColumns.Finish.Title, row => row.Planned.Finish),
            (PlanColumns.Duration.Title, row => row.Mode.Duration),
            (PlanColumns.Paused.Title, row => row.Planned.Pauses.Count > 0 ? row.Planned.Pauses.Sum(pause => pause.End - pause.Start) : null),
            (PlanColumns.StartDate.Title, row => Date(row.Planned.StartDate)),
            (PlanColumns.FinishDate.Title, row => Date(row.Planned.FinishDate)),
            ("Project", row => row.Activity.ProjectId),
            (PlanColumns.Assignees.Title, row => ListText.Join(row.Planned.Assignees.Select(id => ListText.Quote(id)))),
            ("Resources", row => UseText.Write(row.Mode.Demands)),
            ("Slack", row => hasSlack ? row.Planned.Slack : null),
            ("Critical", row => !hasSlack ? null : row.Planned.Critical ? "yes" : "no"));
    }

    public static IEnumerable<OutputTable> Totals(Problem problem, Plan plan)
    {
        var names = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Name.Length > 0 ? resource.Name : resource.Id);
        yield return new("Totals", ["Figure", "Value"],
        [
            ["Makespan", plan.Makespan],
            .. plan.FinishDate.Length > 0 ? [["Finish date", Date(plan.FinishDate)]] : Array.Empty<object?[]>(),
            ["Total delay", plan.TotalDelay],
            [$"Cost {problem.Currency?.Code}".TrimEnd(), plan.Cost],
            ["Fixed costs", plan.FixedCost],
            ["Overhead", plan.OverheadCost],
            .. plan.ResourceCosts.Select(cost => new object?[] { $"Cost of {names[cost.ResourceId]}", cost.Cost }),
        ]);
        if (problem.Projects.Count > 0)
        {
            yield return OutputTable.Of(
                "Projects",
                plan.Projects,
                always: 1,
                ("Project", project => project.Id),
                ("Start", project => project.Start),
                ("Finish", project => project.Finish),
                ("Due", project => project.Due),
                ("Delay", project => project.Delay),
                ("Start date", project => Date(project.StartDate)),
                ("Finish date", project => Date(project.FinishDate)));
        }
    }

    private static DateTime? Date(string text) => text.Length == 0 ? null : DateTime.Parse(text, CultureInfo.InvariantCulture);
}
