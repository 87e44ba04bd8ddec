using System.Globalization;
using System.Xml.Linq;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Fields that planning has no use for. They travel as annotations, so that they go back to Project.</summary>
internal static class Carried
{
    public const string Prefix = "mspdi.";

    /// <summary>With what is written for each where there is no annotation. That value then needs none.</summary>
    private static readonly Dictionary<string, string> Defaults = new()
    {
        // Fixed duration: Project keeps such a task's length, whatever is assigned to it.
        ["Type"] = "1",
        ["EffortDriven"] = "0",
        ["Estimated"] = "0",
        ["Priority"] = "500",
        ["FixedCostAccrual"] = "3",
        ["AccrueAt"] = "3",
        ["CanLevel"] = "1",
        ["CostRateTable"] = "0",
        ["Milestone"] = "",
    };

    // The fields of each kind of child record, in the schema's order.
    private static readonly Dictionary<string, string[]> Children = new()
    {
        ["ExtendedAttribute"] = ["FieldID", "FieldName", "Alias", "Value", "DurationFormat"],
        ["Baseline"] =
            ["Number", "Interim", "Start", "Finish", "Duration", "DurationFormat", "Work", "Cost", "FixedCost"],
        ["Rate"] = ["RatesFrom", "RatesTo", "RateTable", "StandardRate", "OvertimeRate", "CostPerUse"],
    };

    public static void Keep(FilePart part, FileRecord record, params ReadOnlySpan<string> fields)
    {
        foreach (var field in fields)
        {
            if (record.Text(field) is { Length: > 0 } text && text != Defaults.GetValueOrDefault(field))
            {
                part.Annotations[Prefix + field] = text;
            }
        }
    }

    /// <summary>
    /// One annotation for all children of a kind: a line for each, spelt as the query of an address is.
    /// </summary>
    public static void Keep(FilePart part, string kind, IEnumerable<FileRecord> children)
    {
        var lines = children.Select(child => string.Join('&', Children[kind].Where(child.Has).Select(field =>
            $"{field}={child.Text(field).Replace("%", "%25").Replace("&", "%26").Replace("\n", "%0A")}")));
        if (string.Join('\n', lines.Where(line => line.Length > 0)) is { Length: > 0 } text)
        {
            part.Annotations[Prefix + kind] = text;
        }
    }

    public static string? Text(FilePart part, string field) => part.Annotations.GetValueOrDefault(Prefix + field);

    public static int? Integer(FilePart part, string field) =>
        int.TryParse(Text(part, field), CultureInfo.InvariantCulture, out var value) ? value : null;

    public static IEnumerable<XElement?> Fields(FilePart part, params string[] fields) =>
        fields.Select(field => XmlFields.Field(field, Text(part, field) ?? Defaults.GetValueOrDefault(field)));

    public static IEnumerable<XElement> Records(FilePart part, string kind) =>
        from line in Text(part, kind)?.Split('\n') ?? []
        let values = line.Split('&').Select(pair => pair.Split('=', 2)).ToLookup(pair => pair[0], pair => pair[^1])
        select XmlFields.Record(kind, Children[kind].Select(field => XmlFields.Field(
            field, values[field].FirstOrDefault()?.Replace("%0A", "\n").Replace("%26", "&").Replace("%25", "%"))));
}
