using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Columns;

/// <summary>The table of assignments: a row for each resource of each task, as Microsoft Project exports it.</summary>
internal static class AssignmentColumns
{
    public static readonly Column TaskId =
        new("Task ID", "The assigned task's id.") { Aliases = "id de tarea,activity id" };

    public static readonly Column Task = new("Task", "The assigned task's id or name.")
    {
        Aliases = "task name,tarea,nombre de tarea,activity,activity name",
    };

    public static readonly Column Mode = new("Mode", "The mode that needs it; by default all.") { Aliases = "modo" };

    public static readonly Column Resource = new("Resource", "The assigned resource's id or name.")
    {
        Aliases = "resource name,recurso,nombre del recurso,resource id",
    };

    public static readonly Column Units = new("Units", "How many: 2 or 50%.")
    {
        Aliases = "unidades,assignment units,unidades de asignacion",
        Kind = CellKind.Amount,
    };

    public static readonly Column Work = new("Work", "The work that is charged: 16h.")
    {
        Aliases = "trabajo,scheduled work",
        Kind = CellKind.Amount,
    };

    public static readonly Column Cost = new("Assignment cost", "What it costs in all, in place of the rates.")
    {
        Aliases = "coste de la asignacion",
        Kind = CellKind.Amount,
    };

    public static readonly Column Overbooked = new("Overbooked", "The units that are an accepted over-allocation.")
    {
        Aliases = "sobreasignado",
        Kind = CellKind.Amount,
    };

    public static readonly TableLayout Layout =
        new("assignments", [TaskId, Task, Mode, Resource, Units, Work, Cost, Overbooked], [TaskId, Task], [Resource],
            [Units, Work]);
}
