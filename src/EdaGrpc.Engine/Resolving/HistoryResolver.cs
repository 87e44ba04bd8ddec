using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// Completes each activity's progress from whichever of its fields are given and from the baseline, as problem.proto
/// says. It pins the mode and the people of the remainder in the resolved problem.
/// </summary>
internal sealed class HistoryResolver
{
    // Keeps 30% of 10 periods from being rounded up to 4.
    private const double RoundingMargin = 1e-9;

    private readonly ResolvedProblem _resolved;
    private readonly int _index;
    private readonly Activity _activity;
    private readonly Progress _progress;
    private readonly PlannedActivity? _agreed;
    private readonly int _now;
    private readonly int _mode;
    private readonly int[] _people;
    private readonly WorkMask _calendar;
    private readonly (int Start, int End)[] _pauses;
    private readonly int _duration;

    private HistoryResolver(ResolvedProblem resolved, int index, PlannedActivity? agreed)
    {
        _resolved = resolved;
        _index = index;
        _activity = resolved.Problem.Activities[index];
        _progress = _activity.Progress;
        _now = resolved.Problem.Now;
        _mode = PinMode(agreed);
        var isInAgreedMode = agreed is not null && (agreed.Mode.Length == 0 || agreed.Mode == _activity.ModeId(_mode));
        _agreed = isInAgreedMode ? agreed : null;
        _people = PinPeople();
        var mode = _activity.Modes[_mode];
        var people = Array.ConvertAll(_people, person => resolved.Problem.Resources[person]);
        _calendar = resolved.MaskOf(_activity, mode, people);
        _pauses = Spans.Of(_progress.Pauses);
        _duration = resolved.HasPaces ? Paces.DurationOf(mode, people) : mode.Duration;
    }

    /// <param name="resolved">Its problem must be a copy if any work has begun.</param>
    /// <param name="agreed">By activity: its entry in the baseline.</param>
    public static History?[] Resolve(ResolvedProblem resolved, PlannedActivity?[] agreed)
    {
        var activities = resolved.Problem.Activities;
        var histories = new History?[activities.Count];
        if (activities.Any(activity => activity.HasBegun()))
        {
            LinkWalk.Run(resolved, (link, time) => time < 0 ? null : resolved.MaskOf(link).Add(time, link.Lag), Place);
        }

        return histories;

        (int, int) Place(int index, int leastStart, int leastFinish)
        {
            // What has not happened says nothing of what has.
            if (!activities[index].HasBegun())
            {
                return (-1, -1);
            }

            var history = histories[index] = new HistoryResolver(resolved, index, agreed[index]).Resolve(leastStart);
            return (history.Start, history.IsFinished ? history.Stop : -1);
        }
    }

    /// <summary>The history of one activity whose actual start is given, as its progress stands now.</summary>
    public static History Of(ResolvedProblem resolved, int index) =>
        new HistoryResolver(resolved, index, resolved.Agreed[index]).Resolve(startByLinks: 0);

    private int PinMode(PlannedActivity? agreed)
    {
        foreach (var id in new[] { _progress.Mode, _activity.Pin?.Mode, agreed?.Mode })
        {
            if (_activity.IndexOfMode(id) is >= 0 and var mode)
            {
                if (_activity.Modes.Count > 1)
                {
                    (_activity.Pin ??= new Pin()).Mode = id;
                }

                return mode;
            }
        }

        return 0;
    }

    /// <returns>The people so far.</returns>
    private int[] PinPeople()
    {
        string[] pinned = [.. _activity.Pin?.Assignees ?? []];
        string[] past = _progress.Assignees.Count > 0 ? [.. _progress.Assignees]
            : pinned.Length > 0 ? pinned
            : AgreedPeople();
        if (_progress.RemainingByAnyone && !_activity.IsFinished())
        {
            _activity.Pin?.Assignees.Clear();
            _progress.Assignees.Clear();
            _progress.Assignees.Add(past);
        }
        else if (past.Length > 0 && (_activity.IsFinished() || (pinned.Length == 0 && CanGoOn(past))))
        {
            _activity.Pin ??= new Pin();
            _activity.Pin.Assignees.Clear();
            _activity.Pin.Assignees.Add(past);
        }

        return Array.ConvertAll(past, id => _resolved.ResourceById[id]);
    }

