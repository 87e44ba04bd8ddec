using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Accounting;

/// <summary>
/// Holds the work that is done against the baseline, as <see cref="EarnedValue"/> says. In major units.
/// </summary>
internal sealed class EarnedValues
{
    private const int IndexDecimals = 4;

    // Sums that differ by less than this share of the budget are equal but for rounding.
    private const double Noise = 1e-9;

    private readonly IndexedProblem _problem;
    private readonly ResolvedProblem _resolved;
    private readonly StretchBudget _budget;
    private readonly Accrual _planned = new(), _earned = new(), _effort = new();
    private readonly Accrual _plannedPeriods = new();
    private readonly Plan _baseline;
    private readonly long[] _agreedPeriods;
    private double _earnedPeriods;

    /// <param name="problem">With a baseline.</param>
    /// <param name="baseline">That baseline, with costs.</param>
    /// <param name="budget">Limits the stretches that are laid out.</param>
    public EarnedValues(IndexedProblem problem, Plan baseline, StretchBudget budget)
    {
        _problem = problem;
        _resolved = problem.Resolved;
        _budget = budget;
        _baseline = ProblemDates.Rebase(baseline, _resolved.Timeline);
        Finish = Math.Clamp(_baseline.Activities.Max(planned => (int?)planned.Finish) ?? 0, 0, SolverLimits.MaxHorizon);
        Agreed = new PlannedActivity?[problem.Source.Activities.Count];
        _agreedPeriods = new long[Agreed.Length];
        foreach (var (given, rebased) in baseline.Activities.Zip(_baseline.Activities))
        {
            // Pauses are periods, which hold only while the calendar is the same.
            if ((given.Start, given.Finish) != (rebased.Start, rebased.Finish))
            {
                rebased.Pauses.Clear();
            }

            if (_resolved.ActivityById.TryGetValue(rebased.Id, out var index))
            {
                Agreed[index] ??= rebased;
                var from = IsRemainder(given) ? given.Resume : given.Start;
                _agreedPeriods[index] = (long)given.Finish - from
                    - given.Pauses.Sum(pause => Math.Max(0, (long)pause.End - Math.Max(from, pause.Start)));
            }
        }

        AddEffort();
    }

    /// <summary>The baseline's, on today's periods.</summary>
    public int Finish { get; }

    private PlannedActivity?[] Agreed { get; }

    /// <summary>Counts an activity, and gives its ledger the budget and the earned value.</summary>
    /// <param name="index">The activity's.</param>
    /// <param name="ledger">Its own.</param>
    /// <param name="calendar">Its working time.</param>
    /// <param name="once">What falls due when it begins.</param>
    /// <param name="past">When it was worked; at least one stretch, if it has begun.</param>
    public void Add(int index, TaskLedger ledger, WorkMask calendar, double once, (int Start, int End)[] past)
    {
        if (Agreed[index] is not { } agreed)
        {
            return;
        }

        // Work that was under way when it was agreed had earned what it had cost. The rest is for its remainder.
        var budget = Budget(agreed.Cost);
        var from = IsRemainder(agreed) ? agreed.Resume : agreed.Start;
        var settled = IsRemainder(agreed) ? Math.Min(Budget(agreed.Spent), budget) : 0;
        var stretches = AgreedStretches(index, calendar, from);
        var periods = agreed.Finish > from ? Spans.Length(stretches) : 0;
        once = settled > 0 ? 0 : Math.Min(once, budget);

        // A holiday has taken days since. What they were to earn falls at the end, and not on the other days.
        var lost = Math.Max(0, _agreedPeriods[index] - periods);
        var late = lost == 0 ? 0 : (budget - settled - once) * lost / (periods + lost);
        _planned.Add(Stretches(calendar, agreed.Start, from, Spans.Of(agreed.Pauses)), settled);
        _planned.Add(stretches, budget - settled - late, once);
        _planned.Add(Stretches(calendar, agreed.Finish, agreed.Finish, []), late);
        _plannedPeriods.Add(stretches, periods);
        ledger.Budget = budget;
        ledger.EarnedValue = 0;
        if (_resolved.Histories[index] is { } history)
        {
            var work = (double)periods + lost + agreed.Overtime + (settled > 0 ? 0 : agreed.PastOvertime);
            var share = ShareDone(_problem.Source.Activities[index], history, work, isRemainder: settled > 0);
            var earned = once + settled + ((budget - once - settled) * share);
            _earned.Add(past, earned, once);
            _earnedPeriods += periods * share;
            ledger.EarnedValue = Rounded(earned);
        }
    }

