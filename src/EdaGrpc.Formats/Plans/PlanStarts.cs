using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Plans;

/// <summary>
/// A plan's table gives each start twice. The date counts, as it outlasts a change of calendar, unless the row shows
/// that the planner changed the period alone.
/// </summary>
internal sealed class PlanStarts(Problem problem, Import import)
{
    private readonly Timeline? _timeline = Timeline.Of(problem);
    private readonly Dictionary<DateTime, int> _beforeStart = [];

    public int Start(Row row, Activity? activity)
    {
        var period = row[PlanColumns.Start];
        var date = DateText.IsDate(period) && !row.Has(PlanColumns.StartDate) ? period : row[PlanColumns.StartDate];
        int? given = period.IsEmpty || DateText.IsDate(period) ? null : Period(period);
        if (date.IsEmpty || (_timeline is null && given is not null))
        {
            return given ?? period.WholeNumber();
        }

        var moment = Moment(date);

        // An actual start that is only a day is shown at that day's first working hour, which may be a later period.
        if (Moments.Parse(activity?.Progress?.ActualStartDate ?? "", isEnd: false) is { } fact
            && fact.Date == moment.Date)
        {
            return _timeline!.FinishBy(fact);
        }

        var firstDay = _timeline!.StartOf(0).Date;
        if (moment.Date < firstDay && activity?.HasBegun() != true
            && !(given == 0 && row[PlanColumns.Duration].Text == "0"))
        {
            return given is not null ? BeforeStart(moment) : throw date.Error(
                $"{date.Quoted} is before the first working day, {DateText.Write(firstDay, omitMidnight: true)}.");
        }

        var byDate = row[PlanColumns.Duration].Text == "0" ? _timeline.PeriodAt(moment) : _timeline.FinishBy(moment);
        if (given is null || Agree(given.Value, moment))
        {
            return given ?? byDate;
        }

        var written = WrittenStart(row);
        if (written == byDate || written == given)
        {
            var edited = written == byDate ? period : date;
            import.Warnings.Add(
                $"{edited.Place}: Start and Start date disagree. {edited.Quoted} was taken, "
                + "as it is the one that was changed.");
            return written == byDate ? given.Value : byDate;
        }

        import.Warnings.Add(
            "The plan's periods do not fit its dates on this problem's calendar, so its dates were taken.");
        return byDate;
    }

    /// <summary>Null if the row has none.</summary>
    public int? Resume(Row row)
    {
        var period = row.Given(PlanColumns.Resume);
        var date = period is not null && DateText.IsDate(period) ? period : row.Given(PlanColumns.ResumeDate);
        if (date is null || (_timeline is null && period is not null && period != date))
        {
            return period is null ? null : Period(period);
        }

        var moment = Moment(date);
        return _timeline!.FinishBy(moment);
    }

    // A plan that starts too early is still written, for the checker to say so.
    private static int Period(Cell cell) =>
        cell.Text is ['-', .. var digits] ? -cell.Part(digits).WholeNumber() : cell.WholeNumber();

    private DateTime Moment(Cell date) => _timeline is not null
        ? DateText.Read(date).Moment
        : throw date.Error("The problem has no calendar, so starts must be periods and not dates.");

    /// <summary>History and milestones have dates that lie within a period, or between two.</summary>
    private bool Agree(int period, DateTime moment) =>
        period == _timeline!.FinishBy(moment) || period == _timeline.PeriodAt(moment);

    private int BeforeStart(DateTime moment)
    {
        if (!_beforeStart.TryGetValue(moment, out var period))
        {
            var plan = new Plan { Activities = { new PlannedActivity { StartDate = Moments.Text(moment) } } };
            _beforeStart[moment] = period = ProblemDates.Rebase(plan, problem).Activities[0].Start;
        }

        return period;
    }

    /// <summary>The start that goes with the row's finish; null if the finish no longer fits its own date.</summary>
    private long? WrittenStart(Row row)
    {
        if (row.Given(PlanColumns.Finish) is not { } finish || row.Given(PlanColumns.FinishDate) is not { } date
            || row.Given(PlanColumns.Duration) is not { } duration || !Agree(Period(finish), Moment(date)))
        {
            return null;
        }

        var paused = row.Given(PlanColumns.Paused)?.WholeNumber() ?? 0;
        var overtime = row.Given(PlanColumns.Overtime)?.WholeNumber() ?? 0;
        return (long)Period(finish) - duration.WholeNumber() + overtime - paused;
    }
}
