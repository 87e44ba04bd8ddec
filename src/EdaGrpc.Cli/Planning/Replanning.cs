using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.WhatIf;

namespace EdaGrpc.Cli.Planning;

/// <summary>Writes into a valid problem what has happened since an earlier plan.</summary>
internal sealed class Replanning
{
    private readonly Problem _problem;
    private readonly Timeline? _timeline;
    private readonly int _earlierPlans;
    private readonly bool _hasExtraWork;
    private readonly Dictionary<string, Activity> _activities;
    private readonly Dictionary<string, PlannedActivity> _planned = [];
    private readonly HashSet<string> _postponed = [];
    private readonly Dictionary<string, int> _newDurations = [];

    public Replanning(Problem problem, IReadOnlyList<Plan> earlier)
    {
        _problem = problem;
        _timeline = Timeline.Of(problem);
        _earlierPlans = earlier.Count;
        _activities = problem.Activities.ToDictionary(activity => activity.Id);
        var agreed = earlier.Count > 0 ? earlier[0] : ProblemDates.Rebase(problem.Baseline ?? new Plan(), problem);
        _hasExtraWork = agreed.Extra > 0 || TradeOff.AllowsExtraWork(problem);
        foreach (var planned in agreed.Activities.Where(planned => _activities.ContainsKey(planned.Id)))
        {
            _planned[planned.Id] = planned;
        }

        if (earlier.Count > 0 && _planned.Count == 0)
        {
            throw new CommandException("--from: The plan has none of this problem's activities.");
        }
    }

    /// <summary>Takes <c>ID=N</c>, with perhaps a unit after N.</summary>
    public void SetDuration(string setting)
    {
        var (activity, value) = Split("--duration", setting);
        if (activity.IsFinished())
        {
            throw new CommandException(
                $"--duration: Activity {activity.Label()} is finished. Change its progress in the file.");
        }

        var modes = _problem.ModesOf(activity);
        if (activity.Effort is not null)
        {
            activity.Modes.Clear();
            activity.Modes.Add(modes);
            activity.Effort = null;
        }

        var modeId = activity.Modes.Count == 1 ? activity.ModeId(0)
            : activity.Pin is { Mode.Length: > 0 } pin ? pin.Mode
            : Planned("--duration", activity)?.Mode ?? (activity.HasBegun() ? activity.ModeId(0) : null);
        var mode = activity.Modes.Where((_, index) => activity.ModeId(index) == modeId).FirstOrDefault()
            ?? throw new CommandException(
                $"--duration: Activity {activity.Label()} has several modes, "
                + "and no plan given with --from says which is meant.");
        var duration = NewDuration.Parse(value ?? "", _problem, mode) ?? throw new CommandException(
            $"--duration takes ID=N, with N in whole periods or, with a calendar, such as 12d or 6h, not '{setting}'.");
        var paced = _newDurations[activity.Id] = NewDuration.Apply(activity, mode, duration, PeopleOf(activity));
        if (paced != duration)
        {
            Terminal.Warn(
                $"--duration is at the usual pace. The people on activity {activity.Label()} take "
                + $"{Figures.Count(paced, "period")} for {duration}.");
        }
    }

    /// <summary>Takes <c>ID=WHEN</c>.</summary>
    public void Postpone(string setting)
    {
        var (activity, value) = Split("--not-before", setting);
        var start = Start("--not-before", setting, value);
        if (activity.IsFinished())
        {
            throw new CommandException($"--not-before: Activity {activity.Label()} is finished.");
        }

        if (activity.HasBegun())
        {
            var progress = activity.Progress;
            (progress.Resume, progress.ResumeDate) =
                Spell(Math.Max(start, PeriodOf(progress.Resume, progress.ResumeDate)));
            return;
        }

        var earliest = Math.Max(start, PeriodOf(activity.EarliestStart, activity.EarliestStartDate));
        (activity.EarliestStart, activity.EarliestStartDate) = Spell(earliest);
        if (activity.Pin is { } pin)
        {
            pin.ClearStart();
            pin.StartDate = "";
        }

        _postponed.Add(activity.Id);
    }

    /// <summary>
    /// Takes <c>ID</c>, which keeps the earlier start, mode and people, or <c>ID=WHEN</c>, which fixes the start.
    /// </summary>
    public void Pin(string setting)
    {
        var (activity, value) = Split("--pin", setting);
        if (value is null)
        {
            Keep(activity, Planned("--pin", activity) ?? throw new CommandException(
                $"--pin: No plan given with --from has activity {activity.Label()}. "
                + $"Give one, or a start: --pin {activity.Id}=WHEN."));
        }
        else if (activity.HasBegun())
        {
            throw new CommandException($"--pin: Activity {activity.Label()} has begun, so its start is a fact.");
        }
        else
        {
            PinStart(activity, Start("--pin", setting, value));
        }
    }

    /// <summary>Sets the status date, if one is given, and keeps what has begun as the earlier plan has it.</summary>
    public void AdvanceTo(Moment? moment)
    {
        if (moment is not null)
        {
            (_problem.Now, _problem.NowDate) = Spell(moment.AsStart(_timeline));
        }

        var now = PeriodOf(_problem.Now, _problem.NowDate);
        if (_problem.Activities.Any(activity => activity.HasBegun()))
        {
            FollowProgress(now, isNews: moment is not null);
        }
        else if (moment is not null)
        {
            FollowPlan(now);
        }
    }

