using System.Globalization;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>Estimates a ledger by counting its rows, from a problem and a plan that have not been validated.</summary>
internal static class LedgerMemory
{
    // An object with two dates, and its share of the answer's bytes.
    private const long RowBytes = 300;

    private const long CurvePoints = 105;

    // Work begins and ends twice in a usual day.
    private const long EdgesPerDay = 4;

    public static long Of(Problem problem, Plan plan)
    {
        var demands = problem.Activities.Sum(MostDemandsOf) + problem.Summaries.Sum(row => (long)row.Demands.Count);
        var uses = demands + plan.Activities.Sum(planned => (long)planned.Assignees.Count);
        var tasks = problem.Activities.Count + problem.Summaries.Count;
        var pieces = tasks + plan.Activities.Sum(planned => (long)planned.Pauses.Count);
        var windows = problem.Resources.SelectMany(resource => resource.Windows)
            .Sum(window => Math.Max(1L, window.Occurrences));

        // A stretch of load or cost ends where work, a window, a day or a shift does.
        var days = problem.Calendar is null ? 0 : DaysOf(problem, plan);
        var edgesPerDay = problem.Calendar?.Unit is PeriodUnit.Hour or PeriodUnit.Minute ? EdgesPerDay : 1;
        var shifts = HasSeveralCalendars(problem) ? edgesPerDay * days : 0;
        var loads = (2 * (uses + windows)) + (problem.Resources.Count * (1 + shifts));
        var costs = ((problem.Baseline is null ? 3 : 5) * pieces) + days + shifts + CurvePoints;
        return RowBytes * (pieces + uses + problem.Resources.Count + loads + costs);
    }

    /// <summary>A plan that was written by hand may have only starts, or only dates.</summary>
    private static long DaysOf(Problem problem, Plan plan)
    {
        var longest = problem.Activities.SelectMany(activity => activity.Modes).Max(mode => (long?)mode.Duration) ?? 0;
        var periods = plan.Activities.Max(planned => (long?)Math.Max(planned.Finish, planned.Start + longest)) ?? 0;
        var byPeriods = Math.Clamp(periods, 0, SolverLimits.MaxHorizon) / FewestPeriodsPerDay(problem.Calendar.Unit);
        var lastDay = plan.Activities.Max(planned => DayOf(planned.FinishDate) ?? DayOf(planned.StartDate));
        return 1 + Math.Max(byPeriods, lastDay - DayOf(problem.Calendar.StartDate) ?? 0);
    }

    private static int? DayOf(string date) =>
        DateTime.TryParse(date, CultureInfo.InvariantCulture, out var moment)
            ? DateOnly.FromDateTime(moment).DayNumber
            : null;

    public static long MostDemandsOf(Activity activity) =>
        (activity.Effort is null ? 0 : 1) + activity.Modes.Select(mode => mode.Demands.Count).DefaultIfEmpty().Max();

    private static bool HasSeveralCalendars(Problem problem) =>
        problem.Calendars.Count > 0
        || problem.Links.Any(link => link.Elapsed)
        || problem.Activities.Any(activity => activity.Modes.Any(mode => mode.Elapsed));

    /// <summary>Of a half day, since the calendar may be too faulty to ask.</summary>
    private static int FewestPeriodsPerDay(PeriodUnit unit) => unit switch
    {
        PeriodUnit.Minute => 4 * 60,
        PeriodUnit.Hour => 4,
        _ => 1,
    };
}
