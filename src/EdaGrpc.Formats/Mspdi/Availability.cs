using EdaGrpc.Formats.Drafting;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Turns a resource's availability periods and its own calendar into capacity windows, in minutes.</summary>
internal static class Availability
{
    private const int Never = int.MaxValue;

    // Project writes its first and last dates, which depend on its version, for "NA".
    private static readonly DateTime EndOfTime = new(2049, 12, 31);

    public static void Read(XmlRecord record, FileResource resource, ProjectFile file)
    {
        ReadPeriods(record, resource.Draft, file);
        if (file.OwnCalendar(record) is { } calendar)
        {
            ReadCalendar(calendar, resource, file);
        }

        resource.IsEverAway = resource.Draft.Windows.Exists(window => window.Capacity == 0);
    }

    private static void ReadPeriods(XmlRecord record, ResourceDraft draft, ProjectFile file)
    {
        var periods = record.All("AvailabilityPeriods", "AvailabilityPeriod").DefaultIfEmpty(record).Select(period => (
            Start: file.Minute(period, "AvailableFrom") ?? 0,
            End: period.Date("AvailableTo") is { } to && to.Date != EndOfTime && to.Year < 2149 ? file.Minute(to is { Hour: 23, Minute: 59 } ? to.Date.AddDays(1) : to) : Never,
            Units: Math.Max(0, period.Number("AvailableUnits") ?? draft.Capacity!.Value))).OrderBy(period => period.Start).ToList();
        var covered = 0;
        foreach (var (start, end, units) in periods)
        {
            Add(draft, covered, start, 0, file);
            Add(draft, start, units == draft.Capacity ? start : end, units, file);
            covered = Math.Max(covered, end);
        }

        Add(draft, covered, Never, 0, file);
    }

    private static void ReadCalendar(FileCalendar calendar, FileResource resource, ProjectFile file)
    {
        var (draft, warnings) = (resource.Draft, file.Import.Warnings);
        resource.WorksOtherHours = calendar.WeeklyMinutesOutside(file.Calendar) > 0;
        if (resource.WorksOtherHours)
        {
            warnings.Add("These resources have calendars with hours outside the project's. They work the project's hours here, but for their days off", draft.Label);
        }

        var hasOwnWeek = !calendar.HasWeekOf(file.Calendar);
        warnings.AddIf(hasOwnWeek, $"The weekly time off of these resources was laid out until {WorkingTime.Day(file.Horizon)}", draft.Label);
        var dates = (hasOwnWeek ? Recurrence.Days(file.Origin, file.Horizon) : []).Union(calendar.Exceptions.Keys).Union(file.Calendar.Exceptions.Keys);
        foreach (var date in dates.Where(date => date >= file.Origin).Order())
        {
            file.Import.Reserve(1);
            var (own, usual) = (calendar.On(date), file.Calendar.On(date));
            if (resource.WorksOtherHours && own.Length > 0)
            {
                continue;
            }

            if (FileCalendar.Minus(own, usual).Any())
            {
                warnings.Add("Extra working time of these resources, outside the project's calendar, is not used", draft.Label);
            }

            foreach (var (start, end) in FileCalendar.Minus(usual, own))
            {
                Add(draft, file.Minute(date.AddMinutes(start)), file.Minute(date.AddMinutes(end)), 0, file);
            }
        }
    }

    private static void Add(ResourceDraft draft, int start, int end, decimal capacity, ProjectFile file)
    {
        if (end <= start)
        {
            return;
        }

        if (draft.Windows is not [.., ({ HasEnd: true } window, var last)] || window.End != start || last != capacity)
        {
            file.Import.Reserve(1);
            draft.Windows.Add((window = new CapacityWindow { Start = start }, capacity));
        }

        window.End = end;
        if (end == Never)
        {
            window.ClearEnd();
        }
    }
}
