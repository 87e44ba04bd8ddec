using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Updating.Editing;
using EdaGrpc.Engine.Updating.Recording;
using EdaGrpc.Engine.Updating.Versions;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Updating;

/// <summary>
/// One update: a problem, news and edits in; the new problem out. The history that the problem has is recorded before
/// anything changes, so that no edit can change it.
/// </summary>
internal sealed class Updater
{
    private readonly UpdateProblemRequest _request;
    private readonly SolverLimits _limits;
    private readonly UpdateLog _log = new();
    private readonly ResolvedProblem _sent;
    private readonly PriceList _prices;
    private Problem _problem;
    private Plan? _plan;

    // The status date up to which the problem knows what has happened, and the one that is asked for.
    private StatusDate _since;
    private StatusDate? _now;
    private bool _newsIsComplete;

    /// <exception cref="InvalidRequestException">The problem, or the status date, is faulty.</exception>
    public Updater(UpdateProblemRequest request, SolverLimits limits)
    {
        _request = request;
        _limits = limits;
        _sent = Resolve(request.Problem);
        _prices = new PriceList(request.Problem);
        _problem = ProblemDates.InDates(request.Problem);
        _since = StatusDate.Of(_problem);
        _now = StatusDate.Of(request, _sent.Timeline, _log.Faults);
        _newsIsComplete = request.NewsIsComplete;
        CheckPlan("agreed", request.Agreed);
        CheckPlan("plan", request.Plan);
        if (request.News.Count > limits.MaxActivities)
        {
            _log.Faults.Add(
                "news", $"There are {request.News.Count:N0} reports; the limit is {limits.MaxActivities:N0}.");
        }

        _log.ThrowIfFaulty();
    }

    public UpdateProblemResponse Run()
    {
        var response = new UpdateProblemResponse();
        _plan = Dated(_request.Plan);
        var agreed = Dated(_request.Agreed);
        if ((agreed ?? _plan) is { } plan)
        {
            new ProgressWriter(_problem, _sent).FixWhatIsShownIn(plan);
        }

        Agree(agreed);
        RecordKnownHistory(isAsSent: _request.Agreed is null);
        if (_request.NextVersion is not null)
        {
            response.Version = TakeNextVersion();
        }

        var resolved = Edit();
        if (_now is not null || _request.News.Count > 0)
        {
            RecordNews();
            resolved = null;
        }

        HandOver();
        OverheadRecorder.Tidy(_problem);
        resolved ??= Resolve(_problem);
        if (_request.Edits.Count > 0)
        {
            _log.Warnings.AddRange(LateDaysOff.Warnings(_sent, resolved));
        }

        response.Problem = _problem;
        response.TimeAxis = _request.WithTimeAxis ? TimeAxes.Of(_problem) : null;
        var standing = ProblemWarnings.Of(resolved);
        if (_plan is not null)
        {
            response.Check = new PlanChecker(resolved).Check(CarriedPlan.Of(_plan, resolved), _request.Ledger);
            response.Check.Warnings.Add(standing);
        }

        var told = _plan is null ? standing : standing.Except(ProblemWarnings.Of(_sent));
        response.Warnings.Add(_log.Warnings.Concat(_sent.DateWarnings).Concat(told).Distinct());
        return response;
    }

    private void CheckPlan(string field, Plan? plan)
    {
        if (plan?.Activities.Count > 2L * _limits.MaxActivities)
        {
            _log.Faults.Add(field, $"The plan has {plan.Activities.Count:N0} activities, which is past the limit.");
        }
        else if (plan is not null && !plan.Activities.Any(planned => _sent.ActivityById.ContainsKey(planned.Id))
            && !(plan.Activities.Count == 0 && _sent.Problem.Projects is [_, ..] projects
                && projects.All(each => each.Optional)))
        {
            _log.Faults.Add(field, "The plan has none of this problem's activities.");
        }
    }

    /// <summary>A copy with dates, which outlast changes of the calendar.</summary>
    private Plan? Dated(Plan? plan)
    {
        var copy = plan is null ? null
            : PlanTimes.Settle(plan, _request.Problem, _sent.Timeline, _log.Warnings).Clone();
        if (copy is not null && _sent.Timeline is not null)
        {
            PlanTimes.AddDates(copy, _sent.Timeline);
        }

        return copy;
    }

