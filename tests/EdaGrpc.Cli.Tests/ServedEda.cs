using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EdaGrpc.Cli.Tests;

/// <summary>One <c>eda serve</c> on free ports, with TLS and an API key.</summary>
public sealed class ServedEda : IAsyncLifetime
{
    internal const string Key = "a-key-for-the-tests";

    private readonly Eda _eda = new();
    private RunningCommand? _server;

    internal string Address { get; private set; } = "";

    internal string Certificate => _eda.PathOf("server.crt");

    public async ValueTask InitializeAsync()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=eda-test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _eda.Write("server.crt", certificate.ExportCertificatePem());
        _eda.Write("server.key", key.ExportPkcs8PrivateKeyPem());
        _eda.Variables.AddRange(("EDA_TLS_CERTIFICATE", "server.crt"), ("EDA_TLS_KEY", "server.key"), ("EDA_API_KEYS", $"tests:{Key}"));
        _server = _eda.Start("serve", "--grpc-port", "0", "--http-port", "0", "--data-dir", "data");
        Address = (await _server.LineWithAsync("gRPC")).Split(' ')[^1];
    }

    public ValueTask DisposeAsync()
    {
        _server?.Dispose();
        _eda.Dispose();
        return ValueTask.CompletedTask;
    }
}
