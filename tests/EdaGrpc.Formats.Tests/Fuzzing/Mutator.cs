using System.IO.Compression;
using System.Text;

namespace EdaGrpc.Formats.Tests.Fuzzing;

/// <summary>Damages a file as editors, spreadsheets and broken transfers do, and in ways that aim at limits.</summary>
internal sealed class Mutator(Random random)
{
    private static readonly string[] Values =
    [
        "", " ", "   ", "\n", "\t", ",", ";", "\"", "'", "-", ".", "..", "%", "[", "]", "(", ")", "<", ">", "{", "}",
        ":", "=", "/", "|", "@",
        "0", "1", "-1", "2", "0.5", "1.1", "1.10", "0.0000001", "100%", "e9", "1e308", "ñ", "\\ud800", "&#0;", "NaN",
        "NA", "null", "true", "No",
        "32767", "46447", "499999999", "2147483647", "-2147483648", "999999999999999",
        "99999999999999999999999999999999",
        "0001-01-01", "9998-12-31", "9999-12-31", "2027-02-30", "2027-03-01T24:00:00", "1/2/27", "2027-03-06 00:00",
        "24:00", "00:00",
        "SS", "SF-9", "+1h", "+7ed", "+50%", "1 min", "9999 mo", "PT0H0M0S", "PT99999999H0M0S", "-PT8H0M0S", "Sat-Sun",
        "Mon 08:10-08:20",
        " every 1 x9", " every 1 week x99999", "[1-4]", "[$5]", "25%@2", "Total", "Duration", "Parent", "Work",
        "Calendar", "Crew", "Days off",
    ];

    private static readonly char[] Delimiters = ['\n', '\t', ',', ';', '<', '>', '"', ' ', ':', '|'];

    public byte[] Mutate(byte[] file)
    {
        // Damage to a zip file's bytes rarely gets past its checksums, so mostly one of its parts is changed.
        if (file is [(byte)'P', (byte)'K', ..] && random.Next(10) > 0)
        {
            return WithPartChanged(file);
        }

        // Latin-1 keeps every byte as it is.
        var text = Encoding.Latin1.GetString(file);
        for (var edits = 1 + random.Next(3); edits > 0 && text.Length > 0; edits--)
        {
            text = Edit(text);
        }

        return Encoding.Latin1.GetBytes(text);
    }

    private string Edit(string text)
    {
        var at = random.Next(text.Length);
        var value = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Values[random.Next(Values.Length)]));
        var word = Around(text, at, Delimiters);
        var line = Around(text, at, ['\n']);
        var elsewhere = random.Next(text.Length);
        return random.Next(20) switch
        {
            < 7 => Replace(word, value),
            < 10 => Replace(word, text[Around(text, elsewhere, Delimiters)]),
            < 13 => text.Insert(word.End.Value, value),
            13 => Replace(at..Math.Min(text.Length, at + random.Next(5)), value),
            14 or 15 => Replace(line, ""),
            16 => Replace(line, text[Around(text, elsewhere, ['\n'])]),
            17 => text.Insert(line.Start.Value, $"{text[line]}\n"),
            18 => Replace(at..(at + 1), $"{(char)random.Next(256)}"),
            _ => text[..at],
        };

        string Replace(Range range, string with) => text[..range.Start] + with + text[range.End..];
    }

    private static Range Around(string text, int at, char[] delimiters)
    {
        var start = at == 0 ? 0 : text.LastIndexOfAny(delimiters, at - 1) + 1;
        var end = text.IndexOfAny(delimiters, at);
        return start..(end < 0 ? text.Length : end);
    }

    private byte[] WithPartChanged(byte[] file)
    {
        var content = new MemoryStream();
        content.Write(file);
        using (var archive = new ZipArchive(content, ZipArchiveMode.Update))
        {
            var parts = archive.Entries.Where(
                entry => entry.FullName.Contains("sheet", StringComparison.Ordinal) || random.Next(3) == 0).ToList();
            using var part = parts[random.Next(parts.Count)].Open();
            var bytes = new byte[part.Length];
            part.ReadExactly(bytes);
            part.SetLength(0);
            part.Write(Mutate(bytes));
        }

        return content.ToArray();
    }
}
