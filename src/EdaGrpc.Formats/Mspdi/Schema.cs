using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>The codes of Microsoft Project's XML schema that both directions need.</summary>
internal static class Schema
{
    public const string Namespace = "http://schemas.microsoft.com/project";

    /// <summary>Costs are in hundredths of the currency. Rates are not: they are in whole units per hour.</summary>
    public const int CostScale = 100;

    /// <summary>Lags are in tenths of a minute.</summary>
    public const int LagScale = 10;

    /// <summary>The DurationFormat of days. Adding 1 to a unit's code makes it elapsed.</summary>
    public const int InDays = 7;

    public const int MaxCalendarName = 51;

    public const int MaxName = 255;

    public static readonly DateTime FirstDate = new(1984, 1, 1);

    public static readonly DateTime LastDate = new(2149, 12, 31, 23, 59, 0);

    /// <summary>By a link's Type.</summary>
    public static readonly LinkType[] LinkTypes =
        [LinkType.FinishFinish, LinkType.Unspecified, LinkType.StartFinish, LinkType.StartStart];

    /// <summary>
    /// Whether a DurationFormat or LagFormat counts the clock and not working time. Adding 32 marks an estimate.
    /// </summary>
    public static bool IsElapsed(int? format) => format % 32 is 4 or 6 or 8 or 10 or 12 or 20;

    public static bool IsPercent(int? format) => format % 32 is 19 or 20;
}
