using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace EdaGrpc.Deployment.Tests;

/// <summary>
/// Kubernetes' own API server, etcd and controller manager, on loopback. There is no scheduler and no container engine,
/// so pods are admitted and never run.
/// </summary>
internal sealed class ControlPlane : IAsyncDisposable
{
    public const string Namespace = "planning";

    private readonly Scratch _scratch = new();
    private readonly Stack<ChildProcess> _processes = [];

    private string Configuration => _scratch.PathOf("kubeconfig");

    public async Task StartAsync()
    {
        var store = $"http://127.0.0.1:{Scratch.FreePort()}";
        var peers = $"http://127.0.0.1:{Scratch.FreePort()}";
        Start(
            "etcd",
            $"--data-dir={_scratch.PathOf("etcd")}",
            $"--listen-client-urls={store}",
            $"--advertise-client-urls={store}",
            $"--listen-peer-urls={peers}",
            $"--initial-advertise-peer-urls={peers}",
            $"--initial-cluster=default={peers}");

        using var key = RSA.Create(2048);
        var keyFile = _scratch.Write("accounts.key", key.ExportRSAPrivateKeyPem());
        var token = RandomNumberGenerator.GetHexString(32);
        var port = Scratch.FreePort();
        var api = Start(
            "kube-apiserver", $"--etcd-servers={store}", $"--secure-port={port}", $"--cert-dir={_scratch.Folder}",
            "--bind-address=127.0.0.1", "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none",
            $"--service-account-key-file={keyFile}", $"--service-account-signing-key-file={keyFile}",
            "--service-account-issuer=tests",
            "--service-cluster-ip-range=10.0.0.0/24",
            "--enable-priority-and-fairness=false",
            $"--token-auth-file={_scratch.Write("tokens.csv", $"{token},tests,1,system:masters")}");
        _scratch.Write("kubeconfig", $$"""
            apiVersion: v1
            kind: Config
            current-context: tests
            clusters:
              - name: tests
                cluster: { server: "https://127.0.0.1:{{port}}", certificate-authority: apiserver.crt }
            users: [{ name: tests, user: { token: "{{token}}" } }]
            contexts: [{ name: tests, context: { cluster: tests, user: tests, namespace: {{Namespace}} } }]
            """);
        await Wait.UntilAsync(
            () => Task.FromResult(api.Log),
            log => api.HasExited || log.Contains("Serving securely", StringComparison.Ordinal));
        Assert.False(api.HasExited, api.Log);
        await Wait.UntilAsync(() => RunAsync("kubectl", "get --raw /readyz"), answer => answer.Code == 0);

        Start(
            "kube-controller-manager", $"--kubeconfig={Configuration}", "--secure-port=0", "--leader-elect=false",
            "--controllers=deployment,replicaset,serviceaccount,garbagecollector,pvc-protection");
        await KubectlAsync($"create namespace {Namespace}");
        await KubectlAsync($"label namespace {Namespace} pod-security.kubernetes.io/enforce=restricted");
        await Wait.UntilAsync(() => ListAsync("serviceaccounts"), accounts => accounts.Count > 0);
    }

    public async Task<string> HelmAsync(string arguments) => (await RunAsync("helm", arguments)).Expect(0).Output;

    public async Task<string> KubectlAsync(string arguments) => (await RunAsync("kubectl", arguments)).Expect(0).Output;

    public async Task<List<JsonNode>> ListAsync(string kinds) =>
        [.. Chart.Items(JsonNode.Parse(await KubectlAsync($"get {kinds} --output json"))!["items"])];

    /// <summary>
    /// Runs a client in the repository's root, against this control plane and with none of the user's settings.
    /// </summary>
    public Task<Outcome> RunAsync(string program, string arguments, string input = "") => RunningCommand.RunAsync(
        [TestEnvironment.Tool(program), .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)],
        TestEnvironment.RepositoryRoot,
        [("KUBECONFIG", Configuration), ("HOME", _scratch.Folder), ("HELM_NAMESPACE", Namespace)],
        input);

    public async ValueTask DisposeAsync()
    {
        while (_processes.TryPop(out var process))
        {
            await process.DisposeAsync();
        }

        _scratch.Dispose();
    }

    private ChildProcess Start(string program, params string[] arguments)
    {
        _processes.Push(new ChildProcess(new ProcessStartInfo(TestEnvironment.Tool(program), arguments)));
        return _processes.Peek();
    }
}
