using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.Plans;

/// <summary>The columns of a written plan that are read back.</summary>
internal static class PlanColumns
{
    public static readonly Column Id = new("ID");
    public static readonly Column Mode = new("Mode", "modo");
    public static readonly Column Start = new("Start", "inicio,comienzo");
    public static readonly Column Finish = new("Finish", "fin");
    public static readonly Column Duration = new("Duration", "duracion");
    public static readonly Column Paused = new("Paused");
    public static readonly Column StartDate = new("Start date", "fecha de inicio");
    public static readonly Column FinishDate = new("Finish date", "fecha de fin");
    public static readonly Column Assignees = new("Assignees", "people,asignados,personas");

    public static readonly TableLayout Layout =
        new([Id, Mode, Start, Finish, Duration, Paused, StartDate, FinishDate, Assignees], [Id], [Start, StartDate]);
}
