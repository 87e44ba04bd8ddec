using EdaGrpc.Formats.Drafting.Importing;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Microsoft Project XML (MSPDI), which ProjectLibre and others write too.</summary>
internal sealed class MspdiFormat : IProblemFormat
{
    public string Name => "mspdi";

    // Any other XML is refused here too. A task list's title may begin with a bracket, but it closes no element.
    public bool Recognises(SourceFile file) => file.FirstCharacter == '<'
        && (file.Text.AsSpan().TrimStart() is [_, '?' or '!', ..]
            || XmlRecords.RootName(file) == "Project"
            || file.Text.Contains("</", StringComparison.Ordinal));

    public Problem Read(Import import) => FileImport.Read(MspdiReader.Read(import.File, import), import);
}
