using System.Globalization;
using System.Text;
using System.Xml;
using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>An element with fields, such as a Task. Namespaces are ignored, since some programs leave them out.</summary>
internal sealed class XmlRecord(SourceFile file, string name, int line)
{
    private const decimal MaxNumber = 1e12m;
    private const int MaxFields = 1000;

    private readonly List<(string Name, string Text, int Line)> _fields = [];
    private readonly List<XmlRecord> _children = [];

    public string Name => name;

    /// <summary>Reads the whole file. A DTD is refused, so nothing is fetched and no entity is expanded.</summary>
    public static XmlRecord Read(Import import)
    {
        var file = import.File;
        var text = file.Text.TrimStart();
        var skipped = file.Text.AsSpan(0, file.Text.Length - text.Length).Count('\n');
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, CheckCharacters = false, LineNumberOffset = skipped };
        using var reader = XmlReader.Create(new StringReader(text), settings);
        try
        {
            reader.MoveToContent();
            var root = new XmlRecord(file, reader.LocalName, ((IXmlLineInfo)reader).LineNumber);
            root.Fill(reader, import);
            while (reader.Read())
            {
                // What follows the root must be well formed too.
            }

            return root;
        }
        catch (XmlException error)
        {
            throw file.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var at
                ? file.Error(1 + file.Text.AsSpan(0, at).Count('\n'), "The file has a DTD (<!DOCTYPE>), which is not allowed.", error)
                : file.Error(Math.Max(1, error.LineNumber), $"This is not valid XML. Was it cut short? {Excerpt.Of(error.Message, maxLength: 200)[1..^1]}", error);
        }
    }

    /// <summary>The records down a path of names.</summary>
    public IEnumerable<XmlRecord> All(params string[] path) =>
        path.Aggregate((IEnumerable<XmlRecord>)[this], (records, step) => records.SelectMany(record => record._children).Where(child => child.Name == step));

    public string Text(string field) => Find(field).Text ?? "";

    public bool Flag(string field) => Text(field) is "1" or "true";

    public bool IsOff(string field) => Text(field) is "0" or "false";

    public decimal? Number(string field) => Parse(field, "a number", text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < (double)MaxNumber ? Math.Round((decimal)value, 12) : (decimal?)null);

    public int? Integer(string field) => Parse(field, "a whole number", text => int.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : (int?)null);

    /// <summary>As on the file's own wall clock, whatever zone it names.</summary>
    public DateTime? Date(string field) => Text(field) == "NA" ? null : Parse(field, "a date such as 2027-03-01T08:00:00, from 1900 to 2199", text =>
        char.IsAsciiDigit(text[0]) && text.IndexOf('-') == 4 && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var value)
        && value.Year is >= 1900 and < 2200 ? value.DateTime : (DateTime?)null);

    /// <summary>Minutes from midnight.</summary>
    public int? Time(string field) => Parse(field, "a time such as 08:00:00", text =>
        text.StartsWith("24:00", StringComparison.Ordinal) ? 0
        : TimeOnly.TryParse(text.AsSpan(0, Math.Min(text.Length, 8)), CultureInfo.InvariantCulture, out var value) ? (value.Hour * 60) + value.Minute : (int?)null);

    public decimal? Minutes(string field) => Parse(field, "a duration such as PT8H0M0S", text =>
    {
        try
        {
            return (decimal?)XmlConvert.ToTimeSpan(text).TotalMinutes;
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    });

    public ProblemFormatException Error(string cause) => file.Error(line, cause);

    private (string Name, string? Text, int Line) Find(string field) => _fields.Find(known => known.Name == field);

    private T? Parse<T>(string field, string expected, Func<string, T?> parse)
        where T : struct =>
        Find(field) is (_, { } text, var at) ? parse(text) ?? throw file.Error(at, $"{field} must be {expected}, but is {Excerpt.Of(text)}.") : null;

    private void Add(string field, string text, int at) =>
        _fields.Add(_fields.Count < MaxFields ? (field, text == "0" ? "0" : text, at) : throw Error($"{Excerpt.Of(name)} has more than {MaxFields} fields."));

    // A file has a hundred fields for each task, so a record is only made of an element once it shows a child.
    private void Fill(XmlReader reader, Import import)
    {
        List<(string Name, int Line, XmlRecord? Record)> open = reader.IsEmptyElement ? [] : [(name, line, this)];
        var text = new StringBuilder();
        while (open.Count > 0 && reader.Read())
        {
            XmlLimits.CheckDepth(reader, file);
            var (openName, openLine, record) = open[^1];
            switch (reader.NodeType)
            {
                case XmlNodeType.Element when !reader.IsEmptyElement:
                    if (record is null)
                    {
                        open[^1] = (openName, openLine, record = new XmlRecord(file, openName, openLine));

                        // Work by the day makes up most of a file, and none of it is used.
                        if (openName != "TimephasedData")
                        {
                            import.Reserve(1);
                            open[^2].Record!._children.Add(record);
                        }
                    }

                    open.Add((reader.LocalName, ((IXmlLineInfo)reader).LineNumber, null));
                    text.Clear();
                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA:
                    text.Append(reader.Value);
                    break;
                case XmlNodeType.EndElement:
                    open.RemoveAt(open.Count - 1);
                    if (record is null && text.ToString().Trim() is { Length: > 0 } value)
                    {
                        open[^1].Record!.Add(openName, value, openLine);
                    }

                    break;
            }
        }
    }
}
