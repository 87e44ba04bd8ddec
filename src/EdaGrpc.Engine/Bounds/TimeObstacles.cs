using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Bounds;

/// <summary>Names the pins and deadlines that cannot hold.</summary>
internal static class TimeObstacles
{
    private const int MostActivitiesNamed = 8;
    private const int MostDeadlinesWeighed = 64;

    public static IEnumerable<Violation> Find(CompiledProblem problem, EarliestTimes heads, List<Workload> workloads) =>
        heads.Homeless.Select(activity => Obstacle(problem, ViolationKind.Capacity, [activity],
                $"Activity {Label(problem, activity)} never finds its resources free for long enough from period {heads.Starts[activity]} on."))
            .Concat(TooLate(problem, heads))
            .Concat(ClashingPins(problem))
            .Concat(workloads.SelectMany(workload => TooMuchWork(problem, heads, workload).Take(1)));

    private static IEnumerable<Violation> TooLate(CompiledProblem problem, EarliestTimes heads)
    {
        // A late project would otherwise be reported once for each of its last activities.
        var lateProjects = new HashSet<int>();
        foreach (var index in Enumerable.Range(0, problem.Activities.Length).OrderByDescending(index => heads.Finishes[index]))
        {
            var activity = problem.Activities[index];
            var source = problem.Source.Activities[index];
            if (heads.Starts[index] > activity.PinnedStart)
            {
                yield return Explain(ViolationKind.Pin, $"Activity {source.Label()} is pinned to start at {activity.PinnedStart}, but cannot start before {heads.Starts[index]}");
            }
            else if (source.HasDeadline && heads.Finishes[index] > source.Deadline)
            {
                yield return Explain(ViolationKind.Deadline, $"Activity {source.Label()} must finish by {source.Deadline}, but cannot finish before {heads.Finishes[index]}");
            }
            else if (heads.Finishes[index] > activity.Deadline && lateProjects.Add(activity.Project))
            {
                yield return Explain(ViolationKind.Deadline,
                    $"Project {problem.Source.Projects[activity.Project].Label()} must finish by {activity.Deadline}, but its activity {source.Label()} cannot finish before {heads.Finishes[index]}");
            }

            Violation Explain(ViolationKind kind, string claim)
            {
                List<int> chain = [index];
                while (chain.Count <= MostActivitiesNamed && heads.Causes[chain[^1]] is >= 0 and var cause)
                {
                    chain.Add(cause);
                }

                var why = chain.Count > 1 ? $"it follows {string.Join(", which follows ", chain.Skip(1).Select(other => Label(problem, other)))}"
                    : heads.Starts[index] > Math.Max(activity.Release, activity.PinnedStart ?? 0) ? "its resources lack the capacity until then"
                    : $"it may start at {heads.Starts[index]} at the earliest";
                return Obstacle(problem, kind, chain, $"{claim}: {why}.");
            }
        }
    }

