using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Makes elements in Project's namespace and spelling.</summary>
internal static class Xml
{
    private static readonly XNamespace Project = Schema.Namespace;

    public static XElement Record(string name, params object?[] content) => new(Project + name, content);

    /// <summary>Null, which leaves the field out, for a null or empty value.</summary>
    public static XElement? Field(string name, object? value) => value is null or "" ? null : Record(name, value switch
    {
        bool flag => flag ? "1" : "0",
        Enum code => code.ToString("D"),
        DateTime moment => (moment < ExportClock.LastDate ? moment : ExportClock.LastDate).ToString("s", CultureInfo.InvariantCulture),
        double number => ((decimal)number).ToString(CultureInfo.InvariantCulture),
        string text => string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : ' ')),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    });

    public static XElement? Duration(string name, long minutes) => Field(name, $"PT{minutes / 60}H{minutes % 60}M0S");

    public static XElement? Custom(CustomField field, string? value) =>
        string.IsNullOrEmpty(value) ? null : Record("ExtendedAttribute", Field("FieldID", field.FieldId), Field("Value", value));
}
