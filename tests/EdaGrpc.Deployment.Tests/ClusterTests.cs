using System.Text.Json.Nodes;

namespace EdaGrpc.Deployment.Tests;

public sealed class ClusterTests : IAsyncDisposable
{
    private const string Today = "eda-grpc charts/eda-grpc";

    private readonly ControlPlane _cluster = new();

    [Fact]
    public async Task The_key_and_the_claim_outlast_an_upgrade_a_move_to_postgres_a_rollback_and_an_uninstall()
    {
        var releasedChart =
            Path.GetRelativePath(TestEnvironment.RepositoryRoot, new Release("0.1.0").PathOf("charts/eda-grpc"));
        await _cluster.StartAsync();

        await _cluster.HelmAsync($"install eda-grpc {releasedChart}");
        await RolledOutAsync(replicas: 1, "EDA_DATA_DIR", tag: "0.1.0");
        var kept = await KeyAndClaimAsync();

        await _cluster.HelmAsync($"upgrade {Today} --reuse-values --set image.tag=next");
        await RolledOutAsync(replicas: 1, "EDA_DATA_DIR", tag: "next");
        Assert.Equal(kept, await KeyAndClaimAsync());
        await AssertRestrictedAsync();

        // In two steps, as the manual says: Kubernetes would first scale the old pods, and SQLite serves one.
        await _cluster.KubectlAsync("create secret generic eda-database --from-literal=url=postgres://eda@db/eda");
        await _cluster.HelmAsync($"upgrade {Today} --reuse-values --set database.existingSecret=eda-database");
        await RolledOutAsync(replicas: 1, "EDA_DATABASE", tag: "next");
        await _cluster.HelmAsync(
            $"upgrade {Today} --reuse-values --set replicaCount=3,podDisruptionBudget.enabled=true");
        await RolledOutAsync(replicas: 3, "EDA_DATABASE", tag: "next");
        Assert.Equal(kept, await KeyAndClaimAsync());

        await _cluster.HelmAsync("rollback eda-grpc 1");
        var pod = (await RolledOutAsync(replicas: 1, "EDA_DATA_DIR", tag: "0.1.0")).Single();
        Assert.Contains(
            Chart.Items(pod["spec"]!["volumes"]),
            volume => $"{volume["persistentVolumeClaim"]?["claimName"]}" == "eda-grpc");
        Assert.Equal(kept, await KeyAndClaimAsync());

        await _cluster.HelmAsync("rollback eda-grpc 2");
        await _cluster.HelmAsync("uninstall eda-grpc");
        await Wait.UntilAsync(
            () => _cluster.ListAsync("deployments,pods,services,poddisruptionbudgets"), left => left.Count == 0);
        Assert.Equal(kept, await KeyAndClaimAsync());

        await _cluster.HelmAsync($"install {Today} --set image.tag=next");
        await RolledOutAsync(replicas: 1, "EDA_DATA_DIR", tag: "next");
        Assert.Equal(kept, await KeyAndClaimAsync());
        await _cluster.HelmAsync($"upgrade {Today} --values tests/EdaGrpc.Deployment.Tests/values-ingress.yaml");
    }

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    private static bool Matches(JsonNode pod, string variable, string tag)
    {
        var container = pod["spec"]!["containers"]![0]!;
        return $"{container["image"]}".EndsWith($":{tag}", StringComparison.Ordinal)
            && Chart.Items(container["env"]).Any(entry => $"{entry["name"]}" == variable);
    }

    /// <summary>The test pod is admitted too, and the namespace does refuse a pod that breaks the standard.</summary>
    private async Task AssertRestrictedAsync()
    {
        const string Try = "create --dry-run=server --filename -";
        var testPod = await _cluster.HelmAsync("get hooks eda-grpc");
        var unsafePod = testPod.Replace("runAsNonRoot: true", "runAsNonRoot: false", StringComparison.Ordinal);

        (await _cluster.RunAsync("kubectl", Try, testPod)).Expect(0);
        Assert.Contains("violates PodSecurity", (await _cluster.RunAsync("kubectl", Try, unsafePod)).Expect(1).Error);
    }

    private async Task<(string Key, string Claim)> KeyAndClaimAsync()
    {
        var both = await _cluster.ListAsync("secret/eda-grpc-api-key persistentvolumeclaim/eda-grpc");
        Assert.Null(both[1]["metadata"]!["deletionTimestamp"]);
        return ((string)both[0]["data"]!["api-keys"]!, (string)both[1]["metadata"]!["uid"]!);
    }

    /// <summary>
    /// Plays the kubelet's part in a rollout, which is to report pods as ready, until only the wanted ones are left.
    /// </summary>
    private Task<List<JsonNode>> RolledOutAsync(int replicas, string variable, string tag) => Wait.UntilAsync(
        async () =>
        {
            const string Ready = """{"status":{"phase":"Running","conditions":[{"type":"Ready","status":"True"}]}}""";
            var pods = await _cluster.ListAsync("pods");
            foreach (var pod in pods.Where(pod => $"{pod["status"]!["phase"]}" == "Pending"))
            {
                await _cluster.RunAsync(
                    "kubectl", $"patch pod {pod["metadata"]!["name"]} --subresource status --patch {Ready}");
            }

            return pods;
        },
        pods => pods.Count == replicas && pods.All(pod => Matches(pod, variable, tag)));
}
