using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using Google.Rpc;

namespace EdaGrpc.Server.Contract;

/// <summary>
/// The schemas of messages in proto3 JSON. Each is added to the components when it is first referred to.
/// </summary>
internal sealed class OpenApiSchemas
{
    private const string Duration = "google.protobuf.Duration";
    private const string Timestamp = "google.protobuf.Timestamp";

    public JsonObject Components { get; } = [];

    /// <summary>Whether JSON writes this message as a string.</summary>
    public static bool IsText(MessageDescriptor message) => message.FullName is Duration or Timestamp;

    public JsonObject Of(MessageDescriptor message) => message.FullName switch
    {
        Duration => new() { ["type"] = "string", ["pattern"] = @"^-?[0-9]+(\.[0-9]{1,9})?s$", ["example"] = "1.5s" },
        Timestamp => Scalar("string", "date-time"),
        _ => Refer(NameOf(message), () => Record(CommentedContract.CommentOn(message), Properties(message))),
    };

    public JsonObject Of(FieldDescriptor field) => field switch
    {
        { IsMap: true } => new() { ["type"] = "object", ["additionalProperties"] = OfOne(field.MessageType.Fields[2]) },
        { IsRepeated: true } => List(OfOne(field)),
        _ => OfOne(field),
    };

    /// <summary>A <c>google.rpc.Status</c>, with the fields of the details that this server puts in it.</summary>
    public JsonObject OfError() => Refer("Status", () => Record("Why a call failed.", new JsonObject
    {
        ["code"] = Described(Scalar("integer", "int32"), "The gRPC status code."),
        ["message"] = Scalar("string"),
        ["details"] = List(Refer("ErrorDetail", () =>
        {
            var properties = Properties(BadRequest.Descriptor, RetryInfo.Descriptor);
            properties.Insert(0, "@type", Scalar("string"));
            return Record("The faulty fields of a request, or how long to wait before repeating it.", properties);
        })),
    }));

    private static string NameOf(IDescriptor type) =>
        type.FullName[type.File.Package.Length..].Replace(".", "", StringComparison.Ordinal);

    private static JsonObject Scalar(string type, string? format = null) =>
        format is null ? new() { ["type"] = type } : new() { ["type"] = type, ["format"] = format };

    private static JsonObject List(JsonObject items) => new() { ["type"] = "array", ["items"] = items };

    private static JsonObject Record(string description, JsonObject properties) =>
        Described(new JsonObject { ["type"] = "object", ["properties"] = properties }, description);

    private static JsonObject Described(JsonObject schema, string description)
    {
        if (description.Length == 0)
        {
            return schema;
        }

        // Whatever stands beside a reference is ignored.
        var described = schema.ContainsKey("$ref") ? new JsonObject { ["allOf"] = new JsonArray(schema) } : schema;
        described["description"] = description;
        return described;
    }

    private static JsonObject Choices(EnumDescriptor type)
    {
        var schema = Scalar("string");
        schema["enum"] = new JsonArray([.. type.Values.Select(value => JsonValue.Create(value.Name))]);
        var meanings = type.Values.Select(value => $"- `{value.Name}`: {CommentedContract.CommentOn(value)}");
        return Described(schema, $"{CommentedContract.CommentOn(type)}\n\n{string.Join('\n', meanings)}");
    }

    private JsonObject Properties(params MessageDescriptor[] messages) => new(messages
        .SelectMany(message => message.Fields.InDeclarationOrder())
        .Select(field => KeyValuePair.Create<string, JsonNode?>(
            field.JsonName, Described(Of(field), CommentedContract.CommentOn(field)))));

    private JsonObject OfOne(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => Of(field.MessageType),
        FieldType.Enum => Refer(NameOf(field.EnumType), () => Choices(field.EnumType)),
        FieldType.String => Scalar("string"),
        FieldType.Bytes => Scalar("string", "byte"),
        FieldType.Bool => Scalar("boolean"),
        FieldType.Double => Scalar("number", "double"),
        FieldType.Float => Scalar("number", "float"),
        FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 => Scalar("integer", "int32"),
        _ => Scalar("integer", "int64"),
    };

    private JsonObject Refer(string name, Func<JsonObject> define)
    {
        // The name is taken first, so that a message may contain its own kind.
        if (Components.TryAdd(name, null))
        {
            Components[name] = define();
        }

        return new JsonObject { ["$ref"] = $"#/components/schemas/{name}" };
    }
}
