using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Works out which rows of a list are tasks, further modes, summaries, headings or totals, and gives each task its id.</summary>
internal sealed class TaskRows(Import import)
{
    public List<TaskRow> Tasks { get; } = [];

    public Names<TaskRow> Names { get; } = new("task");

    public void Read(IReadOnlyList<Table> tables)
    {
        var groups = Group(tables.SelectMany(table => table.Rows).Where(IsTask));
        var names = groups.Select(rows => NameOf(rows[0]).Text).ToList();
        var hasIds = groups.Exists(rows => !IdOf(rows[0]).IsEmpty);

        // Without ids, names serve if they can. Numbers then count the tasks, as in a scheduling program.
        var byNumber = !hasIds && (names.Distinct().Count() < names.Count || (tables.Any(RefersByNumber) && !names.Exists(name => char.IsAsciiDigit(name[0]))));
        import.Warnings.AddIf(byNumber, $"{tables[0].Sheet.Place}: There is no ID column, so the tasks were numbered 1, 2, 3 and so on from the top.");
        Stack<string> openCodes = [];
        foreach (var (index, rows) in groups.Index())
        {
            var (id, name) = (IdOf(rows[0]), names[index]);
            var activity = new Activity { Id = byNumber ? $"{index + 1}" : hasIds ? id.Text : name, Name = name };
            var level = rows[0][TaskColumns.Level] is { IsEmpty: false } given ? given.WholeNumber() : LevelByCode(rows[0], groups.ElementAtOrDefault(index + 1)?[0], openCodes);
            var task = new TaskRow(activity, level, rows);
            if (activity.Id.Length == 0)
            {
                throw id.Error($"{Excerpt.Of(name)} has no ID, but other tasks have.");
            }

            Names.TryAdd(activity.Id, name, task);
            Tasks.Add(task);
        }

        static bool RefersByNumber(Table table) => table.Cells(TaskColumns.Predecessors).Concat(table.Cells(TaskColumns.Successors))
            .Any(cell => char.IsAsciiDigit(cell.Text[0]));
    }

    // In a textbook's table, "Activity" holds A, B, C and "Description" the names.
    private static Cell IdOf(Row row) => row[
        row.Table.Has(TaskColumns.Id) ? TaskColumns.Id
        : row.Table.Has(TaskColumns.Wbs) ? TaskColumns.Wbs
        : row.Table.Has(TaskColumns.Name) ? TaskColumns.Task
        : TaskColumns.Id];

    private static Cell NameOf(Row row) => row[TaskColumns.Task] is { IsEmpty: false } task && task != IdOf(row) ? task : row[TaskColumns.Name];

    private static bool IsBlank(Row row, params Column[] columns) => columns.All(column => row[column].IsNothing);

    private bool IsTask(Row row)
    {
        var (id, name) = (IdOf(row), NameOf(row));
        var isLoose = IsBlank(row, TaskColumns.Predecessors, TaskColumns.Successors, TaskColumns.Resources, TaskColumns.Skills, TaskColumns.Mode, TaskColumns.Level);
        var isTotal = Words.MeansTotal(row.Source.Cells[0].Text) && (id.IsEmpty || name.IsEmpty);
        var isBareSum = id.IsEmpty && name.IsEmpty && row.Table.IsLast(row);
        var isHeading = IsBlank(row, TaskColumns.Duration, TaskColumns.FixedCost) && (id.IsEmpty || name.IsEmpty);
        if (isLoose && (isTotal || isBareSum || isHeading))
        {
            import.Warnings.Add($"{row.Table.Sheet.Place}: These rows were taken for headings, notes or totals, not tasks", $"{row.Source.Number} ({Excerpt.Of(row.Source.Cells[0].Text)})");
            return false;
        }

        return true;
    }

    private List<List<Row>> Group(IEnumerable<Row> rows)
    {
        List<List<Row>> groups = [];
        Dictionary<string, List<Row>> byId = [];
        foreach (var row in rows)
        {
            import.Reserve(2);
            var (id, name, isMode) = (IdOf(row), NameOf(row), !IsBlank(row, TaskColumns.Mode, TaskColumns.ModeName));
            var group = !id.IsEmpty ? byId.GetValueOrDefault(id.Text)
                : isMode && groups is [.., var last] && (name.IsEmpty || name.Text == NameOf(last[0]).Text) ? last
                : name.IsEmpty ? throw (id.Heading is null ? row[row.Table.Has(TaskColumns.Task) ? TaskColumns.Task : TaskColumns.Name] : id)
                    .Error("The row names no task. If it is another way of doing the task above, name it in a Mode column.")
                : null;
            if (group is null)
            {
                groups.Add(byId[id.Text] = [row]);
                continue;
            }

            if (!name.IsEmpty && name.Text != NameOf(group[0]).Text)
            {
                throw id.Error($"{id.Quoted} is already the ID of {NameOf(group[0]).Quoted} in row {group[0].Source.Number}.");
            }

            import.Warnings.AddIf(
                !row.Table.Has(TaskColumns.Mode), $"{row.Table.Sheet.Place}: Rows with the same ID were read as modes of one task, of which a plan uses one", id.Quoted);
            group.Add(row);
        }

        return groups;
    }

    /// <summary>2.1 lies under 2 if the codes are headed WBS, or if 2 has no duration of its own.</summary>
    private int LevelByCode(Row row, Row? next, Stack<string> openCodes)
    {
        var column = row.Table.Has(TaskColumns.Wbs) ? TaskColumns.Wbs : TaskColumns.Id;
        var code = row[column].Text;
        while (openCodes.TryPeek(out var prefix) && !code.StartsWith(prefix, StringComparison.Ordinal))
        {
            openCodes.Pop();
        }

        var level = openCodes.Count;
        var ownPrefix = $"{(code.EndsWith(".0", StringComparison.Ordinal) ? code[..^2] : code.TrimEnd('.'))}.";
        if (next?[column].Text.StartsWith(ownPrefix, StringComparison.Ordinal) == true)
        {
            if (column == TaskColumns.Wbs || row[TaskColumns.Duration].IsNothing)
            {
                openCodes.Push(ownPrefix);
            }
            else
            {
                import.Warnings.Add("These rows have a duration and were read as tasks. If they only sum up the rows below, clear it or head the IDs WBS", row[column].Quoted);
            }
        }

        return level;
    }
}