    /// <summary>Reserved activities are never moved, so the decoder relies on this check to keep them within capacity.</summary>
    private static List<Violation> ClashingPins(CompiledProblem problem)
    {
        if (!problem.Features.Contains(Feature.Pins))
        {
            return [];
        }

        var profile = StepProfile.Create(problem, withWindows: true);
        var absences = new Absences(problem);
        var buffer = new UseBuffer(problem);
        List<(int Activity, int Start, int Finish, ResourceUse[] Uses)> taken = [];
        List<Violation> clashes = [];
        for (var index = 0; index < problem.Activities.Length && clashes.Count < MostActivitiesNamed; index++)
        {
            if (problem.Activities[index] is not { PinnedStart: { } start } activity)
            {
                continue;
            }

            var (uses, finish) = activity.IsReserved ? Reserved(problem.Modes[activity.Modes[0]], activity.MayPause, start) : Unavoidable(problem, activity, start);
            var clash = finish == int.MaxValue ? finish
                : activity.MayPause ? absences.FirstShortage(ref profile, uses, start, finish) : profile.FirstShortage(uses, start, finish);
            if (clash == finish)
            {
                absences.Take(ref profile, uses, start, finish == int.MaxValue ? start : finish);
                taken.Add((index, start, finish, uses));
                continue;
            }

            var resource = uses.First(use => profile.FirstShortage([use], clash, clash + 1) == clash).Resource;
            var others = taken.Where(other => other.Start <= clash && clash < other.Finish && other.Uses.Any(use => use.Resource == resource))
                .Select(other => other.Activity).Take(MostActivitiesNamed).ToArray();
            if (others.Length > 0)
            {
                var violation = Obstacle(problem, ViolationKind.Pin, [index, .. others],
                    $"The pinned activities {string.Join(", ", others.Select(other => Label(problem, other)))} and {Label(problem, index)} "
                    + $"together need more of {problem.Renewables[resource].Source.Label()} than there is in period {clash}.");
                violation.ResourceIds.Add(problem.Renewables[resource].Source.Id);
                violation.Period = clash;
                clashes.Add(violation);
            }
        }

        return clashes;

        (ResourceUse[], int) Reserved(CompiledMode mode, bool mayPause, int start)
        {
            var uses = buffer.Of(mode, mode.CheapestTeam.AsSpan()).ToArray();
            return (uses, mayPause ? absences.FinishFrom(uses, start, mode.Duration) : start + mode.Duration);
        }
    }

    /// <summary>What a pinned activity uses whichever mode it gets. One that may pause is sure to be worked only in its first period.</summary>
    private static (ResourceUse[] Uses, int Finish) Unavoidable(CompiledProblem problem, CompiledActivity activity, int start)
    {
        var modes = activity.Modes.Select(mode => problem.Modes[mode]).ToArray();
        var uses = modes.SelectMany(mode => mode.Uses.Concat(mode.Places.Where(place => place.Length == 1).Select(place => new ResourceUse(place[0], 1))))
            .GroupBy(use => use.Resource).Where(group => group.Count() == modes.Length).Select(group => group.MinBy(use => use.Amount));
        var duration = Math.Min(modes.Min(mode => mode.Duration), activity.MayPause ? 1 : int.MaxValue);
        return (duration == 0 ? [] : [.. uses], start + duration);
    }

    private static IEnumerable<Violation> TooMuchWork(CompiledProblem problem, EarliestTimes heads, Workload workload)
    {
        var (work, from, weighed) = (0.0, int.MaxValue, 0);
        List<int> due = [];
        foreach (var group in workload.Items.GroupBy(item => problem.Activities[item.Activity].Deadline).Where(group => group.Key < int.MaxValue).OrderBy(group => group.Key))
        {
            work += group.Sum(item => (double)item.Work);
            from = Math.Min(from, group.Min(item => heads.Starts[item.Activity]));
            due.AddRange(group.Select(item => item.Activity));
            if (weighed++ < MostDeadlinesWeighed && workload.OnOffer(from, group.Key) is var onOffer && work > onOffer)
            {
                var named = due.Take(MostActivitiesNamed).ToArray();
                var violation = Obstacle(problem, ViolationKind.Deadline, named,
                    $"The deadline at {group.Key} cannot hold: {string.Join(", ", named.Select(activity => Label(problem, activity)))}"
                    + $"{(due.Count > named.Length ? $" and {due.Count - named.Length} more" : "")} must be done by then, which takes at least "
                    + $"{work:0} unit-periods of {workload.Label}, and there are {onOffer}.");
                violation.ResourceIds.AddRange(workload.Resources.Select(resource => resource.Source.Id));
                yield return violation;
            }
        }
    }

    private static string Label(CompiledProblem problem, int activity) => problem.Source.Activities[activity].Label();

    private static Violation Obstacle(CompiledProblem problem, ViolationKind kind, IEnumerable<int> activities, string message) =>
        new() { Kind = kind, Message = message, ActivityIds = { activities.Select(activity => problem.Source.Activities[activity].Id) } };
}
