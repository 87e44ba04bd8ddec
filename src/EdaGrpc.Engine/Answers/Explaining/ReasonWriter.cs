using EdaGrpc.Engine.Answers;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Explaining;

/// <summary>Puts an activity's <see cref="Wait"/> into sentences.</summary>
internal sealed class ReasonWriter
{
    private const int MostHolders = 10;
    private const int MostLinks = 3;

    private readonly PlacedPlan _plan;
    private readonly Waits _waits;
    private readonly RuleReasons _rules;
    private readonly CompiledProblem _problem;
    private readonly TimeText _time;
    private readonly HashSet<string> _sharedNames;
    private readonly HashSet<int> _elapsedLags;
    private readonly Dictionary<int, int> _behindMarkers = [];

    public ReasonWriter(PlacedPlan plan, Waits waits)
    {
        _plan = plan;
        _waits = waits;
        _rules = new(plan, waits, NameOf);
        _problem = plan.Problem;
        _time = _problem.Resolved.Text;
        _elapsedLags = [.. Source.Links.Where(link => link.Elapsed)
            .SelectMany(link => new[] { link.Lag, -link.MaxLag })];
        _sharedNames = [.. Source.Activities.CountBy(activity => activity.Name).Where(name => name.Value > 1)
            .Select(name => name.Key)];
    }

    private Problem Source => _problem.Source;

    /// <summary>Its name, with its id where the name alone would not tell.</summary>
    public string NameOf(int activity) => Source.Activities[activity] switch
    {
        { Name.Length: 0 } bare => $"'{bare.Id}'",
        var named when _sharedNames.Contains(named.Name) => $"'{named.Name}' ({named.Id})",
        var named => $"'{named.Name}'",
    };

    /// <param name="activity">Not a marker.</param>
    /// <param name="wait">Null if it is finished or pinned.</param>
    public ActivityReasons Write(int activity, Wait? wait)
    {
        List<Reason> reasons = wait is null ? [Settled(activity)] : [.. WhyNotSooner(activity, wait)];
        if (!_problem.Activities[activity].IsFinished && Stretched(activity) is { } stretched)
        {
            reasons.Add(stretched);
        }

        reasons.AddRange(
            _rules.Remarks(activity, waitsForResources: wait is { Busy.Count: > 0 } or { Closed: not null }));
        return new ActivityReasons
        {
            ActivityId = Source.Activities[activity].Id,
            Message = string.Join(' ', reasons.Select(reason => reason.Message).Prepend(Dates(activity))),
            Reasons = { reasons },
        };
    }

    private static Reason Say(ReasonKind kind, string message) => new() { Kind = kind, Message = message };

    private string Dates(int activity)
    {
        var start = _plan.Starts[activity];
        var finish = _plan.Finishes[activity];
        var name = NameOf(activity);
        return _plan.Source.Activities[activity].State switch
        {
            ActivityState.Finished => $"{name} finished {_time.On(finish, isFinish: true)}.",
            ActivityState.UnderWay =>
                $"{name} is under way: the rest runs from {_time.Start(start)} to {_time.Finish(finish)}.",
            _ when start == finish => $"{name} is reached {_time.On(finish, isFinish: true)}.",
            _ when _time.Start(start) == _time.Finish(finish) => $"{name} runs {_time.On(start)}.",
            _ => $"{name} runs from {_time.Start(start)} to {_time.Finish(finish)}.",
        };
    }

    private Reason Settled(int activity) => _problem.Activities[activity].IsFinished
        ? Say(ReasonKind.History, "That is history.")
        : Say(ReasonKind.Pin, _plan.Starts[activity] < Source.Now ? "It has begun." : "Its start is pinned.");

    private IEnumerable<Reason> WhyNotSooner(int activity, Wait wait)
    {
        if (wait.FreeFrom is { } unbooked)
        {
            var free = _rules.SuppliedFrom(activity, unbooked);
            var could = $"it could start {_time.On(free)}";
            return _rules.WhyNotAt(activity, free) is { } ruled ? [ruled]
                : _problem.Activities[activity].Baseline?.Start == _plan.Starts[activity]
                ? [Say(ReasonKind.Baseline, $"It stays where the agreed plan has it, though {could}.")]
                : [Say(ReasonKind.Free, $"Nothing holds it there: {could}.")];
        }

        var clearFrom = wait.Busy.Count > 0 ? wait.Busy[0].End : wait.Ready;
        var calendar = wait.Closed is { } closed ? Closed(closed) : NotWorked(activity, clearFrom);
        IEnumerable<Reason> causes = wait.Busy.Count > 0
            ? wait.Busy.Take(MostLinks).Select(shortage => Busy(activity, wait, shortage))
            : wait.Links.Count > 0 ? wait.Links.Take(MostLinks).Select(link => Linked(activity, link))
            : [Dated(activity, wait.Ready)];
        return calendar is null ? causes : causes.Append(calendar);
    }

