using EdaGrpc.Engine.Answers;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Explaining;

/// <summary>Says where travel, supplies, money, splits and ties between teams bear on an activity.</summary>
internal sealed class RuleReasons(PlacedPlan plan, Waits waits, Func<int, string> nameOf)
{
    private readonly CompiledProblem _problem = plan.Problem;
    private readonly TimeText _time = plan.Problem.Resolved.Text;
    private readonly Worktime _worktime = new(plan.Problem);
    private SpendRule? _spending;

    /// <summary>The first start from this one on with its units and stocks there, if before its own.</summary>
    public int SuppliedFrom(int activity, int free)
    {
        plan.Select(_worktime, activity);
        var ready = plan.Handovers[activity].Select(each => each.Ready).Append(free).Max();
        return _worktime.Count(ready, plan.Starts[activity]) > 0 ? _worktime.NextPiece(ready).Start : free;
    }

    /// <summary>
    /// Why it does not start at a time at which its links and resources would let it; null if nothing says.
    /// </summary>
    public Reason? WhyNotAt(int activity, int free)
    {
        var source = _problem.Source.Activities[activity];
        if (source.AsLateAsPossible)
        {
            return Say(ReasonKind.LateStart, $"It is to start as late as possible, and could start {_time.On(free)}.");
        }

        plan.Select(_worktime, activity);
        var last = plan.Handovers[activity].OrderByDescending(each => each.Ready).FirstOrDefault();
        if (last.Ready > free && _worktime.Count(last.Ready, plan.Starts[activity]) == 0)
        {
            var what = Wording.Name(last.Resource.Source);
            var reason = last.Resource.Source.IsRenewable()
                ? Say(ReasonKind.Travel,
                    $"It waits for {what}, which needs {_time.Length(last.Travel)} to get to '{source.Location}' "
                    + (last.From < 0 ? "from earlier work."
                        : $"from {nameOf(last.From)} at '{_problem.Source.Activities[last.From].Location}'."))
                : Say(ReasonKind.Stock, last.From < 0
                    ? $"It waits for {what}, which arrives {_time.On(last.Ready)}."
                    : $"It waits for {what}, which {nameOf(last.From)} has made {_time.On(last.Ready, isFinish: true)}.");
            reason.ResourceId = last.Resource.Source.Id;
            reason.ActivityIds.Add(last.From < 0 ? [] : [_problem.IdOf(last.From)]);
            return reason;
        }

        return LacksMoney(activity, free)
            ? Say(ReasonKind.SpendLimit,
                $"It could start {_time.On(free)}, but the spend limit leaves too little in that "
                + $"{_problem.Source.SpendLimit.Interval.Word()} or the next.")
            : null;
    }

    public IEnumerable<Reason> Remarks(int activity, bool waitsForResources)
    {
        if (plan.Source.Activities[activity].Splits is [var first, ..] splits)
        {
            var (resource, holders) = waits.LastInterruption(activity);
            var last = holders.Count == 0 ? "" : $" The last waits for {nameOf(holders[0])}.";
            var reason = Say(ReasonKind.Split, $"It is put down for other work {_time.On(first.Start)}, "
                + $"and is done in {splits.Count + 1} pieces.{last}");
            reason.ResourceId = resource;
            reason.ActivityIds.Add(holders.Take(1).Select(_problem.IdOf));
            yield return reason;
        }

        foreach (var tie in _problem.Activities[activity].Ties.Where(_ => waitsForResources))
        {
            var other = nameOf(tie.First + tie.Second - activity);
            yield return Say(ReasonKind.Team,
                tie.IsSame ? $"It must have the same people as {other}." : $"The people of {other} may not do it.");
        }
    }

    private static Reason Say(ReasonKind kind, string message) => new() { Kind = kind, Message = message };

    private bool LacksMoney(int activity, int start)
    {
        if (_problem.Source.SpendLimit is null)
        {
            return false;
        }

        if (_spending is null)
        {
            _spending = new(_problem);
            for (var other = 0; other < _problem.Source.Activities.Count; other++)
            {
                _spending.Book(plan.PlacingOf(other, _worktime, plan.Starts[other]), sign: 1);
            }
        }

        _spending.Book(plan.PlacingOf(activity, _worktime, plan.Starts[activity]), sign: -1);
        var lacks = _spending.EarliestStart(plan.PlacingOf(activity, _worktime, start)) > start;
        _spending.Book(plan.PlacingOf(activity, _worktime, plan.Starts[activity]), sign: 1);
        return lacks;
    }
}