    public double PlannedBefore(int period) => Rounded(_planned.Before(period) + _effort.Before(period));

    public double EarnedBefore(int period) => Rounded(_earned.Before(period) + _effort.Before(period));

    /// <param name="now">The status date.</param>
    /// <param name="spent">By then.</param>
    /// <param name="finish">The plan's, if all is done.</param>
    public EarnedValue At(int now, double spent, int? finish)
    {
        var own = _resolved.Own;
        var value = new EarnedValue
        {
            BudgetAtCompletion = Rounded(_planned.Total + _effort.Total),
            PlannedValue = PlannedBefore(now),
            EarnedValue_ = Rounded(_earned.Total + (finish is null ? _effort.Before(now) : _effort.Total)),
            ActualCost = spent,
            ActualTime = own.CountBefore(finish ?? now),
            PlannedDuration = own.CountBefore(Finish),
        };
        var earned = value.EarnedValue_;
        if (spent > 0)
        {
            value.CostPerformanceIndex = Math.Round(earned / spent, IndexDecimals);
        }

        if (spent > 0 && earned > 0)
        {
            value.EstimateAtCompletion = Rounded(value.BudgetAtCompletion * spent / earned);
        }

        if (value.PlannedValue > 0)
        {
            value.SchedulePerformanceIndex = Math.Round(earned / value.PlannedValue, IndexDecimals);
        }

        var schedule = finish is not null ? value.PlannedDuration
            : _planned.Total > 0 ? EarnedSchedule(_planned, _earned.Total, now)
            : EarnedSchedule(_plannedPeriods, _earnedPeriods, now);
        AddTimes(value, schedule);
        return value;
    }

    /// <summary>
    /// A percentage says more than the periods to which it is rounded. Without one, it is the part of the agreed work
    /// that no longer remains, so a percentage that was reported comes back, and time that was lost earns nothing.
    /// </summary>
    private static double ShareDone(Activity activity, History history, double agreedWork, bool isRemainder) =>
        history.IsFinished ? 1
        : activity.Progress.PercentComplete > 0 && !isRemainder ? activity.Progress.PercentComplete / 100
        : Math.Max(0, 1 - (history.Remaining / Math.Max(1, agreedWork)));

    private static bool IsRemainder(PlannedActivity agreed) => agreed.Spent > 0 && agreed.Resume > agreed.Start;

    /// <summary>A baseline is the caller's, and need not make sense.</summary>
    private static double Budget(double cost) => cost is > 0 and <= SolverLimits.MaxTotal ? cost : 0;

    private double Rounded(double amount) => Math.Round(amount, _problem.Decimals, MidpointRounding.AwayFromZero);

    private (int, int)[] Stretches(WorkMask calendar, int start, int end, (int, int)[] pauses)
    {
        (start, end) = (Math.Clamp(start, 0, Finish), Math.Clamp(end, 0, Finish));
        return [.. _budget.Count(Spans.Without(calendar.Stretches(start, end), pauses))
            .DefaultIfEmpty((Math.Max(0, end - 1), Math.Max(1, end)))];
    }

    /// <summary>
    /// When the baseline has the work done. Leave that came later must not move that, so where the people's calendar
    /// now has too few periods, it is the project's calendar, or else every period but the agreed pauses.
    /// </summary>
    private (int, int)[] AgreedStretches(int index, WorkMask calendar, int from)
    {
        var (finish, pauses) = (Agreed[index]!.Finish, Spans.Of(Agreed[index]!.Pauses));
        var best = Stretches(calendar, from, finish, pauses);
        foreach (var wider in new[] { _resolved.Own, WorkMask.All })
        {
            if (Spans.Length(best) < _agreedPeriods[index])
            {
                var stretches = Stretches(wider, from, finish, pauses);
                var length = Spans.Length(stretches);
                best = length > Spans.Length(best) && length <= _agreedPeriods[index] ? stretches : best;
            }
        }

        return best;
    }

