using System.IO.Compression;
using System.Text.Json;
using Grpc.Reflection;
using Microsoft.AspNetCore.Routing;

namespace EdaGrpc.Server.Contract;

/// <summary>The contract in the forms that clients are generated from: its files, OpenAPI and reflection.</summary>
internal static class ContractEndpoints
{
    private static readonly Lazy<byte[]> Archive = new(Zip);
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };
    private static readonly Lazy<byte[]> OpenApi = new(
        () => JsonSerializer.SerializeToUtf8Bytes(OpenApiDocument.Create(), Indented));

    public static void AddContract(this IServiceCollection services)
    {
        services.AddSingleton(_ => new ReflectionServiceImpl(Listed()));
        services.AddSingleton(_ => new ReflectionV1ServiceImpl(Listed()));
        services.AddGrpcReflection();
    }

    /// <summary>The files and the document are the same on every server, so they need no credential.</summary>
    public static void MapContract(this IEndpointRouteBuilder endpoints)
    {
        Map("/openapi.json", () => TypedResults.Bytes(OpenApi.Value, "application/json; charset=utf-8"));
        Map("/protos.zip", () => TypedResults.Bytes(Archive.Value, "application/zip", "protos.zip"));
        foreach (var path in ProtoFiles.Paths)
        {
            Map($"/protos/{path}", () => TypedResults.Bytes(ProtoFiles.Read(path), "text/plain; charset=utf-8"));
        }

        void Map(string route, Func<IResult> answer) =>
            endpoints.MapMethods(route, [HttpMethods.Get, HttpMethods.Head], context => answer().ExecuteAsync(context));
    }

    private static Google.Protobuf.Reflection.ServiceDescriptor[] Listed() =>
    [
        .. CommentedContract.Services,
        Grpc.Health.V1.Health.Descriptor,
        Grpc.Reflection.V1.ServerReflection.Descriptor,
        Grpc.Reflection.V1Alpha.ServerReflection.Descriptor,
    ];

    private static byte[] Zip()
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var path in ProtoFiles.Paths)
            {
                using var entry = archive.CreateEntry($"protos/{path}").Open();
                entry.Write(ProtoFiles.Read(path));
            }
        }

        return bytes.ToArray();
    }
}
