using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A task list's projects: those of its table of projects or, without one, those that its rows name.</summary>
internal sealed class ProjectList
{
    private readonly Names<Project> _names = new("project");
    private readonly bool _hasTable;

    public ProjectList(IEnumerable<Table> tables, TimeScale scale)
    {
        foreach (var row in tables.SelectMany(table => table.Rows))
        {
            _hasTable = true;
            var project = Add(row[ProjectColumns.Id], row[ProjectColumns.Name].Text);
            Set(ProjectColumns.Release, cell => project.Release = scale.Start(cell));
            Set(ProjectColumns.Due, cell => project.Due = scale.Finish(cell));
            Set(ProjectColumns.Deadline, cell => project.Deadline = scale.Finish(cell));
            Set(ProjectColumns.Weight, cell => project.Weight = cell.WholeNumber());

            void Set(Column column, Action<Cell> set)
            {
                if (!row[column].IsNothing)
                {
                    set(row[column]);
                }
            }
        }
    }

    public List<Project> All { get; } = [];

    public string Find(Cell cell) =>
        (_names.Find(cell.Text, cell) ?? (_hasTable ? throw cell.Error($"{cell.Quoted} is not in the table of projects.") : Add(cell, ""))).Id;

    private Project Add(Cell id, string name)
    {
        var project = new Project { Id = id.Text, Name = name };
        All.Add(id.IsEmpty ? throw id.Error("The row names no project.")
            : _names.TryAdd(id.Text, name, project) ? project
            : throw id.Error($"{id.Quoted} is listed twice."));
        return project;
    }
}
