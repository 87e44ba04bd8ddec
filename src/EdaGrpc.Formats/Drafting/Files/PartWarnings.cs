using EdaGrpc.Formats.Reading;

namespace EdaGrpc.Formats.Drafting.Files;

/// <summary>A warning is about few of a file's many tasks, so only those get their label made.</summary>
internal static class PartWarnings
{
    public static void AddIf(this WarningList warnings, bool condition, string sentence, FilePart part)
    {
        if (condition)
        {
            warnings.Add(sentence, part.Label);
        }
    }
}
