using EdaGrpc.Engine.Calendars;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Importing;

/// <summary>
/// Leaves an imported problem with dates in place of its periods. <see cref="ProblemDates.InDates"/> would copy it,
/// which is a seventh of the time that a large file takes.
/// </summary>
internal sealed class DateSpelling(Problem problem, Timeline timeline)
{
    private readonly bool _isInDays = problem.Calendar.Unit == PeriodUnit.Unspecified;

    public void Apply()
    {
        problem.Now = 0;
        foreach (var activity in problem.Activities)
        {
            Apply(activity);
        }

        foreach (var summary in problem.Summaries)
        {
            summary.EarliestStartDate = Floor(summary.EarliestStart);
            summary.EarliestStart = 0;
            summary.ClearDue();
            summary.ClearDeadline();
        }

        foreach (var project in problem.Projects)
        {
            project.ReleaseDate = Floor(project.Release);
            project.Release = 0;
            project.ClearDue();
            project.ClearDeadline();
        }

        foreach (var window in problem.Resources.SelectMany(resource => resource.Windows))
        {
            window.StartDate = Floor(window.Start);
            window.EndDate = !window.HasEnd ? ""
                : _isInDays ? Start(window.End - 1)
                : Moments.Text(timeline.EndOf(window.End));
            window.Start = 0;
            window.ClearEnd();
        }
    }

    private void Apply(Activity activity)
    {
        activity.EarliestStartDate = Given(activity.EarliestStartDate) ?? Floor(activity.EarliestStart);
        activity.EarliestStart = 0;
        activity.ClearDue();
        activity.ClearDeadline();
        if (activity.Pin is { } pin)
        {
            pin.StartDate = Given(pin.StartDate) ?? Start(pin.Start);
            pin.ClearStart();
        }

        if (activity.Progress is { } progress)
        {
            progress.ResumeDate = Floor(progress.Resume);
            progress.Resume = 0;
            progress.ClearActualStart();
            progress.ClearActualFinish();
        }

        static string? Given(string date) => date.Length > 0 ? date : null;
    }

    private string Floor(int period) => period == 0 ? "" : Start(period);

    private string Start(int period) =>
        _isInDays ? WorkingTime.Day(timeline.StartOf(period)) : Moments.Text(timeline.StartOf(period));
}
