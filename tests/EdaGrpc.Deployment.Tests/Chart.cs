using System.Text.Json.Nodes;

namespace EdaGrpc.Deployment.Tests;

/// <summary>What real Helm makes of the chart with some values, once it has passed the Kubernetes schemas.</summary>
internal sealed class Chart(IReadOnlyList<JsonNode> manifests)
{
    private const string Tools = "tests/EdaGrpc.Deployment.Tests/tools";

    public IEnumerable<string> Kinds => manifests.Select(manifest => $"{manifest["kind"]}").Order(StringComparer.Ordinal);

    public JsonNode Pod => this["Deployment"]["spec"]!["template"]!["spec"]!;

    public JsonNode Container => Pod["containers"]![0]!;

    public JsonNode TestContainer => this["Pod"]["spec"]!["containers"]![0]!;

    public JsonNode this[string kind] => manifests.First(manifest => $"{manifest["kind"]}" == kind);

    public static Task<Outcome> HelmAsync(string arguments) => RunningCommand.RunAsync(
        [Helm(), .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)], TestEnvironment.RepositoryRoot);

    public static Task<Outcome> TemplateAsync(string values) => HelmAsync($"template eda charts/eda-grpc {values}");

    public static async Task<Outcome> ValidateAsync(string values) => await RunningCommand.RunAsync(
        [TestEnvironment.Tool("node"), $"{Tools}/validate-manifests.js"],
        TestEnvironment.RepositoryRoot,
        input: (await TemplateAsync(values)).Expect(0).Output);

    public static async Task<Chart> RenderAsync(string values) =>
        new([.. Items(JsonNode.Parse((await ValidateAsync(values)).Expect(0).Output))]);

    public static IEnumerable<JsonNode> Items(JsonNode? list) => list?.AsArray().Select(item => item!) ?? [];

    /// <summary>Skips the test unless <c>.ci/run install</c> has provided the schemas too.</summary>
    public static string Helm()
    {
        var schemas = Path.Combine(TestEnvironment.RepositoryRoot, Tools, "node_modules");
        TestEnvironment.Require(Directory.Exists(schemas), $"npm ci in {Tools}");
        return TestEnvironment.Tool("helm");
    }

    public JsonNode? Variable(string name) => Items(Container["env"]).SingleOrDefault(variable => $"{variable["name"]}" == name);
}
