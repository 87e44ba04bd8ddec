using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Importing;

/// <summary>Settles an activity's duration in whole minutes, and the working time in which it is counted.</summary>
internal sealed class DurationImport(FileImport context, Timeline timeline)
{
    // Past any exception that a file can have.
    private static readonly DateTime FarFuture = new(2200, 1, 1);

    // What rounding has taken from the durations so far.
    private decimal _carry;

    /// <summary>
    /// Project lets each person work a task in their own time. Here they work it in the time that they share, and if
    /// that cannot give the file's finish, in the time that any of them works. Such a task gets a calendar for that.
    /// </summary>
    public void AddJointCalendars(CalendarImport calendars)
    {
        HashSet<string> joined = [];
        foreach (var (activity, task) in context.Problem.Activities.Zip(context.Tasks))
        {
            var crews = Crews(task);
            var isShared = crews.Count > 1 || (crews.Count == 1 && task.Calendar is not null);
            if (!isShared || task.Duration <= 0 || task.IsElapsed || activity.IgnoreResourceCalendars
                || Suffices(SharedTime(activity, task), task))
            {
                continue;
            }

            activity.CalendarId = task.Calendar is null ? calendars.Joint(crews) : context.CalendarId(task.Calendar);
            activity.IgnoreResourceCalendars = true;
            joined.UnionWith(task.Calendar is null ? [activity.Id] : []);
            context.Warnings.Add(
                "These tasks' calendars have too little time in common, so some of their people are booked outside "
                + "their own",
                task.Label);
        }

        foreach (var link in context.Problem.Links
            .Where(link => link is { Lag: not 0, Elapsed: false, HasCalendarId: false }))
        {
            if (joined.Contains(link.Successor))
            {
                link.CalendarId = "";
            }
        }
    }

    public WorkMask Apply(Activity activity, FileTask task)
    {
        var mode = activity.Modes[0];
        var mask = mode.Elapsed ? WorkMask.All : SharedTime(activity, task);
        mode.Duration = Whole(task, mask);

        // Here a task is worked in one go, so it gets the length that keeps its dates. Load and cost follow the work.
        if (mode is { Duration: > 0, Elapsed: false } && task is { HasSureDates: true, IsFinished: false, Resume: null }
            && Span(task, mask) is > 0 and var span && span != mode.Duration)
        {
            mode.Duration = span;
            context.Warnings.Add(
                "These tasks are split, or their people work at different times, so they last the working time "
                + "between their dates",
                task.Label);
        }

        return mask;
    }

    private List<FileCalendar> Crews(FileTask task) =>
    [
        .. task.Assignments.Where(each => each.Resource.Type == ResourceType.Work && ResourceImport.TakesTime(each))
            .Select(each => each.Resource.Calendar ?? context.File.Calendar).DistinctBy(context.CalendarId),
    ];

    private WorkMask SharedTime(Activity activity, FileTask task) =>
        (activity.IgnoreResourceCalendars ? [] : Crews(task)).Select(context.CalendarId)
            .Concat(activity.CalendarId.Length > 0 ? [activity.CalendarId] : [])
            .DefaultIfEmpty("").Select(timeline.MaskOf).Aggregate((common, mask) => common.Intersect(mask));

    private bool Suffices(WorkMask shared, FileTask task)
    {
        if (task is not { HasSureDates: true, IsFinished: false, Start: not null, Finish: { } finish }
            || Span(task, shared) == task.Duration)
        {
            return shared.IsAll || shared.Next(timeline.PeriodAt(FarFuture)) != WorkMask.Never;
        }

        var end = timeline.PeriodAt(finish);
        var lastWorked = Crews(task).Max(crew => timeline.MaskOf(context.CalendarId(crew)).Add(end, -1));
        return (shared.Contains(lastWorked) || task.Calendar is not null)
            && shared.Next(timeline.PeriodAt(FarFuture)) != WorkMask.Never;
    }

    private int? Span(FileTask task, WorkMask mask) => Span(task.Start, task.Finish, mask);

    private int? Span(DateTime? from, DateTime? to, WorkMask mask) => (from, to) is ({ } start, { } finish)
        ? mask.CountBefore(timeline.PeriodAt(finish)) - mask.CountBefore(timeline.PeriodAt(start))
        : null;

    private int Whole(FileTask task, WorkMask mask)
    {
        var span = Span(task, mask);
        var byProgress = Span(task.ActualStart, task.Stop, mask) + task.RemainingDuration;
        context.Warnings.AddIf(
            (task.Duration ?? byProgress ?? span) is null, "Tasks without a duration became milestones", task);
        var exact = task.Duration ?? byProgress ?? span ?? 0;
        if (exact > SolverLimits.MaxHorizon)
        {
            context.Import.Faults.Add(
                task.Line, $"Task {task.Label} has a duration of {exact:N0} minutes, which is too long.");
            return 0;
        }

        context.Warnings.AddIf(exact < 0, "Tasks with a negative duration became milestones", task);
        if (exact <= 0 || decimal.IsInteger(exact))
        {
            return (int)Math.Max(0, exact);
        }

        // The dates are rounded too, so their difference keeps seconds from adding up along a chain.
        var whole = span is { } minutes && Math.Abs(minutes - exact) < 1 ? minutes : (int)Math.Round(exact + _carry);
        _carry = Math.Clamp(_carry + exact - whole, -0.5m, 0.5m);
        context.Warnings.Add("Durations were rounded to whole minutes", task.Label);
        return Math.Max(0, whole);
    }
}