    private Reason Busy(int activity, Wait wait, Shortage shortage)
    {
        var resource = _problem.Renewables[shortage.Resource].Source;
        var holders = _waits.Holders(activity, shortage);
        var names = Wording.List(holders.ConvertAll(NameOf));
        var until = _time.Finish(Math.Min(_plan.Finishes[holders[0]], _plan.Starts[activity]));
        var lead = shortage == wait.Busy[0]
            ? $"It could start {_time.On(_problem.OwnCalendar.Next(wait.Ready))}, but waits"
            : "It also waits";
        var message = $"{lead} for {Wording.Name(resource)}, busy with {names} until {until}.";
        return new Reason
        {
            Kind = ReasonKind.Resource,
            Message = message,
            ResourceId = resource.Id,
            ActivityIds = { holders.Take(MostHolders).Select(_problem.IdOf) },
        };
    }

    private Reason Closed(Shortage shortage)
    {
        var resource = _problem.Renewables[shortage.Resource];
        var isAway = resource.Absences.Any(absence => absence.Start < shortage.End && shortage.End <= absence.End);
        var state = isAway ? "is away" : $"has only {resource.Source.UnitsText(shortage.Capacity)} to give";
        var reason =
            Say(ReasonKind.Calendar, $"{Wording.Name(resource.Source)} {state} until {_time.Finish(shortage.End)}.");
        reason.ResourceId = resource.Source.Id;
        return reason;
    }

    private Reason? NotWorked(int activity, int from)
    {
        var start = _plan.Starts[activity];
        return _waits.DaysOff(activity, from, start) == 0
            ? null
            : TimeOff(activity, from, start, who => $"Time off for {who} then holds it until {_time.Start(start)}.");
    }

    private Reason? Stretched(int activity)
    {
        var start = _plan.Starts[activity];
        var finish = _plan.Finishes[activity];
        var off = _waits.DaysOff(activity, start, finish);
        var work = _time.Length(_plan.ModeOf(activity).Duration);
        return off == 0 ? null : TimeOff(
            activity, start, finish, who => $"Time off for {who} adds {_time.Length(off)} to its {work} of work.");
    }

    /// <summary>Names who is off at some time in [from, to) that the problem's own calendar works.</summary>
    private Reason TimeOff(int activity, int from, int to, Func<string, string> sentence)
    {
        var source = Source.Activities[activity];
        var off = _plan.Uses[activity].Select(use => _problem.Renewables[use.Resource])
            .Where(resource =>
                (!source.IgnoreResourceCalendars && Lacks(resource.Calendar)) || (source.MayPause && IsAway(resource)))
            .Select(resource => resource.Source).ToList();
        var calendar = Source.Calendars.FirstOrDefault(calendar => calendar.Id == source.CalendarId);
        var who = off.Count > 0 ? Wording.List(off.ConvertAll(Wording.Name))
            : calendar is not null ? $"its calendar, '{(calendar.Name.Length > 0 ? calendar.Name : calendar.Id)}',"
            : "those who do it";
        var reason = Say(ReasonKind.Calendar, sentence(who));
        reason.ResourceId = off.FirstOrDefault()?.Id ?? "";
        return reason;

        bool Lacks(WorkMask mask) => Count(mask.Intersect(_problem.OwnCalendar)) < Count(_problem.OwnCalendar);

        int Count(WorkMask mask) => mask.CountBefore(to) - mask.CountBefore(from);

        bool IsAway(CompiledResource resource) =>
            resource.Absences.Any(absence => absence.Start < to && absence.End > from);
    }

