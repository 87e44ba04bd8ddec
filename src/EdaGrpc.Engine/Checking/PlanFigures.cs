using EdaGrpc.Engine.Accounting;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>
/// Works out a plan's summaries, projects, dates, costs and objective values from its placed activities.
/// </summary>
internal sealed class PlanFigures(IndexedProblem problem, Placement?[] placed, Accounts accounts)
{
    private readonly ResolvedProblem _resolved = problem.Resolved;
    private readonly PlanDates _dates = new(problem, placed);
    private readonly Plan _plan = new();

    /// <param name="summaryCosts">By summary, its own.</param>
    public Plan Total(Int128[] summaryCosts)
    {
        AddActivities();
        AddSummaries(summaryCosts);
        AddProjects();
        AddCosts();
        if (accounts.ExtraWork.Count > 0)
        {
            AddExtraWork();
        }

        AddChanges();
        _plan.Options.Add(_resolved.Selected?.Options.Select(option => option.Clone()) ?? []);
        return _plan;
    }

    private static string Later(string first, string second) =>
        string.CompareOrdinal(first, second) >= 0 ? first : second;

    /// <summary>
    /// Counts the delay in the plan's total, and returns it. A finish outside working time is as late as one in the
    /// next period.
    /// </summary>
    private int AddDelay(int finish, int? due, int weight)
    {
        var delay = finish > due
            ? int.CreateSaturating(_resolved.Own.CountBefore(finish - 1) + 1L - _resolved.Own.CountBefore(due.Value))
            : 0;
        _plan.TotalDelay += (double)weight * delay;
        return delay;
    }

    private void AddActivities()
    {
        _plan.Activities.Capacity = placed.Length;
        for (var index = 0; index < placed.Length; index++)
        {
            if (placed[index]?.Planned is { } planned)
            {
                var activity = problem.Source.Activities[index];
                _dates.Fill(index, planned);
                planned.Cost = problem.Major(placed[index]!.Value.Cost);
                planned.Spent =
                    planned.State == ActivityState.UnderWay ? problem.Major(accounts.Spent.GetValueOrDefault(index))
                        : 0;
                planned.Delay = AddDelay(planned.Finish, activity.HasDue ? activity.Due : null, activity.DelayWeight());
                _plan.Activities.Add(planned);
                _plan.Makespan = Math.Max(_plan.Makespan, planned.Finish);
                _plan.FinishDate = Later(_plan.FinishDate, planned.FinishDate);
            }
        }

        _plan.WorkingPeriods = _resolved.Own.CountBefore(_plan.Makespan);
    }

    private void AddSummaries(Int128[] costs)
    {
        var outline = _resolved.Outline;
        var spans = new PlannedSummary?[costs.Length];
        foreach (var row in outline.BottomUp)
        {
            var child = outline.IsSummary(row) ? spans[row - placed.Length]
                : placed[row]?.Planned is { } planned
                ? new() { Start = planned.Start, Finish = planned.Finish, StartDate = planned.StartDate, FinishDate = planned.FinishDate }
                : null;
            var parent = outline.Parents[row] - placed.Length;
            costs[parent] += outline.IsSummary(row) ? costs[row - placed.Length] : placed[row]?.Cost ?? 0;
            if (child is not null)
            {
                var span = spans[parent] ??= child.Clone();
                span.Start = Math.Min(span.Start, child.Start);
                span.Finish = Math.Max(span.Finish, child.Finish);
                span.StartDate = Later(span.StartDate, child.StartDate) == span.StartDate
                    ? child.StartDate
                    : span.StartDate;
                span.FinishDate = Later(span.FinishDate, child.FinishDate);
            }
        }

        foreach (var (index, summary) in problem.Source.Summaries.Index())
        {
            var span = spans[index] ?? new PlannedSummary();
            span.Id = summary.Id;
            span.Cost = problem.Major(costs[index]);
            span.Delay = AddDelay(span.Finish, summary.HasDue ? summary.Due : null, summary.DelayWeight());
            _plan.Summaries.Add(span);
        }
    }

