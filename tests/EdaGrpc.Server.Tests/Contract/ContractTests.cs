using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdaGrpc.Server.Contract;
using Microsoft.OpenApi;

namespace EdaGrpc.Server.Tests.Contract;

public sealed class ContractTests
{
    private const string Locked = "EDA_API_KEYS=ana:0123456789abcdef";

    [Fact]
    public async Task The_served_files_hold_every_import_and_need_no_key()
    {
        await using var server = await LocalServer.StartAsync(Locked);

        using var archive = new ZipArchive(new MemoryStream(await server.Http.GetByteArrayAsync("protos.zip", Soon)));

        var imports = Services.All.SelectMany(service => WithImports(service.File))
            .Select(file => $"protos/{file.Name}");
        Assert.Superset(
            imports.Append("protos/google/rpc/error_details.proto").ToHashSet(),
            archive.Entries.Select(entry => entry.FullName).ToHashSet());
        var source = Path.Combine(TestEnvironment.RepositoryRoot, "protos", "eda", "v1", "solver.proto");
        Assert.Equal(
            await File.ReadAllTextAsync(source, Soon),
            await server.Http.GetStringAsync("protos/eda/v1/solver.proto", Soon));
    }

    /// <summary>
    /// Without the options, Java took the proto package, and Go the last part of a path that ends as the files' does.
    /// </summary>
    [Fact]
    public void Go_and_Java_get_the_package_names_that_they_had_without_options() => Assert.All(
        ProtoFiles.Paths.Where(path => path.StartsWith("eda/", StringComparison.Ordinal)),
        path =>
        {
            var options = Services.All.SelectMany(service => WithImports(service.File))
                .First(file => file.Name == path).GetOptions();
            Assert.Equal(("edagrpc/eda/v1", "eda.v1"), (options.GoPackage, options.JavaPackage));
        });

    [Fact]
    public async Task The_OpenAPI_document_is_valid_and_has_every_call_with_its_comment()
    {
        await using var server = await LocalServer.StartAsync(Locked);

        var read = Microsoft.OpenApi.OpenApiDocument.Parse(
            await server.Http.GetStringAsync("openapi.json", Soon), "json");

        Assert.Empty(read.Diagnostic!.Errors.Concat(read.Diagnostic.Warnings));
        Assert.Empty(read.Document!.Validate(ValidationRuleSet.GetDefaultRuleSet()));
        var operations = read.Document!.Paths.Values.SelectMany(path => path.Operations!.Values).ToList();
        Assert.Equal(
            Services.All.SelectMany(service => service.Methods).Select(method => method.Name).Order(),
            operations.Select(operation => operation.OperationId).Order());
        Assert.All(operations, operation => Assert.Matches(@"^[A-Z](?!.*buf:lint).*\.$", operation.Description));
    }

    [Fact]
    public async Task Real_answers_and_errors_match_their_schemas()
    {
        await using var server = await LocalServer.StartAsync();
        var schemas = JsonNode.Parse(
            await server.Http.GetStringAsync("openapi.json", Soon))!["components"]!["schemas"]!;
        var example = await File.ReadAllTextAsync(
            Path.Combine(TestEnvironment.RepositoryRoot, "examples", "portfolio.json"), Soon);
        var request = Brief(problem: Problem.Parser.ParseJson(example));
        var id = (await server.Client.SubmitJobAsync(request, cancellation: Soon)).Id;

        foreach (var (route, schema) in new[]
        {
            ($"v1/jobs/{id}/result?wait=100s", "GetJobResultResponse"), ($"v1/jobs/{id}/input", "GetJobInputResponse"),
            ("v1/strategies", "ListStrategiesResponse"), ("v1/jobs?pageSize=-1", "Status"),
        })
        {
            using var response = await server.Http.GetAsync(route, Soon);
            AssertMatches(await response.BodyAsync(), schemas[schema]!, schemas);
        }
    }

    private static IEnumerable<Google.Protobuf.Reflection.FileDescriptor> WithImports(
        Google.Protobuf.Reflection.FileDescriptor file) =>
        file.Dependencies.SelectMany(WithImports).Append(file);

    private static void AssertMatches(JsonNode value, JsonNode schema, JsonNode all)
    {
        if ((schema["allOf"]?[0] ?? schema)["$ref"] is { } reference)
        {
            schema = all[$"{reference}".Split('/')[^1]]!;
        }

        var type = value.GetValueKind() is JsonValueKind.True or JsonValueKind.False
            ? "boolean"
            : $"{value.GetValueKind()}".ToLowerInvariant();
        Assert.True(
            $"{schema["type"]}".Replace("integer", "number", StringComparison.Ordinal) == type,
            $"{value.GetPath()} is a {type}.");
        Assert.Matches($"{schema["pattern"]}", value is JsonValue ? $"{value}" : "");
        Assert.True(
            schema["enum"]?.AsArray().Any(choice => $"{choice}" == $"{value}") != false,
            $"{value.GetPath()} is {value}.");
        foreach (var item in value as JsonArray ?? [])
        {
            AssertMatches(item!, schema["items"]!, all);
        }

        foreach (var (name, field) in value as JsonObject ?? [])
        {
            var known = schema["additionalProperties"] ?? schema["properties"]![name];
            Assert.True(
                known is not null && field is not null, $"{value.GetPath()}.{name} is null, or not in the schema.");
            AssertMatches(field, known, all);
        }
    }
}
