using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Plans;

/// <summary>An activity, its place in a plan and the mode chosen for it.</summary>
internal sealed record Placement(Activity Activity, PlannedActivity Planned, Mode Mode)
{
    /// <summary>Of a plan that the checker has worked out, which names only known activities and modes.</summary>
    public static List<Placement> AllOf(Problem problem, Plan plan)
    {
        var activities = problem.Activities.ToDictionary(activity => activity.Id);
        return
        [
            .. from planned in plan.Activities
               let activity = activities[planned.Id]
               select new Placement(activity, planned, activity.Modes.Where((_, index) => activity.ModeId(index) == planned.Mode).First()),
        ];
    }
}
