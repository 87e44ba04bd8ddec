using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// When each project is due: as it says, or after its critical path, counted in the problem's own working time.
/// </summary>
internal static class DefaultDues
{
    public static int?[] Of(ResolvedProblem resolved)
    {
        var projects = resolved.Projects;
        if (resolved.Problem.HasDueDates() || projects.All(project => project.HasDue))
        {
            return [.. projects.Select(project => project.HasDue ? project.Due : (int?)null)];
        }

        var paths = CriticalPaths(resolved);
        return [.. projects.Select((project, index) =>
            (int?)(project.HasDue ? project.Due : resolved.Own.Add(project.Release, paths[index])))];
    }

    private static int[] CriticalPaths(ResolvedProblem resolved)
    {
        var outline = resolved.Outline;
        int[] projectOf = [.. resolved.ProjectOf, .. new int[resolved.Problem.Summaries.Count]];
        foreach (var row in outline.BottomUp)
        {
            projectOf[outline.Parents[row]] = projectOf[row];
        }

        var workedShare = resolved.Own.IsAll
            ? 1
            : (double)resolved.Own.PeriodsPerWeek / resolved.Timeline!.PeriodsPerWeek;
        var paths = new int[resolved.Projects.Length];
        foreach (var (activity, times) in new LinkWalk(resolved, AfterLag, Place).Settle().Index())
        {
            paths[projectOf[activity]] = Math.Max(paths[projectOf[activity]], times.Finish);
        }

        return paths;

        int Worked(int periods, bool isElapsed) => isElapsed ? (int)(periods * workedShare) : periods;

        int? AfterLag(Link link, int time, int lag) =>
            paths.Length == 1 || projectOf[outline.RowOf(link.Predecessor)] == projectOf[outline.RowOf(link.Successor)]
                ? time + Worked(lag, link.Elapsed)
                : null;

        (int, int) Place(int activity, int leastStart, int leastFinish)
        {
            var duration = resolved.Problem.Activities[activity].Modes.Min(mode => Worked(mode.Duration, mode.Elapsed));
            var finish = Math.Max(leastStart + duration, leastFinish);
            return (finish - duration, finish);
        }
    }
}
