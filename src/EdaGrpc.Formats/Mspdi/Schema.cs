using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>A task's ConstraintType.</summary>
internal enum Constraint
{
    AsSoonAsPossible,
    AsLateAsPossible,
    MustStartOn,
    MustFinishOn,
    StartNoEarlierThan,
    StartNoLaterThan,
    FinishNoEarlierThan,
    FinishNoLaterThan,
}

/// <summary>The codes of Microsoft Project's XML schema that both directions need.</summary>
internal static class Schema
{
    public const string Namespace = "http://schemas.microsoft.com/project";

    /// <summary>Costs are in hundredths of the currency. Rates are not: they are in whole units per hour.</summary>
    public const int CostScale = 100;

    /// <summary>Lags are in tenths of a minute.</summary>
    public const int LagScale = 10;

    public const int UnassignedResource = -65535;

    /// <summary>Where dates start for a problem without a calendar: a Monday, and always the same, so that a plan reads back.</summary>
    public const string AssumedStartDate = "2030-01-07";

    /// <summary>By a link's Type.</summary>
    public static readonly LinkType[] LinkTypes = [LinkType.FinishFinish, LinkType.Unspecified, LinkType.StartFinish, LinkType.StartStart];

    // Project numbers its rows itself, so our ids travel in custom text fields, known again by their aliases.
    public static readonly CustomField TaskId = new("188743731", "Text1", "EdaGrpc ID");
    public static readonly CustomField TaskMode = new("188743734", "Text2", "EdaGrpc mode");
    public static readonly CustomField ResourceId = new("205520904", "Text1", "EdaGrpc resource ID");

    public static XmlRecord ReadProject(Import import) => XmlRecord.Read(import) is var root && root.Name == "Project"
        ? root
        : throw root.Error($"This is XML, but not from Microsoft Project: its root is {Excerpt.Of(root.Name)} and not 'Project'.");

    /// <summary>Whether a DurationFormat or LagFormat counts the clock and not working time. Adding 32 marks an estimate.</summary>
    public static bool IsElapsed(int? format) => format % 32 is 4 or 6 or 8 or 10 or 12 or 20;

    public static bool IsPercent(int? format) => format % 32 is 19 or 20;
}

/// <summary>A custom field of tasks or resources.</summary>
internal sealed record CustomField(string FieldId, string FieldName, string Alias)
{
    /// <summary>Gives a record's value, or null: always null if the file uses the field for something else.</summary>
    public Func<XmlRecord, string?> In(XmlRecord project)
    {
        var id = project.All("ExtendedAttributes", "ExtendedAttribute").FirstOrDefault(field => field.Text("Alias") == Alias)?.Text("FieldID");
        return record => record.All("ExtendedAttribute").FirstOrDefault(value => value.Text("FieldID") == id)?.Text("Value") is { Length: > 0 } text ? text : null;
    }
}
