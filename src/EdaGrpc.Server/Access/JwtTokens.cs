using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace EdaGrpc.Server.Access;

/// <summary>Checks a token's signature, issuer, audience and lifetime. Its subject is the caller.</summary>
internal sealed class JwtTokens(TokenValidationParameters rules)
{
    private const int ShortestSecret = 32;
    private const int LongestSubject = 255;

    private readonly JsonWebTokenHandler handler = new();

    public static JwtTokens? From(AccessSettings settings) => settings switch
    {
        { JwtAuthority: null, JwtKey: null, JwtIssuer: null, JwtAudience: null } => null,
        { JwtAuthority: null, JwtKey: null } or { JwtAuthority: not null, JwtKey: not null } =>
            throw new ServerSettingsException("For tokens, set either EDA_JWT_AUTHORITY or EDA_JWT_KEY."),
        { JwtAudience: null } => throw new ServerSettingsException("For tokens, set EDA_JWT_AUDIENCE."),
        { JwtKey: not null, JwtIssuer: null } => throw new ServerSettingsException("With EDA_JWT_KEY, set EDA_JWT_ISSUER."),
        _ => new JwtTokens(new TokenValidationParameters
        {
            ValidAudience = settings.JwtAudience,
            ValidIssuer = settings.JwtIssuer,
            IssuerSigningKey = settings.JwtKey is { } key ? KeyOf(key) : null,
            ConfigurationManager = settings.JwtAuthority is { } authority ? Discover(authority) : null,
            ClockSkew = TimeSpan.FromSeconds(5),
        }),
    };

    public async Task<Caller?> FindAsync(string token) =>
        await handler.ValidateTokenAsync(token, rules) is
        { IsValid: true, SecurityToken: JsonWebToken { Subject: { Length: > 0 and <= LongestSubject } subject } }
        && !subject.Any(char.IsControl)
            ? Caller.WithToken(subject)
            : null;

    private static ConfigurationManager<OpenIdConnectConfiguration> Discover(string authority) =>
        Uri.TryCreate(authority, UriKind.Absolute, out var address) && address is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
            ? new($"{authority.TrimEnd('/')}/.well-known/openid-configuration", new OpenIdConnectConfigurationRetriever(),
                new HttpDocumentRetriever { RequireHttps = !address.IsLoopback })
            : throw new ServerSettingsException("EDA_JWT_AUTHORITY must be an https:// address.");

    private static SecurityKey KeyOf(string text)
    {
        // A public key must never be taken for a shared secret: anyone could then sign with it.
        if (!text.Contains("-----", StringComparison.Ordinal))
        {
            return Encoding.UTF8.GetBytes(text) is { Length: >= ShortestSecret } secret
                ? new SymmetricSecurityKey(secret)
                : throw new ServerSettingsException($"EDA_JWT_KEY must be a PEM public key, or a secret of {ShortestSecret} bytes or more.");
        }

        return Import(RSA.Create(), text) is { } rsa ? new RsaSecurityKey(rsa)
            : Import(ECDsa.Create(), text) is { } curve ? new ECDsaSecurityKey(curve)
            : throw new ServerSettingsException("EDA_JWT_KEY looks like PEM, but holds no RSA or ECDSA public key.");
    }

    private static T? Import<T>(T key, string pem)
        where T : AsymmetricAlgorithm
    {
        try
        {
            key.ImportFromPem(pem);
            return key;
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            key.Dispose();
            return null;
        }
    }
}
