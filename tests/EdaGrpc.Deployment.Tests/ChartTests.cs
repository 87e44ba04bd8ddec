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
    [InlineData("--set listen.httpPort=5080", "must differ")]
    [InlineData("--set service.httpPort=5080", "must differ")]
    [InlineData("--set tls.existingSecret=t,listen.healthPort=5081", "must differ")]
    [InlineData("--set resources.limits.cpu=1500m", "Lower both")]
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

    [Theory]
    [InlineData("", null, "4")]
    [InlineData("16k", "grpc_buffer_size 16k;", null)]
    public async Task Behind_the_grpc_ingress_either_the_buffer_grows_or_errors_shrink(
        string size, string? snippet, string? kilobytes)
    {
        var chart = await Chart.RenderAsync(
            $"--set ingress.enabled=true,ingress.grpcHost=grpc.example.com,ingress.grpcBufferSize={size}");

        var annotations = chart["Ingress"]["metadata"]!["annotations"]!;
        Assert.Equal(snippet, (string?)annotations["nginx.ingress.kubernetes.io/configuration-snippet"]);
        Assert.Equal(kilobytes, (string?)chart.Variable("EDA_MAX_ERROR_KB")?["value"]);
    }

    [Fact]
    public async Task The_pool_size_reaches_the_server_beside_the_url()
    {
        var chart = await Chart.RenderAsync($"{Postgres} --set database.poolSize=2");

        Assert.Equal("2", $"{chart.Variable("EDA_DATABASE_POOL_SIZE")!["value"]}");
    }

    [Fact]
    public async Task The_production_values_name_every_custom_kind_that_they_need()
    {
        var chart = await Chart.RenderAsync("-f deploy/values-production.yaml");
        var values = File.ReadLines(Path.Combine(TestEnvironment.RepositoryRoot, "deploy", "values-production.yaml"));

        var custom = chart.Kinds.Where(
            kind => $"{chart[kind]["apiVersion"]}".Split('/')[0] is "keda.sh" or "gateway.networking.k8s.io");

        Assert.NotEmpty(custom);
        Assert.All(
            custom, kind => Assert.Contains(kind, string.Concat(values.TakeWhile(line => line.StartsWith('#')))));
    }
}
