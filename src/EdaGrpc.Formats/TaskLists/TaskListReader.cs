using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Makes a problem of a task list's tables.</summary>
internal sealed class TaskListReader
{
    private readonly Import _import;
    private readonly ILookup<TableLayout, Table> _tables;
    private readonly List<Table> _taskTables;
    private readonly Settings _settings;
    private readonly WorkCalendar _calendar;
    private readonly TimeScale _scale;
    private readonly TaskRows _rows;

    public TaskListReader(Import import, ILookup<TableLayout, Table> tables)
    {
        (_import, _tables, _taskTables) = (import, tables, [.. tables[TaskColumns.Layout]]);
        _settings = new Settings(tables[SettingColumns.Layout], import);
        _calendar = _settings.Calendar(FirstStart());
        _scale = new TimeScale(_calendar, _settings.Unit ?? TimeUnits.In(_taskTables[0].HeadingOf(TaskColumns.Duration)) ?? TimeUnit.Day, import);
        _rows = new TaskRows(import);
    }

    public Problem Read()
    {
        _rows.Read(_taskTables);
        var outline = new Outline(_rows.Tasks, _import);
        var links = _rows.Tasks.SelectMany(Links).ToList();
        var durations = _rows.Tasks.Where(task => !task.IsSummary).SelectMany(task => task.Rows).Select(row => row[TaskColumns.Duration]);
        var lags = links.Select(link => link.Text.Lag).OfType<Cell>().Where(lag => !lag.Text.EndsWith('%'));
        _scale.Choose([.. durations.Select(cell => (cell, Duration(cell))), .. lags.Select(cell => (cell, _scale.Length(cell)))]);

        var projects = new ProjectList(_tables[ProjectColumns.Layout], _scale);
        var resources = new ResourceList(_import, _scale, projects);
        resources.Read(_tables[ResourceColumns.Layout], _taskTables);
        var project = "";
        foreach (var task in _rows.Tasks)
        {
            // A project's name is often written once, beside its first task.
            task.Activity.ProjectId = project = task.Value(TaskColumns.Project) is { } cell ? projects.Find(cell) : project;
            ReadModes(task, resources);
            ReadDates(task, resources);
        }

        if (projects.All.Count > 1 && _rows.Tasks.Find(task => !task.IsSummary && task.Activity.ProjectId.Length == 0) is { } stray)
        {
            throw stray.Rows[0][TaskColumns.Project].Error("The task names no project, and there are several.");
        }

        var problem = ReadSettings();
        problem.Projects.AddRange(projects.All);
        problem.Resources.AddRange(resources.Finish());
        outline.AddTo(problem, [.. links.Select(link => new OutlineLink(link.From, link.To, link.Text.Type, Lag(link.From, link.Text.Lag))).Distinct()]);
        _import.Warnings.AddIf(
            _taskTables[0].HeadingOf(TaskColumns.FixedCost)?.Key is "cost" or "coste" or "costo" && problem.Resources.Any(resource => resource.PricePerUnitPeriod > 0),
            "The tasks' Cost column was read as a fixed cost, on top of the resources' rates. Head it Fixed cost if that is right, or remove it.");
        Prices.Settle(problem, _import);
        return problem;
    }

    /// <summary>Working out starts is the solver's job, so a Start column only says when the calendar begins.</summary>
    private DateTime? FirstStart()
    {
        try
        {
            var first = _settings[SettingColumns.StartDate] is not null ? null
                : _taskTables.SelectMany(table => table.Cells(TaskColumns.Start)).Where(DateText.IsDate).Min(cell => (DateTime?)DateText.Read(cell).Moment);
            _import.Warnings.AddIf(first is not null, $"The calendar starts on {first:yyyy-MM-dd}, the first start in the list. To hold a task back, use an Earliest start column.");
            return first;
        }
        catch (ProblemFormatException error)
        {
            _import.Warnings.Add($"{error.Message} Until then, plans have no dates.");
            return null;
        }
        finally
        {
            _taskTables.ForEach(table => table.Release(TaskColumns.Start));
        }
    }

