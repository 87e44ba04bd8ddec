using System.Security.Cryptography.X509Certificates;

namespace EdaGrpc.Client;

/// <summary>How an <see cref="EdaClient"/> connects and retries.</summary>
public sealed record EdaClientOptions
{
    /// <summary>An API key or a JWT, sent as a bearer token. Default: none.</summary>
    public string? Credential { get; init; }

    /// <summary>
    /// Asked before every attempt, for tokens that expire. It takes precedence over <see cref="Credential"/>.
    /// </summary>
    public Func<CancellationToken, ValueTask<string>>? CredentialProvider { get; init; }

    /// <summary>
    /// How long to keep trying a server that is full, or that has answered before and is now away. Zero turns retries
    /// off. Default one minute. A server that has never answered gets three tries, so that a wrong address fails fast.
    /// </summary>
    public TimeSpan RetryFor { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The roots to trust instead of the system's. A <see cref="HttpHandler"/> of the caller's sets its own.
    /// </summary>
    public X509Certificate2Collection? CertificateAuthorities { get; init; }

    /// <summary>For a proxy or a client certificate. The caller disposes it. Default: a handler of our own.</summary>
    public HttpMessageHandler? HttpHandler { get; init; }
}
