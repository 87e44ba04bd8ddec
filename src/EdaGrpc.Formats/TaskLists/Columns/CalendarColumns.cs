using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Columns;

/// <summary>The table of calendars that several resources or tasks share.</summary>
internal static class CalendarColumns
{
    public static readonly Column Id =
        new("Calendar", "What resources and tasks call the calendar.") { Aliases = "calendario" };

    public static readonly Column Name =
        new("Calendar name", "The calendar's name.") { Aliases = "nombre del calendario" };

    public static readonly Column Base =
        new("Based on", "The calendar whose days off it shares.") { Aliases = "basado en" };

    public static readonly Column Standalone = new("Standalone", "Yes if it does not share the project's holidays.")
    {
        Aliases = "independiente",
    };

    public static readonly Column WorkingDays = new("Working days", "The calendar's week: Sat-Sun 06:00-14:00.")
    {
        Aliases = "dias laborables",
    };

    public static readonly Column DaysOff = new("Days off", "Dates that are not worked.")
    {
        Aliases = "dias libres,holidays,festivos",
    };

    public static readonly Column SpecialDays = new("Special days", "Dates that are worked, at these hours.")
    {
        Aliases = "dias especiales",
    };

    public static readonly TableLayout Layout =
        new("calendars", [Id, Name, Base, Standalone, WorkingDays, DaysOff, SpecialDays], [Id],
            [WorkingDays, DaysOff, SpecialDays]);
}
