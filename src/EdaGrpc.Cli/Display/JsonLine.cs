using System.Text;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Cli.Display;

/// <summary>
/// Prints a message as one compact line of proto3 JSON. Zeros are written out: a start of 0 is a fact.
/// </summary>
internal static class JsonLine
{
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    public static void Print(IMessage message)
    {
        using var compact = new CompactWriter(Terminal.Output);
        Formatter.Format(message, compact);
        Terminal.Print("");
    }

    /// <summary>Holds the place of a file that has no result, so that lines and files still pair up.</summary>
    public static void Print(Failure failure) =>
        Terminal.Print($$"""{"status":"SOLVE_STATUS_UNKNOWN","front":[],"error":{{Value.ForString(string.Join('\n', failure.Lines))}}}""");

    /// <summary>Drops the spaces that the formatter puts between tokens, which it has no setting for.</summary>
    private sealed class CompactWriter(TextWriter target) : TextWriter
    {
        private bool _inString;
        private bool _escaped;

        public override Encoding Encoding => target.Encoding;

        public override void Write(char value)
        {
            _inString ^= value == '"' && !_escaped;
            _escaped = value == '\\' && !_escaped;
            if (_inString || value != ' ')
            {
                target.Write(value);
            }
        }

        public override void Write(string? value)
        {
            foreach (var character in value.AsSpan())
            {
                Write(character);
            }
        }
    }
}