    private void Agree(Plan? agreed)
    {
        if (agreed is not null)
        {
            Budgets.AddTo(agreed, _sent);
            Follow(agreed);
            _log.Warnings.AddRange(ProblemWarnings.Naming(
                "The agreed plan has activities that the problem does not",
                agreed.Activities.Where(planned => !_sent.ActivityById.ContainsKey(planned.Id))
                    .Select(planned => $"'{planned.Id}'")));
        }
    }

    /// <summary>Makes a plan the baseline, with its own overtime for work under way.</summary>
    private void Follow(Plan plan)
    {
        _problem.Baseline = plan;
        var listed = plan.Activities.Select(planned => planned.Id).ToHashSet();
        foreach (var activity in _problem.Activities.Where(activity => listed.Contains(activity.Id)))
        {
            activity.Progress?.ClearRemainingOvertime();
        }
    }

    private void RecordKnownHistory(bool isAsSent)
    {
        // Progress that is all the news is read as of the new status date.
        if (_newsIsComplete && _now is not null && (_problem.Calendar is not null || _now.Date.Length == 0))
        {
            _now.WriteTo(_problem);
            isAsSent = false;
        }

        if (!StatusDate.Of(_problem).IsSet && !_problem.Activities.Any(activity => activity.HasBegun()))
        {
            return;
        }

        var resolved = isAsSent ? _sent : AtOldPrices();
        if (_plan is not null && LendPeople(resolved))
        {
            resolved = AtOldPrices();
        }

        // What is assumed now becomes part of the record, so this is the last chance to say so.
        _log.Warnings.AddRange(ProblemWarnings.OfAssumptions(resolved));
        RecordSpending(resolved, since: resolved.Problem.Now);
    }

    /// <summary>Where nothing says who did work that has begun, the plan in view does.</summary>
    private bool LendPeople(ResolvedProblem resolved)
    {
        var anyLent = false;
        var assumed = AssumedTeams.AgainstTies(_problem, _plan);
        foreach (var planned in _plan!.Activities.Where(each => each.Assignees.Count > 0 && !assumed.Contains(each.Id)))
        {
            if (resolved.ActivityById.TryGetValue(planned.Id, out var index)
                && resolved.Histories[index] is { People: [] }
                && _problem.Activities[index].Progress.Assignees.Count == 0
                && planned.Assignees
                    .All(id => resolved.ResourceById.ContainsKey(id) && resolved.ResourceOf(id).Skills.Count > 0))
            {
                // People in the progress count as paid by its record, which was made without these.
                var activity = _problem.Activities[index];
                var people = activity.Progress.Spent is not null && activity.IsFinished()
                    ? (activity.Pin ??= new()).Assignees
                    : activity.Progress.Assignees;
                people.Add(planned.Assignees.Distinct());
                anyLent = true;
            }
        }

        return anyLent;
    }

    private VersionReport TakeNextVersion()
    {
        var faults = ProblemValidator.Validate(_request.NextVersion, _limits);
        if (faults.Count > 0)
        {
            throw new InvalidRequestException(
                [.. faults.Select(fault => fault with { Field = "next_version" + fault.Field["problem".Length..] })]);
        }

        var next = ProblemDates.InDates(_request.NextVersion);
        _log.Warnings.AddRange(WrittenPeriods.Warnings(_request.NextVersion, Timeline.Of(_request.NextVersion)));
        var hasProgress = next.Activities.Any(activity => activity.HasBegun());
        _newsIsComplete |= hasProgress && !StatusDate.Of(next).IsSet;
        var before = StatusDate.Of(_problem);
        var hadPinsInPast = PinsInPast(_problem).Any();
        (_problem, var report, _) = NextVersion.Merge(_problem, next, _log, _limits);
        _log.ThrowIfFaulty();
        _plan = _plan is null ? null : Renaming.OfPlan(_plan, report);
        if (StatusDate.Of(_problem) is var stated && stated != before && hasProgress)
        {
            _since = stated;
        }
        else if (stated != before && before.Period == 0)
        {
            // A later status date without progress means what it means in the request.
            _now ??= stated;
            before.WriteTo(_problem);
        }

        if (before.IsSet && !hadPinsInPast && PinsInPast(_problem).ToList() is [_, ..] stale)
        {
            stale.ForEach(activity => ProgressWriter.Unpin(activity));
            _log.Warnings.AddRange(ProblemWarnings.Naming(
                "The file pins work that has not begun to start before the status date, which cannot be kept",
                stale.Select(activity => activity.Label())));
        }

        RecordKnownHistory(isAsSent: false);
        return report;
    }

