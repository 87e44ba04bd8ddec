using System.Text;
using System.Text.Unicode;

namespace EdaGrpc.Formats.Reading;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoder
{
    private const int Windows1252 = 1252;
    private const char DosEndOfFile = '\x1A';

    public static (string Text, bool CodePageWasGuessed) Decode(ReadOnlySpan<byte> bytes)
    {
        var known = Marked(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Declared(bytes));
        var text = (known ?? CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!).GetString(bytes);
        return (text.TrimStart('\uFEFF').TrimEnd(DosEndOfFile, '\0').Replace("\r\n", "\n").Replace('\r', '\n'), known is null);
    }

    // Without a byte-order mark, UTF-16 shows in the zero halves of its first Latin letters.
    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>The code page that an XML declaration names.</summary>
    private static Encoding? Declared(ReadOnlySpan<byte> bytes)
    {
        var end = bytes.StartsWith("<?xml"u8) ? bytes[..Math.Min(bytes.Length, 200)].IndexOf("?>"u8) : -1;
        var words = Encoding.ASCII.GetString(bytes[..Math.Max(end, 0)]).Split([' ', '=', '"', '\''], StringSplitOptions.RemoveEmptyEntries);
        return words.SkipWhile(word => word != "encoding").ElementAtOrDefault(1) switch
        {
            null => null,
            var name when name.Equals("iso-8859-1", StringComparison.OrdinalIgnoreCase) => Encoding.Latin1,
            var name => CodePagesEncodingProvider.Instance.GetEncoding(name),
        };
    }
}