    private string[] AgreedPeople()
    {
        var isAssumed = _activity.IsFinished() && _resolved.AssumedInBaseline.Contains(_activity.Id);
        string[] people = isAssumed ? [] : [.. _agreed?.Assignees.Distinct() ?? []];
        return people.All(_resolved.ResourceById.ContainsKey) && CanGoOn(people) ? people : [];
    }

    private bool CanGoOn(string[] people)
    {
        var mode = _activity.Modes[_mode];
        var team = Array.ConvertAll(people, _resolved.ResourceOf);
        var project = _resolved.Projects[_resolved.ProjectOf[_index]].Id;
        var areThere = _activity.IsFinished() || Array.TrueForAll(team, person =>
            (person.ProjectId.Length == 0 || person.ProjectId == project)
            && (person.BaseCapacity() > 0 || person.Windows.Any(window => window.Capacity > 0)));
        return areThere && Paces.Seat(mode, team) is not null
            && !mode.Demands.Any(demand => demand.Amount > 0 && people.Contains(demand.ResourceId));
    }

    private History Resolve(int startByLinks)
    {
        var given = GivenStart();
        var start = given ?? AssumedStart(startByLinks);
        return (_activity.IsFinished() ? Finished(start) : UnderWay(start)) with
        {
            Mode = _mode,
            People = _people,
            Calendar = _calendar,
            Pauses = _pauses,
            StartIsAssumed = given is null,
            IsHandedOver = !_activity.IsFinished() && _activity.Modes[_mode].SkillNeeds.Count > 0 && !KeepsItsPeople(),
        };
    }

    private bool KeepsItsPeople() => _people.Length > 0 && _activity.Pin is { } pin
        && pin.Assignees.Select(id => _resolved.ResourceById[id]).ToHashSet().SetEquals(_people);

    private int? GivenStart() =>
        _progress.HasActualFinish && _duration == 0 ? _progress.ActualFinish
        : _progress.HasActualStart ? _progress.ActualStart
        : _progress.HasActualFinish ? Before(_progress.ActualFinish, WorkedWhenFinished())
        : _activity.Pin is { HasStart: true } pin ? pin.Start
        : null;

    /// <summary>As early as it could have begun, and early enough for what is done to be done by now.</summary>
    private int AssumedStart(int startByLinks)
    {
        var release = _resolved.Projects[_resolved.ProjectOf[_index]].Release;
        var earliest = Math.Max(startByLinks, Math.Max(_activity.EarliestStart, release));
        var next = _duration > 0 || earliest == 0 ? _calendar.Next(earliest) : earliest;
        var start = next == WorkMask.Never ? earliest : next;
        var done = _activity.IsFinished() ? WorkedWhenFinished() : WorkedByPercent() ?? 0;
        var latest = done == 0 && _duration > 0 ? _calendar.Next(_now) : Before(_now, done);
        return _now > 0 ? Math.Min(start, latest) : start;
    }

    private History Finished(int start)
    {
        var worked = WorkedWhenFinished();
        var finish = _progress.HasActualFinish ? Math.Max(start, _progress.ActualFinish) : EndOfWork(start, worked);
        var isKnownBySpan = _progress.HasActualStart && !_progress.HasActualDuration
            && (_progress.HasActualFinish || _progress is { HasRemainingDuration: true, PercentComplete: < 100 });
        if (isKnownBySpan && Between(start, finish) is > 0 and var span)
        {
            worked = span;
        }

        return new(start, finish, worked, 0, finish) { Overtime = SavedIn(worked) };
    }

    private History UnderWay(int start)
    {
        var sinceStart = Between(start, _now);
        var elapsed = _progress.HasActualDuration ? _progress.ActualDuration : sinceStart;
        var remaining = Math.Max(1, _progress.HasRemainingDuration ? _progress.RemainingDuration
            : RemainingByPercent() ?? _duration - elapsed - SavedIn(elapsed));
        var worked = _progress.HasActualDuration ? _progress.ActualDuration
            : WorkedByPercent() ?? (_now > start ? sinceStart : WorkedFor(Math.Max(0, _duration - remaining)));
        var stop = EndOfWork(start, worked);
        stop = _progress.Resume > start ? Math.Min(stop, _progress.Resume) : stop;
        var saved = SavedIn(worked);
        var agreed = _progress.HasRemainingOvertime ? _progress.RemainingOvertime
            : _agreed is { HasResume: true } && WorkedSinceAgreed() == 0 ? _agreed.Overtime
            : AgreedOvertime() - saved;
        return new(start, stop, worked, remaining, Math.Max(stop, Math.Max(_now, _progress.Resume)))
        {
            Overtime = saved,
            RemainingOvertime = CanHaveOvertime() ? Math.Clamp(agreed, 0, remaining - 1) : 0,
        };
    }

