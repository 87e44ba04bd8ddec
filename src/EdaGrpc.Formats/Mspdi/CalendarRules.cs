using EdaGrpc.Formats.Drafting.Files;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>
/// In Project a calendar either has no base, or is one resource's own and based on one that has none.
/// </summary>
internal static class CalendarRules
{
    /// <summary>Changes no working time.</summary>
    public static void Conform(ProjectFile file)
    {
        var owners = file.Resources.Where(resource => resource.Type == ResourceType.Work)
            .ToLookup(resource => resource.Calendar);
        var shared = file.Tasks.Select(task => task.Calendar).Append(file.Calendar).ToHashSet();
        shared.UnionWith(file.Calendars.Select(calendar => calendar.Base));
        var personal = file.Calendars.Where(calendar => !shared.Contains(calendar) && owners[calendar].Count() == 1)
            .ToHashSet();
        foreach (var calendar in file.Calendars.Prepend(file.Calendar).Where(calendar => !personal.Contains(calendar)))
        {
            // Project writes a calendar that says nothing for every resource, its placeholder included.
            if (!calendar.IsAlias || shared.Contains(calendar) || owners.Contains(calendar))
            {
                calendar.Flatten();
            }
        }
    }
}
