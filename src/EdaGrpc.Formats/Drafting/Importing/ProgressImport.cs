using EdaGrpc.Engine.Calendars;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Importing;

/// <summary>Gives an activity its history, with nothing left to a default.</summary>
internal sealed class ProgressImport(FileImport context, Timeline timeline)
{
    public void Apply(Activity activity, FileTask task, WorkMask mask)
    {
        if (!task.HasBegun)
        {
            return;
        }

        // ProjectLibre and GanttProject write a percentage and no actual dates.
        var mode = activity.Modes[0];
        var finish = task.ActualFinish ?? (task.IsFinished ? task.Finish : null);
        var start = task.ActualStart ?? task.Start ?? Assumed(task, finish, mask, mode.Duration);
        var progress = new Progress { ActualStart = timeline.PeriodAt(start), ActualStartDate = Moments.Text(start) };
        activity.Progress = progress;
        if (!task.IsFinished && mode.Duration > 0)
        {
            AddRemainder(progress, task, mode, mask);
            return;
        }

        var end =
            finish ?? (mode.Duration == 0 ? start : timeline.EndOf(mask.Add(progress.ActualStart, mode.Duration)));
        if (end < start)
        {
            if (mode.Duration > 0 && task is { ActualStart: not null, ActualFinish: not null })
            {
                context.Import.Faults.Add(task.Line, $"Task {task.Label} has an actual finish, {Moments.Text(end)}, "
                    + $"before its actual start, {Moments.Text(start)}.");
            }

            progress.ActualStart = timeline.PeriodAt(end);
            progress.ActualStartDate = Moments.Text(end);
        }

        progress.ActualFinish = timeline.PeriodAt(end);
        progress.ActualFinishDate = Moments.Text(end);
        progress.ActualDuration = mode.Duration;
    }

    private DateTime Assumed(FileTask task, DateTime? finish, WorkMask mask, int duration)
    {
        context.Warnings.AddIf(
            finish is null, "These tasks have progress and no dates, so they began at the project's start", task);
        return finish is not { } end ? context.File.Start ?? timeline.StartOf(0)
            : duration == 0 ? end
            : timeline.StartOf(Math.Max(0, mask.Add(timeline.PeriodAt(end), -duration)));
    }

    private void AddRemainder(Progress progress, FileTask task, Mode mode, WorkMask mask)
    {
        // Some programs fill in the remaining duration with 0, or with all of it, whatever the percentage.
        var byPercent = mode.Duration * (1 - (task.PercentComplete / 100));
        var isGiven = task.RemainingDuration > 0
            && (task.RemainingDuration < mode.Duration || task.PercentComplete == 0);
        var exact = Math.Min(isGiven ? task.RemainingDuration!.Value : byPercent, mode.Duration);
        progress.RemainingDuration = Math.Max(1, (int)Math.Round(exact));
        progress.ActualDuration = mode.Duration - progress.RemainingDuration;
        progress.OverridesLinks = task.OverridesLinks ?? false;

        var unbroken = mask.Next(mask.Add(progress.ActualStart, progress.ActualDuration));
        var resume = task.Resume is { } date
            ? mask.Next(Math.Max(progress.ActualStart, timeline.PeriodAt(date)))
            : unbroken;
        var isUnbroken = Math.Abs(mask.CountBefore(resume) - mask.CountBefore(unbroken)) <= 1;
        progress.Resume = isUnbroken ? unbroken : resume;
        if (task is { HasSureDates: true, Resume: not null, Finish: { } finish }
            && mask.CountBefore(timeline.PeriodAt(finish)) - mask.CountBefore(progress.Resume) is > 0 and var left
            && left != progress.RemainingDuration)
        {
            // A remainder that is split again, or that people work at different times.
            mode.Duration += isUnbroken && Math.Abs(left - progress.RemainingDuration) == 1
                ? 0
                : left - progress.RemainingDuration;
            progress.RemainingDuration = left;
            progress.ActualDuration = mode.Duration - left;
        }

        if (isUnbroken && context.Problem.Now == 0 && task.PercentComplete > 0
            && Math.Abs(progress.RemainingDuration - byPercent) <= 1
            && mode.Duration == Math.Round(task.Duration ?? mode.Duration))
        {
            progress.PercentComplete = (double)task.PercentComplete;
            context.Estimated.Add(progress);
        }
    }
}
