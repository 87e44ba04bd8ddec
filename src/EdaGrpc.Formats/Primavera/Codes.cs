namespace EdaGrpc.Formats.Primavera;

/// <summary>An activity's Type, as the XML spells it.</summary>
internal static class ActivityTypes
{
    public const string Task = "Task Dependent";
    public const string Resource = "Resource Dependent";
    public const string StartMilestone = "Start Milestone";
    public const string FinishMilestone = "Finish Milestone";
    public const string LevelOfEffort = "Level of Effort";
    public const string WbsSummary = "WBS Summary";

    public static string InXml(string type) => type switch
    {
        "TT_Rsrc" or Resource => Resource,
        "TT_Mile" or StartMilestone => StartMilestone,
        "TT_FinMile" or FinishMilestone => FinishMilestone,
        "TT_LOE" or LevelOfEffort => LevelOfEffort,
        "TT_WBS" or WbsSummary => WbsSummary,
        _ => Task,
    };
}

/// <summary>The calendar in which a project's lags count, as the XML spells it.</summary>
internal static class LagCalendars
{
    public const string Predecessor = "Predecessor Activity Calendar";
    public const string Successor = "Successor Activity Calendar";
    public const string Project = "Project Default Calendar";
    public const string Clock = "24 Hour Calendar";
}
