using System.Net;

namespace EdaGrpc.Server.Access;

/// <summary>Keeps other sites that are open in a user's browser from calling the server.</summary>
internal sealed class BrowserGuard(ServerSettings settings)
{
    // A site can point its own name at 127.0.0.1 and so become the same origin. It cannot get a caller's credentials.
    private readonly bool checksHost = settings.Access.AllowedHosts.Count > 0
        || (IPAddress.IsLoopback(settings.Host) && !settings.Access.RequiresCredentials);

    public string[] AllowedOrigins { get; } = [.. settings.Access.AllowedOrigins.Select(origin =>
        Uri.TryCreate(origin, UriKind.Absolute, out var address) && address is { Scheme: "http" or "https", PathAndQuery: "/" }
            ? address.GetLeftPart(UriPartial.Authority)
            : throw new ServerSettingsException(
                $"EDA_ALLOWED_ORIGINS has '{origin}'; each must be like https://planner.example.com."))];

    public bool AllowsHost(HttpRequest request)
    {
        var host = request.Host.Host;
        return !checksHost
            || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || IPAddress.TryParse(host, out _)
            || settings.Access.AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase);
    }

    public bool AllowsOrigin(HttpRequest request)
    {
        var (origin, site) = (request.Headers.Origin.ToString(), request.Headers["Sec-Fetch-Site"].ToString());
        if (AllowedOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        // The browser's own verdict holds behind a proxy that rewrites Host, and on a GET, which has no Origin.
        return site.Length > 0
            ? site is "same-origin" or "none"
            : origin.Length == 0 || (origin.Split("://") is [_, var authority]
                && authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }
}
