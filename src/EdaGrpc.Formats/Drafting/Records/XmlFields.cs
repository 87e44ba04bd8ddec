using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace EdaGrpc.Formats.Drafting.Records;

/// <summary>Makes elements. They get their namespace when the file is saved.</summary>
internal static class XmlFields
{
    public static XElement Record(string name, params object?[] content) => new(name, content);

    /// <summary>Null, which leaves the field out, for a null or empty value. Text may have several lines.</summary>
    public static XElement? Field(string name, object? value) => value is null or "" ? null : Record(name, value switch
    {
        bool flag => flag ? "1" : "0",
        Enum code => code.ToString("D"),
        DateTime moment => moment.ToString("s", CultureInfo.InvariantCulture),
        decimal number => number.ToString("0.##########", CultureInfo.InvariantCulture),
        string text =>
            string.Concat(
                text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : ' ')),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    });

    /// <summary>Without control characters, and cut to what the other program takes.</summary>
    public static string OneLine(string text, int maxLength)
    {
        var length = Math.Min(text.Length, maxLength);
        length -= length > 0 && char.IsHighSurrogate(text[length - 1]) ? 1 : 0;
        return string.Concat(text.Take(length).Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
    }

    public static byte[] Save(XElement root, XNamespace space)
    {
        foreach (var element in root.DescendantsAndSelf())
        {
            element.Name = space + element.Name.LocalName;
        }

        var content = new MemoryStream();
        var settings = new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding() };
        using (var writer = XmlWriter.Create(content, settings))
        {
            root.Save(writer);
        }

        return content.ToArray();
    }
}
