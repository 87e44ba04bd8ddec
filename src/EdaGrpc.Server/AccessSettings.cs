namespace EdaGrpc.Server;

/// <summary>Encryption and authentication. By default there is neither, which only a loopback server may do.</summary>
public sealed record AccessSettings
{
    /// <summary>
    /// Entries of the form <c>caller:key</c>, with keys of 16 characters or more. A caller may have several.
    /// </summary>
    public IReadOnlyList<string> ApiKeys { get; init; } = [];

    /// <summary>The OpenID Connect provider whose tokens are accepted.</summary>
    public string? JwtAuthority { get; init; }

    /// <summary>Instead of an authority: a PEM public key, or a shared secret of 32 bytes or more.</summary>
    public string? JwtKey { get; init; }

    /// <summary>The tokens' <c>iss</c>, in place of the authority's. Required with <see cref="JwtKey"/>.</summary>
    public string? JwtIssuer { get; init; }

    /// <summary>The tokens' <c>aud</c>. Required with an authority or a key.</summary>
    public string? JwtAudience { get; init; }

    /// <summary>Allows listening beyond loopback without keys or tokens. It has no effect once those are set.</summary>
    public bool AllowAnonymous { get; init; }

    /// <summary>The path of a PEM certificate, followed by its chain. It turns TLS on for both ports.</summary>
    public string? TlsCertificate { get; init; }

    /// <summary>The path of its PEM private key. Default: the certificate's file.</summary>
    public string? TlsKey { get; init; }

    /// <summary>Names, besides <c>localhost</c> and IP addresses, under which the HTTP port answers.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>Other sites whose pages may call the API, such as <c>https://planner.example.com</c>.</summary>
    public IReadOnlyList<string> AllowedOrigins { get; init; } = [];

    internal bool RequiresCredentials => ApiKeys.Count > 0 || JwtAuthority is not null || JwtKey is not null;

    /// <summary>Leaves the values out, since some are secrets.</summary>
    public override string ToString() => nameof(AccessSettings);
}
