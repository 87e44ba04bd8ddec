using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Primavera;

/// <summary>P6's database, as an XER or XML file holds it. The two have the same tables, under other names.</summary>
internal sealed class P6Tables(bool isXml, CalendarTable calendars)
{
    /// <summary>Of the annotations that go back to P6.</summary>
    public const string Prefix = "p6.";

    public static readonly Dictionary<string, LinkType> LinkTypes = new()
    {
        ["Finish to Start"] = LinkType.Unspecified,
        ["Start to Start"] = LinkType.StartStart,
        ["Finish to Finish"] = LinkType.FinishFinish,
        ["Start to Finish"] = LinkType.StartFinish,
        ["PR_FS"] = LinkType.Unspecified,
        ["PR_SS"] = LinkType.StartStart,
        ["PR_FF"] = LinkType.FinishFinish,
        ["PR_SF"] = LinkType.StartFinish,

        // As other programs write them into XER files.
        ["FS"] = LinkType.Unspecified,
        ["SS"] = LinkType.StartStart,
        ["FF"] = LinkType.FinishFinish,
        ["SF"] = LinkType.StartFinish,
    };

    public static readonly Dictionary<string, ConstraintKind> ConstraintKinds = new()
    {
        ["As Late As Possible"] = ConstraintKind.AsLateAsPossible,
        ["Mandatory Start"] = ConstraintKind.MustStartOn,
        ["Mandatory Finish"] = ConstraintKind.MustFinishOn,
        ["Start On or After"] = ConstraintKind.StartNoEarlierThan,
        ["Start On or Before"] = ConstraintKind.StartNoLaterThan,
        ["Finish On or After"] = ConstraintKind.FinishNoEarlierThan,
        ["Finish On or Before"] = ConstraintKind.FinishNoLaterThan,
        ["Start On"] = ConstraintKind.StartOn,
        ["Finish On"] = ConstraintKind.FinishOn,
        ["CS_ALAP"] = ConstraintKind.AsLateAsPossible,
        ["CS_MANDSTART"] = ConstraintKind.MustStartOn,
        ["CS_MANDFIN"] = ConstraintKind.MustFinishOn,
        ["CS_MSOA"] = ConstraintKind.StartNoEarlierThan,
        ["CS_MSOB"] = ConstraintKind.StartNoLaterThan,
        ["CS_MEOA"] = ConstraintKind.FinishNoEarlierThan,
        ["CS_MEOB"] = ConstraintKind.FinishNoLaterThan,
        ["CS_MSO"] = ConstraintKind.StartOn,
        ["CS_MEO"] = ConstraintKind.FinishOn,
    };

    public CalendarTable Calendars => calendars;

    public string Currency { get; init; } = "";

    public List<P6Project> Projects { get; } = [];

    public required IEnumerable<FileRecord> Resources { get; init; }

    public required IEnumerable<FileRecord> ResourceRates { get; init; }

    public required IEnumerable<FileRecord> Roles { get; init; }

    public required IEnumerable<FileRecord> RoleLimits { get; init; }

    public required IEnumerable<FileRecord> Assignments { get; init; }

    public required IEnumerable<FileRecord> Expenses { get; init; }

    public required IEnumerable<FileRecord> Relationships { get; init; }

    /// <summary>The value of a record's user-defined field of ours, or null.</summary>
    public Func<FileRecord, OwnField, string?> Own { get; init; } = (_, _) => null;

    public static string? Carried(FilePart part, string field) => part.Annotations.GetValueOrDefault(Prefix + field);

    public static void Carry(FilePart part, string field, string value)
    {
        if (value.Length > 0)
        {
            part.Annotations[Prefix + field] = value;
        }
    }

    /// <summary>A field's name in this file.</summary>
    public string Field(string inXml, string inXer) => isXml ? inXml : inXer;
}

/// <summary>A project, with its scheduling options and its rows.</summary>
internal sealed record P6Project(
    FileRecord Record, FileRecord? Options, IEnumerable<FileRecord> Wbs, IEnumerable<FileRecord> Activities);

/// <summary>A user-defined field in which a file of ours says what P6 has no place for.</summary>
internal sealed record OwnField(string Title, string SubjectArea)
{
    public static readonly OwnField ActivityId = new("EdaGrpc ID", "Activity");
    public static readonly OwnField Mode = new("EdaGrpc mode", "Activity");
    public static readonly OwnField Overtime = new("EdaGrpc overtime", "Activity");
    public static readonly OwnField Gate = new("EdaGrpc gate", "Activity");
    public static readonly OwnField SummaryId = new("EdaGrpc summary ID", "WBS");
    public static readonly OwnField ResourceId = new("EdaGrpc resource ID", "Resource");

    public static readonly OwnField[] All = [ActivityId, Mode, Overtime, Gate, SummaryId, ResourceId];
}