    private int WorkedWhenFinished() => _progress.HasActualDuration ? _progress.ActualDuration : WorkedFor(_duration);

    private int? RemainingByPercent() =>
        _progress.PercentComplete > 0
            ? (int)Math.Ceiling((_duration * (1 - (_progress.PercentComplete / 100))) - RoundingMargin)
            : null;

    private int? WorkedByPercent() => RemainingByPercent() is { } left ? WorkedFor(_duration - left) : null;

    private bool CanHaveOvertime() => _activity.Modes[_mode] is { Elapsed: false } mode && _resolved.IsStaffed(mode);

    /// <summary>All that the baseline has overtime save, before and after its own status date.</summary>
    private int AgreedOvertime()
    {
        if (_agreed is null || !CanHaveOvertime())
        {
            return 0;
        }

        var (past, open) = (Math.Max(0L, _agreed.PastOvertime), Math.Max(0L, _agreed.Overtime));
        return (int)Math.Min(_agreed.HasResume ? past + open : Math.Max(past, open), 2L * _duration);
    }

    /// <summary>The periods that overtime has saved once so many are worked.</summary>
    private int SavedIn(int worked)
    {
        var all = AgreedOvertime();
        if (_progress.HasOvertime || all == 0)
        {
            return _progress.Overtime;
        }

        var past = Math.Clamp(_agreed!.PastOvertime, 0, all);
        if (!_agreed.HasResume)
        {
            return Math.Max(past, OvertimeRules.SavedIn(worked, all, _duration));
        }

        var since = WorkedSinceAgreed();
        var remainder = _agreed.Finish > _agreed.Resume
            ? Between(_agreed.Resume, _agreed.Finish) + all - past
            : _duration - past - (worked - since);
        return past + OvertimeRules.SavedIn(since, all - past, remainder);
    }

    /// <summary>For work that the baseline has under way already.</summary>
    private int WorkedSinceAgreed() => Between(
        Math.Max(_agreed!.Resume, _progress.Resume < _now ? _progress.Resume : 0),
        _progress.HasActualFinish ? _progress.ActualFinish : _now);

    /// <summary>The periods in which so much of the duration gets done.</summary>
    private int WorkedFor(int done)
    {
        var isInStep = !_progress.HasOvertime && _agreed is { HasResume: false, PastOvertime: 0 };
        var saved = isInStep ? AgreedOvertime() * (long)done / Math.Max(1, _duration) : SavedIn(done);
        return (int)Math.Max(0, done - saved);
    }

    /// <summary>Work that is done was done by now, even if that was faster than planned.</summary>
    private int EndOfWork(int start, int worked)
    {
        var (from, left) = (start, worked);
        foreach (var pause in _pauses.Where(pause => pause.End > start))
        {
            var before = OnCalendar((from, pause.Start));
            if (before >= left)
            {
                break;
            }

            (from, left) = (pause.End, left - before);
        }

        var end = _calendar.Add(from, left) is not WorkMask.Never and var onCalendar ? onCalendar : from + left;
        return _now <= start || end <= _now ? end
            : OnCalendar((start, _now)) > 0 ? _calendar.Add(_now, -1) + 1
            : _now;
    }

    private int Before(int finish, int worked) =>
        Math.Min(Math.Max(_calendar.Add(finish, -worked), _calendar.Next(0)), finish);

    private int Between(int from, int to) => OnCalendar((from, to)) - Spans.Within(_pauses, from, to).Sum(OnCalendar);

    private int OnCalendar((int Start, int End) span) =>
        span.End > span.Start ? _calendar.CountBefore(span.End) - _calendar.CountBefore(span.Start) : 0;
}