    private static IEnumerable<Activity> PinsInPast(Problem problem)
    {
        var timeline = Timeline.Of(problem);
        var now = StatusDate.Of(problem).PeriodOn(timeline);
        return problem.Activities.Where(activity => activity.Pin is { HasStart: true } or { StartDate.Length: > 0 }
            && !activity.HasBegun()
            && new StatusDate(activity.Pin.Start, activity.Pin.StartDate).PeriodOn(timeline) < now);
    }

    /// <returns>The edited problem resolved, if that was needed.</returns>
    private ResolvedProblem? Edit()
    {
        var hadCalendar = _problem.Calendar is not null;
        var resolved = Editor.Apply(_problem, _request.Edits, _plan ?? _problem.Baseline, _limits, _log);
        _log.ThrowIfFaulty();
        if (!hadCalendar && _problem.Calendar is not null && !_newsIsComplete)
        {
            _since = StatusDate.Of(_problem);
        }

        return resolved;
    }

    private void RecordNews()
    {
        var now = _now ?? StatusDate.Of(_problem);
        if (_now is null && !now.IsSet)
        {
            _log.Faults.Add("now_date", "News needs a status date, and neither the request nor the problem has one.");
        }

        var news = NewsItem.Read(_request.News, _problem, _plan, _log);
        _log.ThrowIfFaulty();

        // A planner may follow a newer plan, and still measure against the agreed one.
        var baseline = _problem.Baseline;
        if (_request.Agreed is null && _plan is not null)
        {
            Follow(_plan);
        }

        var resolved = Resolve(_problem);
        var time = new ElapsedTime(resolved, _since.PeriodOn(resolved.Timeline), now.PeriodOn(resolved.Timeline))
        {
            NowMoment = Moments.Parse(now.Date, isEnd: false),
        };
        if (_problem.Baseline is null && !_newsIsComplete && news.Count == 0 && time.Now > time.Since)
        {
            _log.Warnings.Add("No plan is agreed, so no work is taken to have been done before the status date.");
        }

        var followed = new NewsRecorder(_problem, time, _log)
        {
            FollowsPlan = !_newsIsComplete && _now is not null,
            WasUpToDate = _request.Agreed is null || Array.Exists(resolved.Histories, history => history is not null),
        }.Record(news);
        now.WriteTo(_problem);
        var atOldPrices = AtOldPrices();
        atOldPrices.Followed = followed;
        RecordSpending(atOldPrices, time.Since);
        _problem.Baseline = baseline;
    }

    private void HandOver()
    {
        foreach (var activity in _log.HandOvers.Count == 0 ? []
            : _problem.Activities.IntersectBy(_log.HandOvers, each => each.Id))
        {
            if (activity.HasBegun() && !activity.IsFinished())
            {
                activity.Progress.RemainingByAnyone = true;
            }
            else
            {
                _log.Warnings.Add($"Activity {activity.Label()} is not under way, so there is nothing to hand over.");
            }
        }
    }

    private void RecordSpending(ResolvedProblem atOldPrices, int since)
    {
        new SpendingRecorder(_problem, atOldPrices).Record(since);
        OverheadRecorder.Record(_problem, atOldPrices, _prices.OverheadIn(_problem));
    }

    private ResolvedProblem AtOldPrices()
    {
        var resolved = Resolve(_problem);

        // With any progress the resolved problem is a copy, and nothing in it is priced until it is asked for.
        if (!ReferenceEquals(resolved.Problem, _problem))
        {
            _prices.ApplyTo(resolved.Problem);
        }

        return resolved;
    }

    private ResolvedProblem Resolve(Problem? problem) =>
        ProblemValidator.Validate(problem, _limits, out var resolved) is { Count: > 0 } faults
            ? throw new InvalidRequestException(faults)
            : resolved!;
}
