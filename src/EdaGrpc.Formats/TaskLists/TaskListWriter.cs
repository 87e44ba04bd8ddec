using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Lays a whole problem out as the tables that <see cref="TaskListReader"/> reads. Times are written in periods.</summary>
internal sealed class TaskListWriter(Problem problem, WarningList warnings)
{
    public IEnumerable<OutputTable> Tables()
    {
        WarnOfLosses();
        return new[] { Tasks(), Resources(), Projects(), Settings() }.Where(table => table.Rows.Length > 0);
    }

    private static double? Unless0(double value) => value == 0 ? null : value;

    private static string Hours(string day, IEnumerable<Shift> shifts) => string.Join(' ', shifts.Select(shift => $"{shift.Start}-{shift.End}").Prepend(day));

    private void WarnOfLosses()
    {
        var ids = problem.Activities.Select(activity => activity.Id).Concat(problem.Resources.Select(resource => resource.Id)).Concat(problem.Projects.Select(project => project.Id));
        foreach (var id in ids.Where(id => id != id.Trim() || id.Contains('\r') || Cell.MeansNothing(id)))
        {
            warnings.Add("A table drops the spaces around a cell and takes a dash or 'none' for an empty one, so these ids may not read back", Excerpt.Of(id));
        }

        var skills = problem.Resources.SelectMany(resource => resource.Skills).Select(skill => skill.Name).Distinct();
        foreach (var spellings in skills.GroupBy(skill => skill, StringComparer.OrdinalIgnoreCase).Where(spellings => spellings.Count() > 1))
        {
            warnings.Add("Skills that differ only in case read back as one", Excerpt.Of(spellings.Key));
        }
    }

    private OutputTable Tasks()
    {
        var links = problem.Links.ToLookup(link => link.Successor);
        var names = problem.Activities.SelectMany(activity => new[] { activity.Id, activity.Name }).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // What belongs to the task and not to a mode stands in its first row, where Task is not null.
        return OutputTable.Of(
            "Tasks",
            problem.Activities.SelectMany(activity => activity.Modes.Select((mode, index) =>
                (Activity: activity, Task: index == 0 ? activity : null, Mode: mode, ModeId: activity.Modes.Count > 1 ? activity.ModeId(index) : mode.Id))),
            always: 2,
            (TaskColumns.Id.Title, row => row.Activity.Id),
            (TaskColumns.Task.Title, row => row.Activity.Name),
            (TaskColumns.Project.Title, row => row.Activity.ProjectId),
            (TaskColumns.Mode.Title, row => row.ModeId),
            (TaskColumns.ModeName.Title, row => row.Mode.Name),
            (TaskColumns.Duration.Title, row => row.Mode.Duration),
            (TaskColumns.Predecessors.Title, row => row.Task is null ? null : ListText.Join(links[row.Task.Id].Select(link => LinkText.Write(link, names.Contains)))),
            (TaskColumns.Resources.Title, row => UseText.Write(row.Mode.Demands)),
            (TaskColumns.Skills.Title, row => ListText.Join(row.Mode.SkillNeeds.Select(need => UseText.Write(need.Skill, need.Level, need.HasCount ? need.Count : null)))),
            (TaskColumns.FixedCost.Title, row => Unless0(row.Mode.FixedCost)),
            (TaskColumns.EarliestStart.Title, row => Unless0(row.Task?.EarliestStart ?? 0)),
            (TaskColumns.Deadline.Title, row => row.Task is { HasDeadline: true } ? row.Task.Deadline : null),
            (TaskColumns.MayPause.Title, row => row.Task is { MayPause: true } ? "yes" : null),
            (TaskColumns.PinnedStart.Title, row => row.Task?.Pin is { HasStart: true } pin ? pin.Start : null),
            (TaskColumns.PinnedMode.Title, row => row.Task?.Pin?.Mode),
            (TaskColumns.PinnedPeople.Title, row => ListText.Join(row.Task?.Pin?.Assignees.Select(id => ListText.Quote(id)) ?? [])));
    }

    private OutputTable Resources() => OutputTable.Of(
        "Resources",
        problem.Resources,
        always: 1,
        (ResourceColumns.Id.Title, resource => resource.Id),
        (ResourceColumns.Name.Title, resource => resource.Name),
        (ResourceColumns.Kind.Title, resource => resource.IsRenewable() ? null : "material"),
        (ResourceColumns.Capacity.Title, resource => resource.HasCapacity ? resource.Capacity : null),
        (ResourceColumns.Rate.Title, resource => Unless0(resource.PricePerUnitPeriod)),
        (ResourceColumns.PerUse.Title, resource => Unless0(resource.PricePerUnit)),
        (ResourceColumns.Skills.Title, resource => ListText.Join(resource.Skills.Select(skill => UseText.Write(skill.Name, skill.Level)))),
        (ResourceColumns.Project.Title, resource => resource.ProjectId),
        (ResourceColumns.Away.Title, resource => ListText.Join(resource.Windows.Select(RangeText.Write))));

    private OutputTable Projects() => OutputTable.Of(
        "Projects",
        problem.Projects,
        always: 1,
        (ProjectColumns.Id.Title, project => project.Id),
        (ProjectColumns.Name.Title, project => project.Name),
        (ProjectColumns.Release.Title, project => project.Release),
        (ProjectColumns.Due.Title, project => project.HasDue ? project.Due : null),
        (ProjectColumns.Deadline.Title, project => project.HasDeadline ? project.Deadline : null),
        (ProjectColumns.Weight.Title, project => project.HasWeight ? project.Weight : null));

    private OutputTable Settings()
    {
        var calendar = problem.Calendar ?? new WorkCalendar();
        (Column Setting, object? Value)[] settings =
        [
            (SettingColumns.Title, problem.Name),
            (SettingColumns.StartDate, calendar.StartDate),
            (SettingColumns.Unit, calendar.Unit is PeriodUnit.Hour or PeriodUnit.Minute ? calendar.Unit.ToString().ToLowerInvariant() : null),
            (SettingColumns.WorkingDays, ListText.Join(calendar.Week.Select(day => Hours(day.Day.ToString()[..3], day.Shifts)))),
            (SettingColumns.Holidays, ListText.Join(calendar.Holidays)),
            (SettingColumns.SpecialDays, ListText.Join(calendar.SpecialDays.Select(day => Hours(day.Date, day.Shifts)))),
            (SettingColumns.Currency, problem.Currency?.Code),
            (SettingColumns.Decimals, problem.Currency is { HasDecimals: true } ? problem.Currency.Decimals : null),
            (SettingColumns.Overhead, Unless0(problem.OverheadPerPeriod)),
            (SettingColumns.Now, Unless0(problem.Now)),
        ];
        return new("Settings", [SettingColumns.Setting.Title, SettingColumns.Value.Title],
            [.. settings.Where(row => row.Value is not (null or "")).Select(row => new[] { row.Setting.Title, row.Value })]);
    }
}
