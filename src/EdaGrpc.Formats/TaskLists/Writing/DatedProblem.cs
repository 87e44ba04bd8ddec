using EdaGrpc.Engine.Calendars;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Writing;

/// <summary>Gives a problem the times that a list shows: dates, wherever a date reads back as the same thing.</summary>
internal static class DatedProblem
{
    public static Problem Of(Problem problem)
    {
        var hasOwnAxis = problem.Calendars.Count == 0 && !problem.Links.Any(link => link.Elapsed)
            && !problem.Activities.Any(activity => activity.Modes.Any(mode => mode.Elapsed));
        var dated = ProblemDates.InDates(hasOwnAxis ? problem : WithoutRepeatsInPeriods(problem));
        foreach (var (index, activity) in problem.Activities.Index())
        {
            // A date would also say whether a milestone is on Friday evening or on Monday morning.
            if (hasOwnAxis && activity.Modes is [{ Duration: 0 }])
            {
                dated.Activities[index] = activity;
            }
        }

        return dated;
    }

    /// <summary>A list counts a repeat in the project's working time, which this problem's periods are not.</summary>
    private static Problem WithoutRepeatsInPeriods(Problem problem)
    {
        if (!problem.Resources.Any(Repeats))
        {
            return problem;
        }

        var copy = problem.Clone();
        foreach (var (resource, inPeriods) in copy.Resources.Zip(ProblemDates.InPeriods(problem).Resources)
            .Where(pair => Repeats(pair.First)))
        {
            resource.Windows.Clear();
            resource.Windows.AddRange(inPeriods.Windows.SelectMany(Occurrences));
        }

        return copy;

        static bool Repeats(Resource resource) => resource.Windows.Any(window => window.RepeatEvery > 0);
    }

    private static IEnumerable<CapacityWindow> Occurrences(CapacityWindow window) =>
        window.RepeatEvery == 0 ? [window] :
            Enumerable.Range(0, window.Occurrences).Select(repeat => new CapacityWindow
            {
                Start = window.Start + (repeat * window.RepeatEvery),
                End = window.End + (repeat * window.RepeatEvery),
                Capacity = window.Capacity,
            });
}
