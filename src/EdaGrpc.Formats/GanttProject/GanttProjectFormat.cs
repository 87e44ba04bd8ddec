using EdaGrpc.Formats.Drafting.Importing;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.GanttProject;

/// <summary>GanttProject's own file, .gan.</summary>
internal sealed class GanttProjectFormat : IProblemFormat
{
    public string Name => "ganttproject";

    // Other programs' files have the same root, and are named before this is asked.
    public bool Recognises(SourceFile file) =>
        XmlRecords.RootName(file) == "project" && file.Text.Contains("<tasks", StringComparison.Ordinal);

    public Problem Read(Import import) => FileImport.Read(new GanttProjectReader(import).Read(), import);
}
