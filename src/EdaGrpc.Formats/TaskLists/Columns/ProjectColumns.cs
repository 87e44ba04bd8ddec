using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Columns;

/// <summary>The table of projects.</summary>
internal static class ProjectColumns
{
    public static readonly Column Id = new("Project", "What tasks call the project.") { Aliases = "proyecto" };

    public static readonly Column Name = new("Name", "The project's name.") { Aliases = "project name,nombre" };

    public static readonly Column Release = new("Release", "None of its tasks starts earlier.")
    {
        Aliases = "earliest start,start,inicio,start date,fecha de inicio",
    };

    public static readonly Column Due = new("Due", "Finishing later counts as delay.")
    {
        Aliases = "due date,entrega,fecha de entrega",
    };

    public static readonly Column Deadline =
        new("Deadline", "None of its tasks may finish later.") { Aliases = "fecha limite" };

    public static readonly Column Weight = new("Weight", "Multiplies the project's delay.") { Aliases = "peso" };

    public static readonly TableLayout Layout =
        new("projects", [Id, Name, Release, Due, Deadline, Weight], [Id], [Release, Due, Deadline, Weight]);
}
