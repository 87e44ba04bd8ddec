using System.Text.Json.Nodes;

namespace EdaGrpc.Deployment.Tests;

public sealed class ChartTests
{
    private const string Postgres = "--set database.existingSecret=db";

    [Theory]
    [InlineData("", "PersistentVolumeClaim Secret")]
    [InlineData("--set auth.enabled=false,persistence.enabled=false,networkPolicy.enabled=true", "NetworkPolicy")]
    [InlineData("--set auth.jwt.existingSecret=jwt,auth.jwt.issuer=us,auth.jwt.audience=eda,persistence.existingClaim=own", "")]
    [InlineData($"{Postgres} --set replicaCount=3,podDisruptionBudget.enabled=true", "PodDisruptionBudget Secret")]
    [InlineData("-f tests/EdaGrpc.Deployment.Tests/values-ingress.yaml", "HorizontalPodAutoscaler Ingress Ingress NetworkPolicy")]
    [InlineData("-f deploy/values-production.yaml", "GRPCRoute HTTPRoute NetworkPolicy PodDisruptionBudget ScaledObject TriggerAuthentication")]
    public async Task Supported_values_lint_and_render_valid_manifests(string values, string optionalKinds)
    {
        (await Chart.HelmAsync($"lint --strict charts/eda-grpc {values}")).Expect(0);

        var chart = await Chart.RenderAsync(values);

        Assert.Equal($"Deployment Pod Service {optionalKinds}".Trim().Split(' ').Order(StringComparer.Ordinal), chart.Kinds);
        Assert.Distinct(Chart.Items(chart.Container["env"]).Select(variable => $"{variable["name"]}"));
        var selector = chart["Service"]["spec"]!["selector"]!.AsObject();
        Assert.True(Selects(chart["Deployment"]["spec"]!["template"]!));
        Assert.False(Selects(chart["Pod"]));

        bool Selects(JsonNode pod) => selector.All(label => $"{pod["metadata"]!["labels"]![label.Key]}" == $"{label.Value}");
    }

    [Theory]
    [InlineData("--set securityContext.readOnlyRoot=true", "readOnlyRoot is not in the schema")]
    [InlineData("--set securityContext.privileged=no", "must be boolean")]
    public async Task The_schemas_catch_a_misspelt_field_and_a_wrong_type(string values, string words) =>
        Assert.Contains(words, (await Chart.ValidateAsync(values)).Expect(1).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("--set replicaCount=2", "SQLite serves one replica")]
    [InlineData("--set keda.enabled=true", "SQLite serves one replica")]
    [InlineData("--set autoscaling.enabled=true", "SQLite serves one replica")]
    [InlineData($"{Postgres} --set keda.enabled=true,autoscaling.enabled=true", "Enable one")]
    [InlineData($"{Postgres} --set keda.enabled=true,jobWorkers=0", "jobWorkers must be 1")]
    [InlineData("--set keda.minReplicas=11", "must not exceed")]
    [InlineData("--set auth.enabled=false,auth.apiKeys.existingSecret=keys", "would be ignored")]
    [InlineData("--set auth.jwt.authority=https://login.example.com", "audience is required")]
    [InlineData("--set auth.jwt.existingSecret=jwt,auth.jwt.audience=eda", "needs auth.jwt.issuer")]
    [InlineData("--set auth.jwt.audience=eda", "needs an authority")]
    [InlineData("--set ingress.enabled=true", "grpcHost")]
    [InlineData("--set gateway.enabled=true", "parentRefs")]
    [InlineData("--set replicas=2", "'replicas' not allowed")]
    [InlineData("--set listen.grpcPort=70000", "grpcPort")]
    public async Task Values_that_cannot_work_are_refused_with_the_reason(string values, string words) =>
        Assert.Contains(words, (await Chart.TemplateAsync(values)).Expect(1).Error, StringComparison.Ordinal);

    [Fact]
    public async Task The_defaults_are_locked_down_and_the_grace_period_follows_the_drain()
    {
        var chart = await Chart.RenderAsync("--set drain.timeoutSeconds=100");

        Assert.Null(chart.Variable("EDA_ALLOW_ANONYMOUS"));
        Assert.NotNull(chart.Variable("EDA_API_KEYS")!["valueFrom"]!["secretKeyRef"]);
        Assert.True((bool)chart.Pod["securityContext"]!["runAsNonRoot"]!);
        Assert.True((bool)chart.Container["securityContext"]!["readOnlyRootFilesystem"]!);
        Assert.False((bool)chart.Pod["enableServiceLinks"]!);
        Assert.Equal("Recreate", $"{chart["Deployment"]["spec"]!["strategy"]!["type"]}");
        Assert.Equal(("100s", 110), ($"{chart.Variable("EDA_SHUTDOWN_TIMEOUT")!["value"]}", (int)chart.Pod["terminationGracePeriodSeconds"]!));
    }
}
