using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// A plan gives finished work a team to price it, if none is on record, and agreeing the plan records that team. It
/// must not where that would make the same plan break a tie.
/// </summary>
internal static class AssumedTeams
{
    /// <returns>The ids of the finished activities whose team in this plan is not to be recorded.</returns>
    public static HashSet<string> AgainstTies(Problem problem, Plan? plan)
    {
        var ties = problem.Activities.SelectMany(activity => activity.SamePeopleAs
            .Select(other => (activity.Id, Other: other, IsSame: true))
            .Concat(activity.NotBy.Select(other => (activity.Id, Other: other, IsSame: false)))).ToList();
        if (plan is null || ties.Count == 0)
        {
            return [];
        }

        var planned = plan.Activities.DistinctBy(each => each.Id).ToDictionary(each => each.Id);
        var activities = problem.Activities.DistinctBy(each => each.Id).ToDictionary(each => each.Id);
        var people = problem.Resources.Where(each => each.Skills.Count > 0).Select(each => each.Id).ToHashSet();
        return
        [
            .. ties.Where(tie => planned.ContainsKey(tie.Id) && planned.ContainsKey(tie.Other))
                .Where(tie => activities.ContainsKey(tie.Other) && IsFinished(tie.Id) != IsFinished(tie.Other))
                .Where(tie => !Holds(TeamOf(tie.Id), TeamOf(tie.Other), tie.IsSame))
                .Select(tie => IsFinished(tie.Id) ? tie.Id : tie.Other),
        ];

        bool IsFinished(string id) => planned[id].State == ActivityState.Finished;

        HashSet<string> TeamOf(string id)
        {
            var mode = activities[id].Modes.ElementAtOrDefault(activities[id].IndexOfMode(planned[id].Mode));
            var named = mode?.Demands.Where(demand => demand.Amount > 0).Select(demand => demand.ResourceId) ?? [];
            return [.. planned[id].Assignees, .. named.Where(people.Contains)];
        }
    }

    private static bool Holds(HashSet<string> first, HashSet<string> second, bool isSame) =>
        isSame ? first.IsSubsetOf(second) || second.IsSubsetOf(first) : !first.Overlaps(second);
}
