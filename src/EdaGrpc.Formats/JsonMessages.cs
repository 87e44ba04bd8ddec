using EdaGrpc.Formats.Json;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Formats;

/// <summary>Reads any message of the contract from proto3 JSON, strictly.</summary>
public static class JsonMessages
{
    /// <summary>A misspelt or repeated field is refused.</summary>
    /// <exception cref="ProblemFormatException">With the line, the field's path and the cause.</exception>
    public static IMessage Read(InputFile file, MessageDescriptor type) =>
        new JsonMessageReader(new Import(SourceFile.Of(file), [], folder: null)).Read(type);
}
