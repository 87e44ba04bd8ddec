using System.Xml;

namespace EdaGrpc.Formats.Reading;

/// <summary>What any XML that we read is held to.</summary>
internal static class XmlLimits
{
    private const int MaxDepth = 64;

    public static void CheckDepth(XmlReader reader, SourceFile file)
    {
        if (reader.Depth > MaxDepth)
        {
            throw file.Error($"Its XML is nested more than {MaxDepth} deep.");
        }
    }
}