    private void AddProjects()
    {
        var spans = new PlannedProject?[_resolved.Projects.Length];
        for (var index = 0; index < placed.Length; index++)
        {
            if (placed[index]?.Planned is { } planned)
            {
                var span =
                    spans[_resolved.ProjectOf[index]] ??= new PlannedProject { Start = planned.Start, Finish = planned.Finish };
                span.Start = Math.Min(span.Start, planned.Start);
                span.Finish = Math.Max(span.Finish, planned.Finish);
                span.FinishDate = Later(span.FinishDate, planned.FinishDate);
            }
        }

        foreach (var (index, project) in _resolved.Projects.Index())
        {
            var span = spans[index] ?? new PlannedProject { Start = project.Release, Finish = project.Release };
            var (startDate, finishDate) = problem.DatesOf(span.Start, span.Finish);
            span.Id = project.Id;
            span.Duration = int.CreateSaturating(
                (long)_resolved.Own.CountBefore(span.Finish) - _resolved.Own.CountBefore(project.Release));
            span.Dropped = _resolved.Selected?.Dropped[index] == true;
            span.DueIsDefault = !project.HasDue;
            span.Due = _resolved.ProjectDues[index] ?? span.Finish;
            span.Delay = spans[index] is null ? 0 : AddDelay(span.Finish, span.Due, project.DelayWeight());
            span.StartDate = startDate;
            span.FinishDate = spans[index] is null ? finishDate : span.FinishDate;
            _plan.Projects.Add(span);
        }
    }

    private void AddCosts()
    {
        var rule = Overhead.Of(problem.Resolved);
        var overhead = rule.Spent + ((Int128)rule.PerPeriod * rule.ChargedPeriods(_plan.Makespan));
        var late = _resolved.LateCharges.IsEmpty ? 0
            : LateCharge.CostOf(_resolved.LateCharges, Array.ConvertAll(placed, each => each?.Planned.Finish ?? 0));
        var dropped = _resolved.Selected?.DroppedValue ?? 0;
        var total = overhead + accounts.FixedCost + late + dropped;
        for (var resource = 0; resource < accounts.ResourceCosts.Length; resource++)
        {
            if (accounts.ResourceCosts[resource] is var cost && cost > 0)
            {
                total += cost;
                var id = problem.Source.Resources[resource].Id;
                _plan.ResourceCosts.Add(new ResourceCost { ResourceId = id, Cost = problem.Major(cost) });
            }
        }

        _plan.FixedCost = problem.Major(accounts.FixedCost);
        _plan.OverheadCost = problem.Major(overhead);
        _plan.LateCost = problem.Major(late);
        _plan.DroppedValue = problem.Major(dropped);
        _plan.Cost = problem.Major(total);
    }

    private void AddExtraWork()
    {
        _plan.Extra = (double)accounts.Extra / Bill.ExtraScale;
        foreach (var (_, work) in accounts.ExtraWork.OrderBy(entry => (entry.Resource, entry.Work.Start)))
        {
            (work.StartDate, work.EndDate) = problem.DatesOf(work.Start, work.End);
            _plan.ExtraWork.Add(work);
        }
    }

    private void AddChanges()
    {
        for (var index = 0; index < placed.Length; index++)
        {
            if (placed[index]?.Planned is not { } planned || _resolved.Baseline[index] is not { } agreed)
            {
                continue;
            }

            var change = new Change
            {
                ActivityId = planned.Id,
                BaselineMode = agreed.Mode == planned.Mode ? "" : agreed.Mode,
                RemovedAssignees = { agreed.Assignees.Except(planned.Assignees) },
                AddedAssignees = { planned.Assignees.Except(agreed.Assignees) },
            };
            if (agreed.Overtime != planned.Overtime)
            {
                change.BaselineOvertime = agreed.Overtime;
            }

            var start = placed[index]!.Value.PlannedStart;
            change.OtherSplits = agreed.Start == start && planned.Splits.Select(split => split.End).Append(start).Max()
                != AgreedPlaces.LastPieceOf(_resolved, _resolved.Problem.Activities[index], agreed);
            if (agreed.Start != start || change.HasBaselineOvertime || change.OtherSplits
                || change.BaselineMode.Length + change.RemovedAssignees.Count + change.AddedAssignees.Count > 0)
            {
                var agreedStart = change.RemovedAssignees.Count > 0 ? AgreedPlaces.StartForOthers(_resolved, index)
                    : agreed.Start;
                change.Shift = int.CreateSaturating(
                    (long)_resolved.Own.CountBefore(start) - _resolved.Own.CountBefore(agreedStart));
                change.BaselineStart = agreedStart;
                change.BaselineStartDate = agreed.StartDate.Length > 0
                    ? agreed.StartDate
                    : problem.DatesOf(agreedStart, agreedStart + planned.Finish - start).Start;
                _plan.Changed.Add(change);
            }
        }

        _plan.Changed.Add(_resolved.Selected?.Changes.Select(change => change.Clone()) ?? []);
        _plan.Changes = _plan.Changed.Count;
    }
}