    private Reason Linked(int activity, IncomingLink link)
    {
        if (link.Lag <= 0 && _problem.Links(Direction.Forward).ClosingLinksInto(activity).Contains(link))
        {
            return HeldBack(link);
        }

        // A link into a summary reaches its activities through the summary's marker.
        var holdsFinish = link.ToFinish;
        var through = "";
        while (_problem.IsMarker(link.Predecessor) && IsAbove(link.Predecessor, activity))
        {
            through = $"As part of {SummaryName(link.Predecessor)}, ";
            link = LatestLinkInto(link.Predecessor);
        }

        var predecessor = ActivityBehind(link.Predecessor);
        var row = _problem.Activities[link.Predecessor].Row;
        var name = !_problem.Resolved.Outline.IsSummary(row) ? NameOf(predecessor)
            : $"{SummaryName(link.Predecessor)}, whose {(link.FromStart ? "first" : "last")} part is "
                + $"{NameOf(predecessor)},";
        var when = link.FromStart ? $"start {_time.On(_plan.Starts[link.Predecessor])}"
            : $"finish {_time.On(_plan.Finishes[link.Predecessor], isFinish: true)}";
        var subject = (through.Length > 0 ? $"{through}it" : "It") + (holdsFinish ? "s finish" : "");
        var reason = Say(ReasonKind.Link, $"{subject} waits for {name} to {when}{Lag(link)}.");
        reason.ActivityIds.Add(_problem.IdOf(predecessor));
        return reason;
    }

    private Reason HeldBack(IncomingLink link)
    {
        var other = _problem.Activities[link.Predecessor].Row;
        var when = link.FromStart ? $"starts {_time.On(_plan.Starts[link.Predecessor])}"
            : $"finishes {_time.On(_plan.Finishes[link.Predecessor], isFinish: true)}";
        var limit = link.Lag == 0 ? "with no wait" : $"at most {LengthOf(link)}";
        var reason = Say(ReasonKind.Link, $"It is held back by the maximum lag to {NameOf(other)}, which {when}, "
            + $"{limit} after this one {(link.ToFinish ? "finishes" : "starts")}.");
        reason.ActivityIds.Add(_problem.IdOf(other));
        return reason;
    }

    private string Lag(IncomingLink link) =>
        link.Lag == 0 ? "" : link.Lag > 0 ? $", and then for {LengthOf(link)}" : $", less {LengthOf(link)}";

    private string LengthOf(IncomingLink link) => _problem.CalendarOf(link).IsAll && _elapsedLags.Contains(link.Lag)
        ? _time.ElapsedLength(Math.Abs(link.Lag))
        : _time.Length(Math.Abs(link.Lag));

    private bool IsAbove(int marker, int activity)
    {
        var outline = _problem.Resolved.Outline;
        return outline.SummariesAbove(activity).Contains(_problem.Activities[marker].Row - outline.ActivityCount)
            && _problem.Links(Direction.Forward).LinksInto(marker).Length > 0;
    }

    private string SummaryName(int marker)
    {
        var summary = Source.Summaries[_problem.Activities[marker].Row - Source.Activities.Count];
        return $"'{(summary.Name.Length > 0 ? summary.Name : summary.Id)}'";
    }

    private IncomingLink LatestLinkInto(int marker)
    {
        var links = _problem.Links(Direction.Forward).LinksInto(marker).ToArray();
        return _problem.Activities[marker].StartsWithFirst
            ? links.MinBy(link => _plan.Starts[link.Predecessor])
            : links.MaxBy(_plan.BoundOf);
    }

    /// <summary>The activity whose time a marker has; or the activity itself.</summary>
    private int ActivityBehind(int node)
    {
        var behind = _behindMarkers.GetValueOrDefault(node, node);
        while (_problem.Resolved.Outline.IsSummary(_problem.Activities[behind].Row))
        {
            behind = LatestLinkInto(behind).Predecessor;
        }

        _behindMarkers[node] = behind;
        return _problem.Activities[behind].Row;
    }

    private Reason Dated(int activity, int ready)
    {
        var source = Source.Activities[activity];
        var project = _problem.Resolved.Projects[_problem.Activities[activity].Project];
        var summary = _problem.Resolved.Outline.SummariesAbove(activity).Select(index => Source.Summaries[index])
            .FirstOrDefault(summary => summary.EarliestStart == ready);
        var date = _time.Start(ready);
        return Say(ReasonKind.Date,
            ready == Source.Now && ready > 0 ? $"Nothing is planned before the status date, {date}."
            : source.HasBegun() ? $"It cannot go on before {date}."
            : ready == 0 ? "It can start when the plan does."
            : ready == source.EarliestStart ? $"It may not start before {date}."
            : summary is not null ? $"It is part of {summary.Label()}, which may not start before {date}."
            : $"Its project, {project.Label()}, is not released before {date}.");
    }
}