    private IEnumerable<(TaskRow From, TaskRow To, LinkText Text)> Links(TaskRow task)
    {
        foreach (var column in new[] { TaskColumns.Predecessors, TaskColumns.Successors })
        {
            // 0 is a common way to write "none", unless a task has that id.
            if (task.Value(column) is not { } cell || (cell.Text == "0" && _rows.Names.WithId("0") is null))
            {
                continue;
            }

            foreach (var link in LinkText.Read(cell, _rows.Names))
            {
                _import.Reserve(1);
                yield return link.Task == task ? throw cell.Error($"Task {task.Label} is linked to itself.")
                    : column == TaskColumns.Predecessors ? (link.Task, task, link)
                    : (task, link.Task, link);
            }
        }
    }

    private decimal Duration(Cell cell) =>
        cell.IsNothing ? throw cell.Error("The task has no duration. Write 0 for a milestone.")
        : _scale.Length(cell) is >= 0 and var minutes ? minutes
        : throw cell.Error($"{cell.Quoted} is negative.");

    private int Lag(TaskRow predecessor, Cell? lag) =>
        lag is null ? 0
        : !lag.Text.EndsWith('%') ? _scale.Periods(_scale.Length(lag), lag)
        : predecessor is { IsSummary: false, Rows: [var row] } && NumberText.Read(lag).Number is > -1_000_000 and < 1_000_000 and var percent
            ? _scale.Periods(Duration(row[TaskColumns.Duration]) * percent / 100, lag)
        : throw lag.Error($"{lag.Quoted} needs a predecessor with one duration of its own. Write the lag in days.");

    private void ReadModes(TaskRow task, ResourceList resources)
    {
        HashSet<string> ids = [];
        foreach (var (index, row) in task.Rows.Index())
        {
            var (id, duration) = (row[TaskColumns.Mode], row[TaskColumns.Duration]);
            var mode = new Mode { Id = id.Text == $"{index + 1}" ? "" : id.Text, Name = row[TaskColumns.ModeName].Text };
            task.Activity.Modes.Add(ids.Add(id.IsEmpty ? $"{index + 1}" : id.Text) ? mode : throw id.Error($"Task {task.Label} has the mode {id.Quoted} twice."));
            if (task.IsSummary)
            {
                // Its duration and cost are the sums of the rows under it.
                _import.Warnings.AddIf(
                    !row[TaskColumns.Resources].IsNothing || !row[TaskColumns.FixedCost].IsNothing, "The resources and costs of summary rows were not read", task.Label);
                continue;
            }

            mode.Duration = _scale.Periods(Duration(duration), duration);
            mode.FixedCost = MoneyText.Amount(row[TaskColumns.FixedCost]);
            resources.ReadUses(row, mode);
        }
    }

    private void ReadDates(TaskRow task, ResourceList resources)
    {
        var activity = task.Activity;
        activity.EarliestStart = task.Value(TaskColumns.EarliestStart) is { } earliest ? _scale.Start(earliest) : 0;
        activity.MayPause = task.Value(TaskColumns.MayPause)?.YesOrNo() ?? false;
        if (task.Value(TaskColumns.Deadline) is { } deadline)
        {
            activity.Deadline = _scale.Finish(deadline);
        }

        if (task.Value(TaskColumns.PinnedStart) is { } start)
        {
            (activity.Pin ??= new Pin()).Start = _scale.Start(start);
        }

        if (task.Value(TaskColumns.PinnedMode) is { } mode)
        {
            (activity.Pin ??= new Pin()).Mode = mode.Text;
        }

        if (task.Value(TaskColumns.PinnedPeople) is { } people)
        {
            (activity.Pin ??= new Pin()).Assignees.AddRange(resources.People(people));
        }
    }

    private Problem ReadSettings()
    {
        var problem = new Problem
        {
            Name = _settings[SettingColumns.Title]?.Text ?? _import.File.Title,
            Calendar = _calendar.StartDate.Length > 0 ? _calendar : null,
            Currency = _settings[SettingColumns.Currency] is { } code ? new Currency { Code = code.Text } : null,
            OverheadPerPeriod = _settings[SettingColumns.Overhead] is { } overhead ? _scale.PerPeriod(overhead) : 0,
            Now = _settings[SettingColumns.Now] is { } now ? _scale.Start(now) : 0,
        };
        if (_settings[SettingColumns.Decimals] is { } decimals)
        {
            (problem.Currency ??= new Currency()).Decimals = decimals.WholeNumber() is <= Prices.MaxDecimals and var count
                ? count
                : throw decimals.Error($"A currency has 0 to {Prices.MaxDecimals} decimals.");
        }

        return problem;
    }
}
