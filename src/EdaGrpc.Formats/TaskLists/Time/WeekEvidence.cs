using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.Formats.TaskLists.Columns;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Time;

/// <summary>
/// Tells from a list's dates whether its weekends are worked, and whether its bare durations are weeks.
/// </summary>
internal sealed class WeekEvidence(
    List<TaskRow> tasks, Table table, WorkCalendar calendar, DateTime earliest, Import import)
{
    private const int UsualWeek = 5;

    // One row can agree with another week by chance.
    private const int LeastLead = 2;

    // Two in seven of dates that pay no heed to weekends fall on one. Half as many are no longer slips.
    private const double WeekendShare = 1.0 / 7;

    private readonly List<TaskRow> _dated = tasks.FindAll(task => task.Start?.Moment <= task.Finish?.Moment);

    /// <param name="isWeekSet">Whether a setting gives the working days, which then stand.</param>
    public void Settle(bool isWeekSet)
    {
        var stated = _dated.Select(task => (Task: task, Days: PlannedDates.StatedDays(task.First)))
            .Where(row => row.Days > 0)
            .ToDictionary(row => row.Task, row => Math.Ceiling(row.Days!.Value));
        if (stated.Count > 0)
        {
            ByDurations(stated, isWeekSet);
        }
        else if (!isWeekSet && !table.Has(TaskColumns.Duration))
        {
            ByWeekends();
        }
    }

    private static bool IsWeekend(TypedMoment date) => date.Moment.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    private static bool LastsWeeks(TaskRow task, decimal count) =>
        Math.Abs((task.Finish!.Value.Moment - task.Start!.Value.Moment).Days + 1 - (7 * count)) <= 2;

    private void ByDurations(Dictionary<TaskRow, decimal> stated, bool isWeekSet)
    {
        var usual = Misfits(stated, UsualWeek);
        int[] weeks = isWeekSet || usual.Count < LeastLead ? [UsualWeek] : [UsualWeek, 7, 6];
        var misfits = weeks.ToDictionary(week => week, week => week == UsualWeek ? usual : Misfits(stated, week));
        var best = weeks.MinBy(week => misfits[week].Count);

        // A six-day week lies between the others, and so fits a careless list by chance.
        var mostMisfits = stated.Count / (best == 6 ? 4.0 : 2.0);
        var isClear = misfits[best].Count < mostMisfits && misfits[UsualWeek].Count - misfits[best].Count >= LeastLead;
        var heading = table.HeadingOf(TaskColumns.Duration);
        var areBare = TimeUnits.In(heading) is null
            && stated.Keys.All(task => !task.First[TaskColumns.Duration].Text.Any(char.IsLetter));
        if (heading is not null && areBare && stated.Count >= LeastLead
            && stated.All(row => LastsWeeks(row.Key, row.Value)))
        {
            table.Assign(TaskColumns.Duration, heading.WithUnit("weeks"), table.Columns[TaskColumns.Duration].Rank);
            import.Warnings.Add($"{table.Sheet.Place}: The dates show that the durations are weeks.");
            return;
        }

        if (isClear)
        {
            Use(best, "The durations count the days between the dates, weekends included");
        }

        foreach (var task in misfits[isClear ? best : UsualWeek])
        {
            import.Warnings.Add(
                $"{table.Sheet.Place}: In these rows the dates and the duration disagree, and the duration was taken",
                $"{task.First.Number}");
        }
    }

    /// <summary>
    /// The tasks whose duration is not that of their dates, whether or not lists like this count the last day.
    /// </summary>
    private List<TaskRow> Misfits(Dictionary<TaskRow, decimal> stated, int week)
    {
        var candidate = calendar.Clone();
        if (week != UsualWeek)
        {
            candidate.Week.AddRange(WorkingDays.FirstDaysOfWeek(week));
        }

        var counter = new WorkingDays(candidate, earliest);
        var withLast = Under(countsLastDay: true);
        return withLast.Count > 0 && Under(countsLastDay: false) is var without && without.Count < withLast.Count
            ? without
            : withLast;

        List<TaskRow> Under(bool countsLastDay) =>
            [.. stated.Where(row =>
                counter.Days(row.Key.Start!.Value, row.Key.Finish!.Value, countsLastDay) != row.Value)
                    .Select(row => row.Key)];
    }

    private void ByWeekends()
    {
        var counter = new WorkingDays(calendar, earliest);
        var onWeekends = _dated.SelectMany(task => new[] { task.Start!.Value, task.Finish!.Value }).Where(IsWeekend)
            .ToList();
        var hasWeekendTask = _dated.Exists(task =>
            IsWeekend(task.Start!.Value)
                && counter.Days(task.Start.Value, task.Finish!.Value, countsLastDay: true) == 0);
        if (hasWeekendTask || (onWeekends.Count >= LeastLead && onWeekends.Count >= WeekendShare * 2 * _dated.Count))
        {
            Use(onWeekends.Exists(date => date.Moment.DayOfWeek == DayOfWeek.Sunday)
                ? 7
                : 6, "Tasks start or finish at weekends");
        }
    }

    private void Use(int week, string reason)
    {
        calendar.Week.AddRange(WorkingDays.FirstDaysOfWeek(week));
        var days = week == 7 ? "every day" : "Monday to Saturday";
        table.Note(table.Has(TaskColumns.Duration) ? TaskColumns.Duration : TaskColumns.Finish, $"working {days}");
        import.Warnings.Add(
            $"{table.Sheet.Place}: {reason}, so the calendar works {days}. The setting Working days changes that.");
    }
}
