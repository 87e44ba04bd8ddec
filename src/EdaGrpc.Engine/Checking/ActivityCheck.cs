using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Lays each activity of one plan on the time line, checks the rules that concern it alone, and books its resources.</summary>
internal sealed class ActivityCheck(IndexedProblem problem, ResourceLedger ledger, ViolationList violations)
{
    // Every activity could pause at every window. Past this many (pause, resource) pairs a plan fits no message anyway.
    private const int MaxPausedUses = 10_000_000;

    private readonly TeamCheck _team = new(problem, violations);
    private readonly List<ResourceUse> _uses = [];
    private long _pausedUses;

    /// <summary>In minor units, of the activities placed so far.</summary>
    public long FixedCost { get; private set; }

    /// <returns>The activity with its finish and pauses; null when its mode is unknown.</returns>
    public PlannedActivity? Place(int index, PlannedActivity given)
    {
        var activity = problem.Source.Activities[index];
        var modeIndex = FindMode(activity, given.Mode);
        if (modeIndex < 0)
        {
            return null;
        }

        var mode = activity.Modes[modeIndex];
        var project = problem.Projects[problem.ProjectOf[index]];
        var placed = new PlannedActivity
        {
            Id = activity.Id,
            Mode = given.Mode.Length > 0 ? given.Mode : activity.ModeId(modeIndex),
            Start = given.Start,
            Assignees = { given.Assignees },
        };
        _uses.Clear();
        for (var position = 0; position < mode.Demands.Count; position++)
        {
            if (mode.Demands[position] is { Amount: > 0 } demand)
            {
                _uses.Add(new ResourceUse(problem.ResourceById[demand.ResourceId], demand.Amount));
            }
        }

        _team.Check(activity, mode, project, given.Assignees, _uses);
        var finish = (long)placed.Start + mode.Duration;
        if (activity.MayPause && mode.Duration > 0)
        {
            finish = PauseAroundAbsences(activity, placed, mode.Duration) ?? finish;
        }

        placed.Finish = int.CreateSaturating(finish);
        CheckStart(activity, project, placed.Start);
        CheckFinish(activity, project, finish);
        CheckPin(activity, placed);
        FixedCost += mode.FixedCost == 0 ? 0 : Money.ToMinor(mode.FixedCost, problem.Decimals);
        ledger.Book(index, placed, mode.Duration, _uses);
        return placed;
    }

    private int FindMode(Activity activity, string id)
    {
        for (var index = 0; index < activity.Modes.Count; index++)
        {
            if (id.Length == 0 ? activity.Modes.Count == 1 : activity.ModeId(index) == id)
            {
                return index;
            }
        }

        Report(ViolationKind.Mode, activity, id.Length == 0 ? $"has {activity.Modes.Count} modes, and the plan names none" : $"has no mode '{id}'");
        return -1;
    }

    /// <returns>The finish; null, with no pauses, when there is none.</returns>
    private long? PauseAroundAbsences(Activity activity, PlannedActivity placed, long remaining)
    {
        long period = placed.Start;
        while (true)
        {
            var (awayStart, awayEnd, resource) = NextAway(period);
            if (awayStart >= period + remaining)
            {
                return period + remaining;
            }

            var absent = problem.Source.Resources[resource];
            _pausedUses += _uses.Count;
            if (awayEnd == CapacitySteps.Never || _pausedUses > MaxPausedUses)
            {
                var cause = awayEnd == CapacitySteps.Never
                    ? $"can never finish: {absent.Label()} is away for good from period {problem.StartText(Math.Max(0, awayStart))}"
                    : "pauses, and the plan has more pauses than can be checked";
                violations.Add(ViolationKind.Mode, $"Activity {activity.Label()} {cause}.", [activity.Id], absent.Id, Math.Max(period, awayStart));
                placed.Pauses.Clear();
                return null;
            }

            if (awayStart <= period && period == placed.Start)
            {
                violations.Add(ViolationKind.Capacity, $"Activity {activity.Label()} starts at {problem.StartText(period)}, while {absent.Label()} is away.", [activity.Id], absent.Id, period);
            }

            if (awayStart <= period && placed.Pauses.Count > 0)
            {
                placed.Pauses[^1].End = (int)awayEnd;
            }
            else
            {
                placed.Pauses.Add(new Pause { Start = (int)Math.Max(period, awayStart), End = (int)awayEnd });
                remaining -= placed.Pauses[^1].Start - period;
            }

            period = awayEnd;
        }
    }

    private (long Start, long End, int Resource) NextAway(long period)
    {
        var first = (Start: CapacitySteps.Never, End: CapacitySteps.Never, Resource: -1);
        foreach (var use in _uses)
        {
            if (problem.Source.Resources[use.Resource].IsRenewable()
                && problem.Capacities[use.Resource].NextAway(period) is var (start, end) && start < first.Start)
            {
                first = (start, end, use.Resource);
            }
        }

        return first;
    }

    private void CheckStart(Activity activity, Project project, int start)
    {
        var now = activity.Pin is { HasStart: true } ? 0 : problem.Source.Now;
        var earliest = Math.Max(now, Math.Max(project.Release, activity.EarliestStart));
        if (start < earliest)
        {
            var bound = earliest == 0 ? "period 0"
                : earliest == activity.EarliestStart ? $"its earliest start, {problem.StartText(earliest)}"
                : earliest == project.Release ? $"the release of project {project.Label()} at {problem.StartText(earliest)}"
                : $"now, {problem.StartText(earliest)}, and its start is not pinned";
            Report(ViolationKind.Release, activity, $"starts at {problem.StartText(start)}, before {bound}", start);
        }
    }

    private void CheckFinish(Activity activity, Project project, long finish)
    {
        if (activity.HasDeadline && finish > activity.Deadline)
        {
            ReportLate("its deadline", activity.Deadline);
        }

        if (project.HasDeadline && finish > project.Deadline)
        {
            ReportLate($"the deadline of project {project.Label()}", project.Deadline);
        }

        if (finish > SolverLimits.MaxHorizon)
        {
            ReportLate("the last period that can be planned", SolverLimits.MaxHorizon);
        }

        void ReportLate(string what, int latest)
        {
            var cause = $"finishes at {problem.FinishText(finish)}, after {what}, {problem.FinishText(latest)}";
            Report(ViolationKind.Deadline, activity, cause, latest);
        }
    }

    private void CheckPin(Activity activity, PlannedActivity placed)
    {
        if (activity.Pin is not { } pin)
        {
            return;
        }

        if (pin.HasStart && pin.Start != placed.Start)
        {
            Report(ViolationKind.Pin, activity, $"starts at {problem.StartText(placed.Start)}, but is pinned to start at {problem.StartText(pin.Start)}", placed.Start);
        }

        if (pin.Mode.Length > 0 && pin.Mode != placed.Mode)
        {
            Report(ViolationKind.Pin, activity, $"is in mode '{placed.Mode}', but is pinned to mode '{pin.Mode}'");
        }

        if (pin.Assignees.Count > 0 && !pin.Assignees.ToHashSet().SetEquals(placed.Assignees))
        {
            Report(ViolationKind.Pin, activity, $"is pinned to '{string.Join("', '", pin.Assignees)}', but has other people");
        }
    }

    private void Report(ViolationKind kind, Activity activity, string cause, long? period = null) =>
        violations.Add(kind, $"Activity {activity.Label()} {cause}.", [activity.Id], period: period);
}