    /// <summary>
    /// The file says what has begun. The plan adds only what a task list leaves out: in which mode, and by whom.
    /// </summary>
    private void FollowProgress(int now, bool isNews)
    {
        var overdue = 0;
        foreach (var activity in _earlierPlans > 1 ? [] : _problem.Activities)
        {
            if (_planned.GetValueOrDefault(activity.Id) is not { } planned)
            {
                continue;
            }

            if (activity.HasBegun())
            {
                KeepModeAndPeople(activity, planned);
            }
            else if (planned.Start < now && PinnedStart(activity) is null && !_postponed.Contains(activity.Id))
            {
                overdue++;
            }
        }

        if (isNews && overdue > 0)
        {
            Terminal.Warn(
                $"The file records no progress for {Figures.Count(overdue, "task")} that should have begun by "
                + $"{new TimeText(_problem).Start(now)}. Such work is planned from then.");
        }
    }

    /// <summary>With no progress in the file, work is taken to have gone as planned.</summary>
    private void FollowPlan(int now)
    {
        foreach (var activity in _problem.Activities.Where(activity => !_postponed.Contains(activity.Id)))
        {
            // A milestone at `now` marks work that has just ended; left free, it may stay there or move later.
            if (Planned("--now", activity) is not { } planned || (PinnedStart(activity) ?? planned.Start) >= now)
            {
                continue;
            }

            Keep(activity, planned);
            if (_hasExtraWork)
            {
                RecordHistory(activity, planned, now);
            }
        }
    }

    /// <summary>A pin cannot hold overtime or extra units, and would let the search buy time in the past.</summary>
    private void RecordHistory(Activity activity, PlannedActivity planned, int now)
    {
        var start = PinnedStart(activity)!.Value;
        var progress = activity.Progress = new Progress();
        (progress.ActualStart, progress.ActualStartDate) = SpellBoth(start);
        var finish = _newDurations.TryGetValue(activity.Id, out var duration)
            ? (_timeline?.Own ?? WorkMask.All).Add(start, duration)
            : planned.Finish + start - planned.Start;
        if (finish <= now && finish >= start)
        {
            progress.ActualFinish = finish;
            progress.ActualFinishDate = _timeline is { Own.IsAll: false } ? _timeline.Dates(start, finish).Finish : "";
        }

        (int, string) SpellBoth(int period) => (period, Spell(period).Date);
    }

    // What the problem's own pin says is newer than the plan, and stays.
    private void Keep(Activity activity, PlannedActivity planned)
    {
        KeepModeAndPeople(activity, planned);
        if (PinnedStart(activity) is null && !activity.HasBegun())
        {
            PinStart(activity, planned.Start);
        }
    }

    private void KeepModeAndPeople(Activity activity, PlannedActivity planned)
    {
        var pin = activity.Pin ??= new Pin();
        pin.Mode = pin.Mode.Length > 0 ? pin.Mode : planned.Mode;
        if (pin.Assignees.Count == 0 && (pin.Mode == planned.Mode || _problem.ModesOf(activity).Count == 1))
        {
            pin.Assignees.Add(planned.Assignees);
        }
    }

    private void PinStart(Activity activity, int start)
    {
        var pin = activity.Pin ??= new Pin();
        (pin.Start, pin.StartDate) = Spell(start);
        if (pin.StartDate.Length > 0)
        {
            pin.ClearStart();
        }
    }

    /// <summary>Those who are pinned, or else those of the one earlier plan.</summary>
    private List<Resource> PeopleOf(Activity activity)
    {
        var ids = activity.Pin is { Assignees.Count: > 0 } pin ? pin.Assignees
            : _earlierPlans > 1 ? []
            : _planned.GetValueOrDefault(activity.Id)?.Assignees ?? [];
        return [.. ids.SelectMany(id => _problem.Resources.Where(person => person.Id == id))];
    }

    private int? PinnedStart(Activity activity) =>
        activity.Pin is { HasStart: true } or { StartDate.Length: > 0 }
            ? PeriodOf(activity.Pin.Start, activity.Pin.StartDate)
            : null;

    private int PeriodOf(int period, string date) =>
        Moments.Parse(date, isEnd: false) is { } moment ? _timeline!.PeriodAt(moment) : period;

    /// <summary>
    /// A start as a period; or as a date where there are several calendars, since their periods shift.
    /// </summary>
    private (int Period, string Date) Spell(int start) =>
        _timeline is null || (_timeline.Own.IsAll && _problem.Calendars.Count == 0)
            ? (start, "")
            : (0, Moments.Text(_timeline.StartOf(start)));

    private PlannedActivity? Planned(string flag, Activity activity) => _earlierPlans > 1
        ? throw new CommandException(
            $"{flag} needs the one plan that was followed, but --from holds {_earlierPlans}. Save one with --output.")
        : _planned.GetValueOrDefault(activity.Id);

    private int Start(string flag, string setting, string? value) => Moment.Parse(value ?? "")?.AsStart(_timeline)
        ?? throw new CommandException($"{flag} takes ID=WHEN, with {Moment.Expected}, not '{setting}'.");

    // An id may itself hold an equals sign; a value never does.
    private (Activity Activity, string? Value) Split(string flag, string setting)
    {
        var (id, value) = _activities.ContainsKey(setting) ? (setting, null) : Amounts.Split(setting, '=');
        return (ActivityNames.Find(_problem, flag, id), value);
    }
}
