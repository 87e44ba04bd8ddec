using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf;

namespace EdaGrpc.Formats.Json;

/// <summary>Writes a message as a file that a person will edit.</summary>
internal static class JsonText
{
    // The text goes into a file, never into a page, so letters such as ñ need no escape.
    private static readonly JsonSerializerOptions Indented =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Write(IMessage message, bool withDefaults)
    {
        using var json =
            JsonDocument.Parse(new JsonFormatter(new JsonFormatter.Settings(withDefaults)).Format(message));
        return Encoding.UTF8.GetBytes(JsonSerializer.Serialize(json.RootElement, Indented) + "\n");
    }
}
