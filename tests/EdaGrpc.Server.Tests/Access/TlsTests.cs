using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdaGrpc.Server.Tests.Hosting;
using Grpc.Health.V1;
using Grpc.Net.Client;

namespace EdaGrpc.Server.Tests.Access;

public sealed class TlsTests
{
    [Fact]
    public async Task Both_ports_are_encrypted_and_a_renewed_certificate_needs_no_restart()
    {
        using var scratch = new Scratch();
        using var first = Issue(scratch);
        await using var server = await LocalServer.StartAsync(
            $"EDA_TLS_CERTIFICATE={scratch.PathOf("tls.crt")}", $"EDA_TLS_KEY={scratch.PathOf("tls.key")}", "EDA_HEALTH_PORT=0");

        await AssertServesAsync(server, first);
        await Assert.ThrowsAsync<RpcException>(() => server.Client.ListStrategiesAsync(Soon));
        using var probes = GrpcChannel.ForAddress(server.Addresses.Health!);
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, await HealthTests.CheckAsync(probes, "readiness"));

        scratch.Write("tls.crt", "half written");
        await AssertServesAsync(server, first);
        using var renewed = Issue(scratch);
        await AssertServesAsync(server, renewed);
    }

    private static async Task AssertServesAsync(LocalServer server, X509Certificate2 trusted)
    {
        using var http = new HttpClient(new SocketsHttpHandler
        {
            SslOptions = { CertificateChainPolicy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { trusted } } },
        });

        Assert.NotEmpty(await server.Connect(new() { CertificateAuthorities = [trusted] }).ListStrategiesAsync(Soon));
        Assert.Contains("paced", await http.GetStringAsync($"https://{server.Addresses.Http.Authority}/v1/strategies", Soon));
    }

    private static X509Certificate2 Issue(Scratch scratch)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest($"CN={Guid.NewGuid()}", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        scratch.Write("tls.key", key.ExportPkcs8PrivateKeyPem());
        scratch.Write("tls.crt", certificate.ExportCertificatePem());
        return certificate;
    }
}
