using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Plans;

/// <summary>Reads back a plan that we wrote as CSV or xlsx and that a planner may have edited.</summary>
internal sealed class PlanTableReader(Import import, Problem problem)
{
    private readonly PeriodCalendar? _calendar = problem.Calendar is null ? null : new(problem.Calendar);
    private readonly Dictionary<string, Activity> _activities = problem.Activities.ToDictionary(activity => activity.Id);

    public Plan Read()
    {
        var table = Sheet.AllOf(import.File).SelectMany(sheet => Table.In(sheet, PlanColumns.Layout)).FirstOrDefault() ?? throw import.File.Error(
            "This is not a plan. Expected a plan or a result as JSON, Microsoft Project XML, or a table with the columns ID and Start.");
        return new Plan { Activities = { table.Rows.Where(IsActivity).Select(ReadActivity) } };
    }

    private bool IsActivity(Row row)
    {
        var isTotal = Words.MeansTotal(row.Source.Cells[0].Text) && Find(row[PlanColumns.Id].Text) is null;
        import.Warnings.AddIf(isTotal, $"{row.Place} was taken for a total, not an activity.");
        return !isTotal;
    }

    private Activity? Find(string id) => _activities.GetValueOrDefault(id) ?? _activities.GetValueOrDefault(Words.Loose(id));

    private PlannedActivity ReadActivity(Row row)
    {
        var (id, duration) = (row[PlanColumns.Id], row[PlanColumns.Duration]);
        if (id.IsEmpty)
        {
            throw id.Error("The row has no ID.");
        }

        var (activity, modeId) = (Find(id.Text), row[PlanColumns.Mode].Text);
        List<string> modeIds = [.. activity?.Modes.Select((_, index) => activity.ModeId(index)) ?? []];
        if (activity is not null && !duration.IsEmpty && activity.Modes.All(mode => $"{mode.Duration}" != Words.Loose(duration.Text)))
        {
            import.Warnings.Add($"{duration.Place}: {duration.Quoted} was not read. Durations come from the problem: change it there.");
        }

        return new PlannedActivity
        {
            Id = activity?.Id ?? id.Text,
            Mode = modeIds.Contains(modeId) ? modeId : modeIds.Find(known => known == Words.Loose(modeId)) ?? modeId,
            Start = Start(row),
            Assignees = { ListText.Names(row[PlanColumns.Assignees]).Select(PersonId) },
        };
    }

    private string PersonId(string name) =>
        problem.Resources.Any(resource => resource.Id == name) ? name
        : problem.Resources.Where(resource => resource.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only.Id
        : name;

    private int Start(Row row)
    {
        var (start, date) = (row[PlanColumns.Start], row[PlanColumns.StartDate]);
        if (date.IsEmpty || (_calendar is null && !start.IsEmpty))
        {
            return DateText.IsDate(start) ? PeriodAt(start) : start.WholeNumber();
        }

        var byDate = PeriodAt(date);
        if (start.IsEmpty || start.WholeNumber() == byDate)
        {
            return byDate;
        }

        // The planner changed one of the two. The other still fits the finish as we wrote it.
        var written = WrittenStart(row);
        var edited = written == byDate ? start : written == start.WholeNumber() ? date
            : throw date.Error($"{date.Quoted} is period {byDate}, but Start says {start.Text}. Make them agree, or clear one of them.");
        import.Warnings.Add($"{edited.Place}: Start and Start date disagree. {edited.Quoted} was taken, as it is the one that was changed.");
        return edited == date ? byDate : start.WholeNumber();
    }

    private long? WrittenStart(Row row)
    {
        var (finish, date, duration, paused) = (row[PlanColumns.Finish], row[PlanColumns.FinishDate], row[PlanColumns.Duration], row[PlanColumns.Paused]);
        return finish.IsEmpty || date.IsEmpty || duration.IsEmpty || _calendar!.PeriodAt(DateText.Read(date).Moment) != finish.WholeNumber()
            ? null
            : (long)finish.WholeNumber() - duration.WholeNumber() - (paused.IsEmpty ? 0 : paused.WholeNumber());
    }

    private int PeriodAt(Cell date)
    {
        var moment = DateText.Read(date).Moment;
        if (_calendar is null)
        {
            throw date.Error("The problem has no calendar, so starts must be periods and not dates.");
        }

        return moment.Date < _calendar.StartOf(0).Date
            ? throw date.Error($"{date.Quoted} is before the first working day, {DateText.Write(_calendar.StartOf(0).Date, omitMidnight: true)}.")
            : date.Row[PlanColumns.Duration].Text == "0" ? _calendar.PeriodAt(moment)
            : _calendar.FinishBy(moment);
    }
}
