using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Exporting;

/// <summary>Names the rules about people and sites that another program has no place for.</summary>
internal static class RuleLosses
{
    public static void Warn(Problem problem, Plan? plan, Destination destination, WarningList warnings)
    {
        var alternatives = plan is null ? "so all of these were written as work to do"
            : "so only the chosen of these were written";
        var split = plan?.Activities.Where(planned => planned.Splits.Count > 0).Select(planned => planned.Id)
            .ToHashSet();
        var teams = plan?.Activities.ToDictionary(planned => planned.Id, planned => planned.Assignees);
        var people = problem.Resources.Where(each => each.Skills.Count > 0).Select(each => each.Id).ToHashSet();
        foreach (var activity in problem.Activities)
        {
            Warn(
                teams?.GetValueOrDefault(activity.Id) is { } team && activity.Progress is { } past
                    && past.Assignees.Concat(past.Spent?.Resources.Select(paid => paid.ResourceId) ?? [])
                        .Except(activity.Modes.SelectMany(mode => mode.Demands).Select(demand => demand.ResourceId))
                        .Except(team).Any(people.Contains),
                "gets all the work as that of the latest people, and the earlier people's pay as a fixed cost, for",
                activity.Label);
            Warn(activity.SamePeopleAs.Count + activity.NotBy.Count > 0, "has no Same people as or Not by for",
                activity.Label);
            Warn(activity.Split is not null, "is not told that these may be split", activity.Label);
            Warn(split?.Contains(activity.Id) == true,
                "gets splits only as text, so its scheduling may close the gaps in", activity.Label);
            Warn(activity.Progress?.RemainingByAnyone == true, "has no hand-over to anyone for", activity.Label);
            Warn(activity.Location.Length > 0, "gets no location for", activity.Label);
            Warn(activity.Modes.Any(mode => mode.Makes.Count > 0), "has no stocks that are made, as by",
                activity.Label);
            Warn(activity.LateCost is not null, "has no cost of lateness for", activity.Label);
            Warn(activity.Option is not null, $"has no options, {alternatives}", activity.Label);
        }

        foreach (var summary in problem.Summaries)
        {
            Warn(summary.LateCost is not null, "has no cost of lateness for", summary.Label);
            Warn(summary.Option is not null, $"has no options, {alternatives}", summary.Label);
        }

        foreach (var project in problem.Projects)
        {
            Warn(project.LateCost is not null, "has no cost of lateness for", project.Label);
            Warn(project.Optional || project.Value > 0, $"has no optional projects and values, {alternatives}",
                project.Label);
        }

        foreach (var resource in problem.Resources)
        {
            Warn(resource.Deliveries.Count > 0, "has no deliveries for", resource.Label);
        }

        warnings.AddIf(problem.Travel.Count > 0, $"{destination.Name} has no travel times. They were left out.");
        warnings.AddIf(problem.SpendLimit is not null, $"{destination.Name} has no spend limit. It was left out.");

        void Warn(bool condition, string loss, Func<string> subject)
        {
            if (condition)
            {
                warnings.Add($"{destination.Name} {loss}", subject());
            }
        }
    }
}
