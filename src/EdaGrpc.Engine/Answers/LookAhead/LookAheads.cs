using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Answers;

/// <summary>Lists what each resource is to do in the coming weeks of a plan.</summary>
public static class LookAheads
{
    internal const int MostColleagues = 20;

    /// <summary>The look-ahead of a plan, which need not be feasible.</summary>
    /// <param name="problem">A valid problem.</param>
    /// <param name="plan">Its finishes and pauses are worked out afresh.</param>
    /// <param name="options">Which weeks, and whose.</param>
    /// <exception cref="InvalidRequestException">The options are faulty. Their path is <c>look_ahead</c>.</exception>
    public static LookAhead Of(Problem problem, Plan plan, LookAheadOptions options)
    {
        var resolved = new ResolvedProblem(problem);
        var scope = new LookAheadScope(resolved, options);
        var critical = plan.Activities.Where(planned => planned.Critical).Select(planned => planned.Id).ToHashSet();
        var summaries = problem.Summaries
            .ToDictionary(summary => summary.Id, summary => NameOr(summary.Name, summary.Id));
        List<(string ResourceId, int First, LookAheadTask Task)> rows = [];
        foreach (var planned in new PlanChecker(resolved).Check(plan).Plan.Activities
            .Where(planned => planned.State != ActivityState.Finished))
        {
            var activity = resolved.Problem.Activities[resolved.ActivityById[planned.Id]];
            var stretches = WorkedStretches(planned);
            var days = DaysOf(planned, stretches, scope);
            var isWithin = scope.Days.Count > 0 ? days.Count > 0
                : planned.Start == planned.Finish ? planned.Start >= scope.Start && planned.Start <= scope.End
                : stretches.Exists(stretch => stretch.Start < scope.End && stretch.End > scope.Start);
            if (!isWithin)
            {
                continue;
            }

            var team = TeamOf(resolved, activity, planned);
            foreach (var (resource, units) in team.DefaultIfEmpty((new Resource(), 0)))
            {
                var others = team.Where(other => other.Resource.Id != resource.Id).Take(MostColleagues);
                rows.Add((resource.Id, planned.HasResume ? planned.Resume : planned.Start, new LookAheadTask
                {
                    ActivityId = planned.Id,
                    Name = NameOr(activity.Name, activity.Id),
                    Summary = summaries.GetValueOrDefault(activity.ParentId, ""),
                    Start = planned.Start,
                    Finish = planned.Finish,
                    StartDate = planned.StartDate,
                    FinishDate = planned.FinishDate,
                    Days = { days },
                    State = planned.State,
                    Units = units,
                    TogetherWith = { others.Select(other => NameOr(other.Resource.Name, other.Resource.Id)) },
                    Overtime = planned.Overtime > 0,
                    Critical = critical.Contains(planned.Id),
                }));
            }
        }

        var tasks = rows.OrderBy(row => row.First).ToLookup(row => row.ResourceId, row => row.Task);
        var listed = scope.Resources.Count > 0
            ? problem.Resources.Where(resource => scope.Resources.Contains(resource.Id))
            : problem.Resources.Append(new Resource()).Where(resource => tasks.Contains(resource.Id));
        return new LookAhead
        {
            Start = scope.Start,
            End = scope.End,
            FirstDate = scope.Days is [var first, ..] ? first.Date : "",
            LastDate = scope.Days is [.., var last] ? last.Date : "",
            Resources =
            {
                listed.Select(resource => new ResourceLookAhead
                {
                    ResourceId = resource.Id,
                    Name = NameOr(resource.Name, resource.Id),
                    Tasks = { tasks[resource.Id] },
                }),
            },
        };
    }

    private static string NameOr(string name, string id) => name.Length > 0 ? name : id;

    /// <summary>What is still to be worked, between the pauses.</summary>
    private static List<(int Start, int End)> WorkedStretches(PlannedActivity planned)
    {
        List<(int Start, int End)> stretches = [];
        var start = planned.HasResume ? planned.Resume : planned.Start;
        foreach (var pause in planned.Pauses.OrderBy(pause => pause.Start))
        {
            stretches.Add((start, pause.Start));
            start = Math.Max(start, pause.End);
        }

        stretches.Add((start, planned.Finish));
        return stretches.FindAll(stretch => stretch.End > stretch.Start);
    }

    private static List<string> DaysOf(
        PlannedActivity planned, List<(int Start, int End)> stretches, LookAheadScope scope)
    {
        if (planned.Start == planned.Finish)
        {
            // One that is reached as the last day before the look-ahead ends is not reported yet, and so is still
            // ahead.
            var reached = Moments.Parse(planned.FinishDate, isEnd: true) is { } moment
                ? Moments.DayText(moment.TimeOfDay == TimeSpan.Zero && planned.Finish > 0 ? moment.AddDays(-1) : moment)
                : "";
            var isAhead = scope.Days.Exists(day => day.Date == reached) || planned.Start == scope.Start;
            return isAhead && scope.Days.Count > 0 ? [reached] : [];
        }

        if (planned.Finish <= scope.Start || planned.Start >= scope.End)
        {
            return [];
        }

        return
        [
            .. scope.Days.Where(day => stretches.Exists(
                stretch => Math.Max(stretch.Start, day.Start) < Math.Min(stretch.End, day.End))).Select(day =>
                    day.Date),
        ];
    }

    private static List<(Resource Resource, double Units)> TeamOf(
        ResolvedProblem resolved, Activity activity, PlannedActivity planned)
    {
        if (activity.Modes.ElementAtOrDefault(activity.IndexOfMode(planned.Mode)) is not { } mode)
        {
            return [];
        }

        var demands = mode.Demands.Where(demand => demand.Amount > 0)
            .Select(demand => (Resource: resolved.ResourceById[demand.ResourceId], demand.Amount));
        var people = planned.Assignees.Where(resolved.ResourceById.ContainsKey).Select(id => resolved.ResourceById[id]);
        return
        [
            .. demands.Concat(resolved.UnitsOf(mode, people))
                .Select(use => (Resource: resolved.Problem.Resources[use.Resource], use.Amount))
                .Where(use => use.Resource.IsRenewable())
                .Select(use => (use.Resource, (double)use.Amount / use.Resource.UnitsInWhole())),
        ];
    }
}
