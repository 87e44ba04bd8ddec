using EdaGrpc.Formats.Drafting;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Restates a problem that was read in minutes in days or hours, if that changes no date.</summary>
internal static class Coarsening
{
    public static void Apply(Problem problem, IReadOnlyList<ResourceDraft> resources)
    {
        var calendar = problem.Calendar;
        List<int> times = [];
        Visit(problem, resources, time =>
        {
            times.Add(time);
            return time;
        });
        var (unit, length) = WorkingTime.DayLengths(calendar).ToList() is [var day] && times.TrueForAll(time => time % day == 0) ? (PeriodUnit.Unspecified, day)
            : WorkingTime.HasWholeHours(calendar) && times.TrueForAll(time => time % 60 == 0) ? (PeriodUnit.Hour, 60)
            : (PeriodUnit.Minute, 1);
        calendar.Unit = unit;
        Visit(problem, resources, time => time / length);

        // Every finish is a whole period, so these can be rounded down without loss.
        foreach (var activity in problem.Activities.Where(activity => activity.HasDeadline))
        {
            activity.Deadline /= length;
        }

        foreach (var project in problem.Projects.Where(project => project.HasDue))
        {
            project.Due /= length;
        }

        foreach (var draft in resources)
        {
            draft.Resource.PricePerUnitPeriod *= length;
        }
    }

    private static void Visit(Problem problem, IReadOnlyList<ResourceDraft> resources, Func<int, int> change)
    {
        foreach (var activity in problem.Activities)
        {
            activity.EarliestStart = change(activity.EarliestStart);
            activity.Modes[0].Duration = change(activity.Modes[0].Duration);
            activity.Pin?.Start = change(activity.Pin.Start);
        }

        foreach (var link in problem.Links)
        {
            link.Lag = change(link.Lag);
        }

        foreach (var project in problem.Projects)
        {
            project.Release = change(project.Release);
        }

        foreach (var (window, _) in resources.SelectMany(draft => draft.Windows))
        {
            window.Start = change(window.Start);
            if (window.HasEnd)
            {
                window.End = change(window.End);
            }
        }
    }
}
