using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A task list in a spreadsheet. Its other tables may be below it, on other sheets or in companion files.</summary>
internal sealed class TaskListFormat(bool inWorkbook) : IProblemFormat
{
    private static readonly TableLayout[] Layouts = [TaskColumns.Layout, ResourceColumns.Layout, ProjectColumns.Layout, SettingColumns.Layout];

    public string Name => inWorkbook ? "xlsx" : "csv";

    public bool Recognises(SourceFile file) => inWorkbook ? file.IsZip : CsvReader.Peek(file).Any(row => TableLayout.CountHeadings(row) >= 2);

    public Problem Read(Import import)
    {
        List<Sheet> sheets = [.. import.TakeCompanions().Prepend(import.File).SelectMany(Sheet.AllOf).Where(sheet => sheet.Rows.Count > 0)];
        List<Table> tables = [];
        foreach (var sheet in sheets)
        {
            var found = Table.In(sheet, Layouts);
            if (found.Any(IsTasks) && tables.Find(IsTasks) is { } first)
            {
                import.Warnings.Add($"{sheet.Place} was not read: the tasks were taken from {first.Sheet.Place}. Keep several projects in one list, with a Project column.");
                continue;
            }

            import.Warnings.AddIf(found.Count == 0, $"{sheet.Place} was not read: it has no header row of tasks, resources, projects or settings.");
            tables.AddRange(found);
        }

        if (!tables.Any(IsTasks))
        {
            throw NoTaskTable(sheets, import.File);
        }

        tables.ForEach(table => table.CheckRowLengths());
        var problem = new TaskListReader(import, tables.ToLookup(table => table.Layout)).Read();
        tables.ForEach(table => table.ReportUnread(import));
        return problem;
    }

    private static bool IsTasks(Table table) => table.Layout == TaskColumns.Layout;

    private static ProblemFormatException NoTaskTable(List<Sheet> sheets, SourceFile file)
    {
        const string need = "A task list needs a header row with a Task (or Tarea) and a Duration (or Duración) column.";
        var (sheet, row) = sheets.SelectMany(sheet => sheet.Rows.Take(CsvReader.RowsToSniff), (sheet, row) => (Sheet: sheet, Row: row))
            .FirstOrDefault(found => TableLayout.CountHeadings(found.Row) >= 2);
        return sheet is null
            ? file.Error($"The file has no tasks. {need}")
            : new($"{sheet.Place}, row {row.Number}: {need} This one has {Excerpt.List([.. row.Cells.Select(cell => Excerpt.Of(cell.Text))])}.");
    }
}
