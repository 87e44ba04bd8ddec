using System.Globalization;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Cli.Planning;

/// <summary>Writes into a valid problem what has happened since an earlier plan.</summary>
internal sealed class Replanning
{
    private readonly Problem _problem;
    private readonly int _earlierPlans;
    private readonly Dictionary<string, Activity> _activities;
    private readonly Dictionary<string, PlannedActivity> _planned = [];
    private readonly HashSet<string> _postponed = [];

    public Replanning(Problem problem, IReadOnlyList<Plan> earlier)
    {
        (_problem, _earlierPlans) = (problem, earlier.Count);
        _activities = problem.Activities.ToDictionary(activity => activity.Id);
        foreach (var planned in earlier.Take(1).SelectMany(plan => plan.Activities).Where(planned => _activities.ContainsKey(planned.Id)))
        {
            _planned[planned.Id] = planned;
        }

        if (earlier.Count > 0 && _planned.Count == 0)
        {
            throw new CommandException("--from: The plan has none of this problem's activities.");
        }
    }

    /// <summary>Takes <c>ID=N</c>.</summary>
    public void SetDuration(string setting)
    {
        var (activity, value) = Split("--duration", setting);
        if (!int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var duration))
        {
            throw new CommandException($"--duration takes ID=N, with N in whole periods, not '{setting}'.");
        }

        var modeId = activity.Modes.Count == 1 ? activity.ModeId(0)
            : activity.Pin is { Mode.Length: > 0 } pin ? pin.Mode
            : Planned("--duration", activity)?.Mode;
        var mode = activity.Modes.Where((_, index) => activity.ModeId(index) == modeId).FirstOrDefault()
            ?? throw new CommandException($"--duration: Activity {activity.Label()} has several modes, and no plan given with --from says which is meant.");
        mode.Duration = duration;
    }

    /// <summary>Takes <c>ID=WHEN</c>.</summary>
    public void Postpone(string setting)
    {
        var (activity, value) = Split("--not-before", setting);
        activity.EarliestStart = Math.Max(activity.EarliestStart, Start("--not-before", setting, value));
        activity.Pin?.ClearStart();
        _postponed.Add(activity.Id);
    }

    /// <summary>Takes <c>ID</c>, which keeps the earlier start, mode and people, or <c>ID=WHEN</c>, which fixes the start.</summary>
    public void Pin(string setting)
    {
        var (activity, value) = Split("--pin", setting);
        if (value is null)
        {
            Keep(activity, Planned("--pin", activity)
                ?? throw new CommandException($"--pin: No plan given with --from has activity {activity.Label()}. Give one, or a start: --pin {activity.Id}=WHEN."));
        }
        else
        {
            (activity.Pin ??= new Pin()).Start = Start("--pin", setting, value);
        }
    }

    /// <summary>Sets the current period, and pins what the earlier plan has started by then.</summary>
    public void AdvanceTo(Moment now)
    {
        _problem.Now = now.AsStart(_problem);
        foreach (var activity in _problem.Activities.Where(activity => !_postponed.Contains(activity.Id)))
        {
            // A milestone at `now` marks work that has just ended; left free, it may stay there or move later.
            if (Planned("--now", activity) is { } planned && (activity.Pin is { HasStart: true } pin ? pin.Start : planned.Start) < _problem.Now)
            {
                Keep(activity, planned);
            }
        }
    }

    // What the problem's own pin says is newer than the plan, and stays.
    private static void Keep(Activity activity, PlannedActivity planned)
    {
        var pin = activity.Pin ??= new Pin();
        pin.Start = pin.HasStart ? pin.Start : planned.Start;
        pin.Mode = pin.Mode.Length > 0 ? pin.Mode : planned.Mode;
        if (pin.Assignees.Count == 0 && (pin.Mode == planned.Mode || activity.Modes.Count == 1))
        {
            pin.Assignees.Add(planned.Assignees);
        }
    }

    private PlannedActivity? Planned(string flag, Activity activity) => _earlierPlans > 1
        ? throw new CommandException($"{flag} needs the one plan that was followed, but --from holds {_earlierPlans}. Save one with --output.")
        : _planned.GetValueOrDefault(activity.Id);

    private int Start(string flag, string setting, string? value) =>
        Moment.Parse(value ?? "")?.AsStart(_problem) ?? throw new CommandException($"{flag} takes ID=WHEN, with {Moment.Expected}, not '{setting}'.");

    // An id may itself hold an equals sign; a value never does.
    private (Activity Activity, string? Value) Split(string flag, string setting)
    {
        var sign = _activities.ContainsKey(setting) ? -1 : setting.LastIndexOf('=');
        var id = sign < 0 ? setting : setting[..sign];
        return _activities.TryGetValue(id, out var activity)
            ? (activity, sign < 0 ? null : setting[(sign + 1)..])
            : throw new CommandException($"{flag}: There is no activity with the id '{id}'.");
    }
}
