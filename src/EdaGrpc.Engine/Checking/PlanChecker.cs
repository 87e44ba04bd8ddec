using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>
/// Holds plans against the problem as the user sent it. It shares no logic with the decoder, so that a mistake in one
/// shows in the other. One checker serves any number of threads.
/// </summary>
/// <param name="validatedProblem">A problem without faults. It must not change while the checker is in use.</param>
public sealed class PlanChecker(Problem validatedProblem)
{
    private readonly IndexedProblem _problem = new(validatedProblem);

    /// <summary>
    /// Lists the rules that the plan breaks (after the first 1,000, one more entry counts the rest) and works out its
    /// figures. It takes any plan, and reads only each activity's id, mode, start and assignees.
    /// </summary>
    public CheckPlanResponse Check(Plan plan)
    {
        var violations = new ViolationList();
        var ledger = new ResourceLedger(_problem, violations);
        var activityCheck = new ActivityCheck(_problem, ledger, violations);
        var given = MatchActivities(plan, violations);
        var placed = new PlannedActivity?[given.Length];
        for (var activity = 0; activity < given.Length; activity++)
        {
            if (given[activity] is { } planned)
            {
                placed[activity] = activityCheck.Place(activity, planned);
            }
        }

        CheckLinks(placed, violations);
        ledger.CheckLimits();
        var found = violations.ToList();
        return new CheckPlanResponse
        {
            Feasible = found.Count == 0,
            Violations = { found },
            Plan = PlanFigures.Total(_problem, placed, ledger.Costs, activityCheck.FixedCost),
        };
    }

    private PlannedActivity?[] MatchActivities(Plan plan, ViolationList violations)
    {
        var activities = _problem.Source.Activities;
        var given = new PlannedActivity?[activities.Count];
        for (var position = 0; position < plan.Activities.Count; position++)
        {
            var planned = plan.Activities[position];
            var index = position < activities.Count && activities[position].Id == planned.Id
                ? position
                : _problem.ActivityById.GetValueOrDefault(planned.Id, -1);
            if (index < 0)
            {
                violations.Add(ViolationKind.Activity, $"The plan lists '{planned.Id}', which is not an activity of the problem.", [planned.Id]);
            }
            else if (given[index] is not null)
            {
                violations.Add(ViolationKind.Activity, $"The plan lists activity {activities[index].Label()} more than once.", [planned.Id]);
            }
            else
            {
                given[index] = planned;
            }
        }

        for (var index = 0; index < given.Length; index++)
        {
            if (given[index] is null)
            {
                violations.Add(ViolationKind.Activity, $"The plan lacks activity {activities[index].Label()}.", [activities[index].Id]);
            }
        }

        return given;
    }

    private void CheckLinks(PlannedActivity?[] placed, ViolationList violations)
    {
        var problem = _problem.Source;
        for (var index = 0; index < problem.Links.Count; index++)
        {
            var (from, to) = (_problem.Predecessors[index], _problem.Successors[index]);
            if (placed[from] is not { } predecessor || placed[to] is not { } successor)
            {
                continue;
            }

            var link = problem.Links[index];
            var (leavesAtFinish, arrivesAtFinish) = (IndexedProblem.LeavesAtFinish(link), IndexedProblem.ArrivesAtFinish(link));
            long leaves = leavesAtFinish ? predecessor.Finish : predecessor.Start;
            long arrives = arrivesAtFinish ? successor.Finish : successor.Start;
            if (arrives >= leaves + link.Lag || violations.TryOmit(ViolationKind.Link))
            {
                continue;
            }

            var earliest = _problem.TimeText(leaves + link.Lag, arrivesAtFinish);
            var lag = link.Lag == 0 ? "" : $" and the link has a {(link.Lag > 0 ? "lag" : "lead")} of {Math.Abs(link.Lag)}";
            violations.Add(
                ViolationKind.Link,
                $"Activity {Event(to, arrives, arrivesAtFinish)}, but cannot before {earliest}: "
                + $"{Event(from, leaves, leavesAtFinish)}{lag}.",
                [link.Predecessor, link.Successor],
                period: arrives);
        }

        string Event(int activity, long time, bool isFinish) =>
            $"{problem.Activities[activity].Label()} {(isFinish ? "finishes" : "starts")} at {_problem.TimeText(time, isFinish)}";
    }
}
