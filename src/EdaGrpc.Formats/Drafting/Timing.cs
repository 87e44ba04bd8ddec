using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting;

/// <summary>What the readers and writers need to know about links and deadlines.</summary>
internal static class Timing
{
    public static bool LeavesAtFinish(this LinkType type) => type is not (LinkType.StartStart or LinkType.StartFinish);

    public static bool ArrivesAtFinish(this LinkType type) => type is LinkType.FinishFinish or LinkType.StartFinish;

    /// <summary>Sets the deadline, unless there is an earlier one.</summary>
    public static void FinishBy(this Activity activity, int deadline) =>
        activity.Deadline = activity.HasDeadline ? Math.Min(activity.Deadline, deadline) : deadline;

    /// <summary>The earliest start that the link allows its successor.</summary>
    public static long Allows(this Link link, (long Start, long Finish) predecessor, long successorDuration) =>
        (link.Type.LeavesAtFinish() ? predecessor.Finish : predecessor.Start) + link.Lag - (link.Type.ArrivesAtFinish() ? successorDuration : 0);

    /// <summary>Each activity, with the links into it, after all its predecessors. Those on or behind a cycle are left out.</summary>
    public static IEnumerable<(Activity Activity, IEnumerable<Link> Links)> InLinkOrder(Problem problem)
    {
        var into = problem.Links.ToLookup(link => link.Successor);
        var outOf = problem.Links.ToLookup(link => link.Predecessor, link => link.Successor);
        var activities = problem.Activities.ToDictionary(activity => activity.Id);
        var waiting = activities.Keys.ToDictionary(id => id, id => into[id].Count());
        var ready = new Queue<string>(activities.Keys.Where(id => waiting[id] == 0));
        while (ready.TryDequeue(out var id))
        {
            yield return (activities[id], into[id]);
            foreach (var successor in outOf[id].Where(successor => --waiting[successor] == 0))
            {
                ready.Enqueue(successor);
            }
        }
    }
}
