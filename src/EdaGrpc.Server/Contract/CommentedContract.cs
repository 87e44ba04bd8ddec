using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace EdaGrpc.Server.Contract;

/// <summary>The contract's descriptors with their comments, which the generated code leaves out.</summary>
internal static class CommentedContract
{
    private static readonly Lazy<IReadOnlyList<FileDescriptor>> Files = new(Load);

    public static IEnumerable<ServiceDescriptor> Services => Files.Value.SelectMany(file => file.Services);

    /// <summary>The comment before a declaration, as running text.</summary>
    public static string CommentOn(DescriptorBase declared)
    {
        var lines = (declared.Declaration?.LeadingComments ?? "").Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => !line.StartsWith("buf:lint:", StringComparison.Ordinal));
        var paragraphs = string.Join('\n', lines).Trim().Split("\n\n");
        return string.Join("\n\n", paragraphs.Select(paragraph => paragraph.Replace('\n', ' ')));
    }

    private static IReadOnlyList<FileDescriptor> Load()
    {
        var own = ProtoFiles.Descriptors().File.ToDictionary(file => file.Name);

        // Reflection knows only what a service's file imports, and a client needs these to print an error's details.
        FileDescriptor[] errorTypes = [Status.Descriptor.File, BadRequest.Descriptor.File];
        var services = Contract.Services.All.Select(service => service.File).ToList();
        services.ForEach(file => own[file.Name].Dependency.AddRange(errorTypes.Select(imported => imported.Name)));

        var importsFirst = errorTypes.Concat(services).SelectMany(WithImports).Distinct();
        return FileDescriptor.BuildFromByteStrings(
            importsFirst.Select(file => own.GetValueOrDefault(file.Name)?.ToByteString() ?? file.SerializedData),
            [Google.Api.AnnotationsExtensions.Http]);
    }

    private static IEnumerable<FileDescriptor> WithImports(FileDescriptor file) =>
        file.Dependencies.SelectMany(WithImports).Append(file);
}