    private void AddEffort()
    {
        var outline = _resolved.Outline;
        var below = new double[outline.Parents.Length];
        var summaries = _baseline.Summaries.DistinctBy(summary => summary.Id).ToDictionary(summary => summary.Id);
        foreach (var row in outline.BottomUp)
        {
            var cost = outline.IsSummary(row) ? summaries.GetValueOrDefault(outline.IdOf(row))?.Cost
                : Agreed[row]?.Cost;
            below[outline.Parents[row]] += Budget(cost ?? below[row]);
        }

        var rest = Budget(_baseline.Cost) - _baseline.Activities.Sum(planned => Budget(planned.Cost));
        Spread(0, Finish, Budget(_baseline.OverheadCost));
        foreach (var (index, summary) in _problem.Source.Summaries.Index())
        {
            if (summaries.GetValueOrDefault(summary.Id) is { } span)
            {
                var own = Budget(span.Cost) - below[outline.ActivityCount + index];
                Spread(PeriodOf(span.Start, span.StartDate, false), PeriodOf(span.Finish, span.FinishDate, true), own);
            }
        }

        // What was hired before the plan was agreed is in its activities' costs.
        var hired = _baseline.ExtraWork.Where(work => work.OvertimeActivityId.Length == 0);
        foreach (var work in hired.OrderByDescending(work => work.Start))
        {
            Spread(PeriodOf(work.Start, work.StartDate, false), PeriodOf(work.End, work.EndDate, true),
                Budget(work.Cost));
        }

        Spread(Math.Max(0, Finish - 1), Finish, Budget(_baseline.LateCost) + Budget(_baseline.DroppedValue));
        Spread(0, Finish, rest);

        void Spread(int start, int end, double amount)
        {
            if (Rounded(Math.Min(amount, rest)) is > 0 and var part)
            {
                _effort.Add(Stretches(_resolved.Own, start, end, []), part);
                rest -= part;
            }
        }
    }

    private int PeriodOf(int period, string date, bool isEnd) =>
        _resolved.Timeline is { } timeline ? ProblemDates.PeriodAt(date, isEnd, timeline) ?? period : period;

    /// <summary>Where the baseline earns nothing for a while, the time nearest to the status date counts.</summary>
    private double EarnedSchedule(Accrual planned, double earned, int now)
    {
        var noise = Noise * planned.Total;
        var isBehind = planned.Before(now) > earned + noise;
        if (!isBehind && planned.Before(now) >= earned - noise)
        {
            return _resolved.Own.CountBefore(Math.Min(now, Finish));
        }

        // The period in which the planned value passes the earned.
        var (low, high) = (0, Finish);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = planned.Before(middle + 1) > earned + (isBehind ? noise : -noise) ? (low, middle)
                : (middle + 1, high);
        }

        var (before, after) = (planned.Before(low), planned.Before(low + 1));
        var part = after > before && _resolved.Own.Contains(low)
            ? Math.Clamp((earned - before) / (after - before), 0, 1) : 0;
        return _resolved.Own.CountBefore(low) + part;
    }

    private void AddTimes(EarnedValue value, double schedule)
    {
        value.EarnedSchedule = Math.Round(schedule, IndexDecimals);
        if (value.ActualTime == 0)
        {
            return;
        }

        value.TimePerformanceIndex = Math.Round(schedule / value.ActualTime, IndexDecimals);
        if (schedule > 0)
        {
            value.EstimatedDuration = Math.Round(value.PlannedDuration * (value.ActualTime / schedule), IndexDecimals);
            var finish = _resolved.Own.Add(0, int.CreateSaturating(Math.Ceiling(value.EstimatedDuration)));
            value.EstimatedFinishDate = _problem.DatesOf(finish, finish).Finish;
        }
    }
}
