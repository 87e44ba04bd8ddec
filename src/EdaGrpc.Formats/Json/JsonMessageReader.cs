using System.Text;
using System.Text.Json;
using EdaGrpc.Formats.Reading;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Formats.Json;

/// <summary>
/// Parses proto3 JSON. Protobuf's parser names no place in its errors, so a walk of our own finds it.
/// </summary>
internal sealed class JsonMessageReader
{
    private const int MaxDepth = 32;

    private readonly Import _import;
    private readonly byte[] _utf8;
    private readonly HashSet<string> _rootFields = [];

    /// <summary>Checks the syntax, the nesting and the size.</summary>
    public JsonMessageReader(Import import)
    {
        _import = import;
        _utf8 = Encoding.UTF8.GetBytes(import.File.Text);
        try
        {
            Scan();
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0].Replace(
                " Change the reader options.", "", StringComparison.Ordinal);
            throw import.File.Error((int)(error.LineNumber ?? 0) + 1, $"This is not valid JSON. {cause}", error);
        }
        catch (InvalidOperationException error)
        {
            throw import.File.Error($"This is not valid JSON. {error.Message}", error);
        }
    }

    public bool HasRootField(string name) => _rootFields.Contains(name);

    public T Read<T>(bool ignoreUnknownFields = false)
        where T : IMessage, new() => (T)Read(new T().Descriptor, ignoreUnknownFields);

    public IMessage Read(MessageDescriptor type, bool ignoreUnknownFields = false)
    {
        var parser = new JsonParser(JsonParser.Settings.Default.WithIgnoreUnknownFields(ignoreUnknownFields));
        try
        {
            return parser.Parse(_import.File.Text, type);
        }
        catch (Exception error) when (IsParseError(error))
        {
            var reader = new Utf8JsonReader(_utf8);
            reader.Read();
            ThrowAtFault(ref reader, type, "", parser);
            throw _import.File.Error(error.Message, error);
        }
    }

    private static bool IsParseError(Exception error) =>
        error is InvalidProtocolBufferException or InvalidJsonException or FormatException or OverflowException or ArgumentException;

    private static string Expected(FieldDescriptor field) =>
        field.IsMap ? "an object in braces, with text in quotes for each name"
        : field.IsRepeated ? $"a list, each item {ExpectedValue(field)}"
        : ExpectedValue(field);

    private static string ExpectedValue(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.String => "text in quotes",
        FieldType.Bool => "true or false",
        FieldType.Bytes => "base64 text in quotes",
        FieldType.Double or FieldType.Float => "a number",
        FieldType.Int64 or FieldType.UInt64 => "a whole number",
        FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(value => value.Name))}",
        FieldType.Message => SpellingAsText(field) ?? $"a {field.MessageType.Name}",
        _ => "a whole number of at most 2147483647",
    };

    /// <summary>How to write one of the messages that JSON spells as text; null for any other.</summary>
    private static string? SpellingAsText(FieldDescriptor field) => field.MessageType.FullName switch
    {
        "google.protobuf.Duration" => "seconds in quotes, such as \"30s\" or \"1.5s\"",
        "google.protobuf.Timestamp" => "a time in quotes, such as \"2026-03-02T08:00:00Z\"",
        _ => null,
    };

    private void Scan()
    {
        var reader = new Utf8JsonReader(_utf8, new JsonReaderOptions { MaxDepth = MaxDepth });
        var fieldsAtDepth = new HashSet<string>?[MaxDepth];
        fieldsAtDepth[0] = _rootFields;
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                _import.Reserve(1);
                (fieldsAtDepth[reader.CurrentDepth] ??= []).Clear();
            }
            else if (reader.TokenType == JsonTokenType.PropertyName && !fieldsAtDepth[reader.CurrentDepth - 1]!.Add(
                reader.GetString()!))
            {
                // Protobuf's parser would keep the last value without a word.
                throw Error(reader.TokenStartIndex, $"{Excerpt.Of(reader.GetString())} is given twice in one object.");
            }
        }
    }

    private void ThrowAtFault(ref Utf8JsonReader reader, MessageDescriptor message, string path, JsonParser parser)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw Error(reader.TokenStartIndex, $"{(path.Length == 0 ? "The file" : path.TrimEnd('.'))} must be an object in braces: a {message.Name}.");
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var (name, start) = (reader.GetString()!, (int)reader.TokenStartIndex);
            var field = message.Fields.InDeclarationOrder().FirstOrDefault(
                field => field.JsonName == name || field.Name == name);
            reader.Read();
            var holdsObjects = field is { FieldType: FieldType.Message, IsMap: false } && SpellingAsText(field) is null;
            if (holdsObjects && !field!.IsRepeated && reader.TokenType == JsonTokenType.StartObject)
            {
                ThrowAtFault(ref reader, field.MessageType, $"{path}{name}.", parser);
            }
            else if (holdsObjects && field!.IsRepeated && reader.TokenType == JsonTokenType.StartArray)
            {
                for (var i = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; i++)
                {
                    ThrowAtFault(ref reader, field.MessageType, $"{path}{name}[{i}].", parser);
                }
            }
            else
            {
                var valueStart = (int)reader.TokenStartIndex;
                reader.Skip();
                var end = (int)reader.BytesConsumed;
                try
                {
                    parser.Parse($"{{{Encoding.UTF8.GetString(_utf8.AsSpan(start..end))}}}", message);
                }
                catch (Exception error) when (IsParseError(error))
                {
                    throw Error(start, field is null
                        ? $"{Excerpt.Of(name)} is not a field of {message.Name}, which has {string.Join(", ", message.Fields.InDeclarationOrder().Select(known => known.JsonName))}."
                        : $"{path}{name} must be {Expected(field)}, but is {Excerpt.Of(Encoding.UTF8.GetString(_utf8.AsSpan(valueStart..end)))}.");
                }
            }
        }
    }

    private ProblemFormatException Error(long offset, string cause) =>
        _import.File.Error(1 + _utf8.AsSpan(0, (int)offset).Count((byte)'\n'), cause);
}
