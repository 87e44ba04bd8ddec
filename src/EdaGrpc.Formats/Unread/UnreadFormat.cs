using System.Text;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Unread;

/// <summary>Names the files of scheduling programs that we do not read, and says how to get one that we do.</summary>
internal sealed class UnreadFormat : IProblemFormat
{
    private const int HeadLength = 2048;
    private const string ExportAsProject = "Export it from there as Microsoft Project XML.";

    public string Name => "unread";

    private static ReadOnlySpan<byte> CompoundFile => [0xD0, 0xCF, 0x11, 0xE0];

    public bool Recognises(SourceFile file) => Advice(file) is not null;

    public Problem Read(Import import) => throw import.File.Error(Advice(import.File)!);

    private static string? Advice(SourceFile file)
    {
        var bytes = file.Bytes.Span;
        var head = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, HeadLength)]);
        var extension = Path.GetExtension(file.Name).ToLowerInvariant();
        if (bytes.StartsWith(CompoundFile))
        {
            return extension is ".mpp" or ".mpt" || bytes.IndexOf("MSProject."u8) >= 0
                ? "This is Microsoft Project's own .mpp format. Save it as XML from Microsoft Project (File, Save As, "
                    + "XML Format), "
                    + "or open it in ProjectLibre and save it there."
                : null;
        }

        return Program(head, extension, file) is var (program, how)
            ? $"This is a file of {program}, which is not read. {how}"
            : null;
    }

    private static (string Program, string How)? Program(string head, string extension, SourceFile file)
    {
        var isXml = head.TrimStart('\u00EF', '\u00BB', '\u00BF', ' ', '\r', '\n').StartsWith('<');
        var isBinary = head.Contains('\0') && !head.StartsWith("\u00FF\u00FE", StringComparison.Ordinal);
        return head switch
        {
            ['M', 'P', 'X', ',' or ';', ..] =>
                ("Microsoft Project 98 or earlier (.mpx)", "Open it in ProjectLibre and save it there."),
            _ when isXml && Has("mrproject-version") => ("GNOME Planner", ExportAsProject),
            _ when isXml && Has("omnigroup.com/namespace/OmniPlan") => ("OmniPlan", ExportAsProject),
            _ when isXml && Has("Application=\"CDProject\"") => ("ConceptDraw PROJECT", ExportAsProject),
            _ when Has("application/x-vnd.kde.plan") || Has("application/x-vnd.kde.kplato") =>
                ("Calligra Plan", "Copy its tasks into a spreadsheet."),
            _ when head.StartsWith("PPX!!!!", StringComparison.Ordinal) => ("Phoenix Project Manager", ExportAsProject),
            _ when head.StartsWith("VOLM", StringComparison.Ordinal) && Has("\nPROJ") =>
                ("the SDEF exchange format", "Import it into Primavera P6 and export an XER file."),
            _ when extension is ".oplx" && file.IsZip => ("OmniPlan", ExportAsProject),
            _ when extension is ".pp" or ".astabase" && (isBinary || head.StartsWith("#0", StringComparison.Ordinal)) =>
                ("Asta Powerproject", "Export it from there as Microsoft Project XML or as Primavera XER."),
            _ when Has("!Self-Extracting Primavera Project") || (extension is ".prx" or ".stx" && isBinary) =>
                ("Primavera P3 or SureTrak", "Import it into Primavera P6 and export an XER file."),
            _ when extension is ".mpd" && isBinary =>
                ("Microsoft Project's database format (.mpd)", "Save it as XML from Microsoft Project."),
            _ when extension is ".fts" && isBinary => ("FastTrack Schedule", ExportAsProject),
            _ when extension is ".sp" && isBinary => ("Synchro", ExportAsProject),
            _ when extension is ".tjp" && Has("project ") =>
                ("TaskJuggler", "Have it write an export report in the format mspxml."),
            _ when head.StartsWith("SQLite format 3\0", StringComparison.Ordinal) =>
                ("an SQLite database, as Primavera P6 and Asta Powerproject keep", "Export the project as XER or as "
                    + "Microsoft Project XML."),
            _ => null,
        };

        bool Has(string mark) => head.Contains(mark, StringComparison.Ordinal);
    }
}
