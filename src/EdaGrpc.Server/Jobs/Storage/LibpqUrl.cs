using System.Text.RegularExpressions;

namespace EdaGrpc.Server.Jobs.Storage;

/// <summary>
/// psql, pg_dump and KEDA read the same URL, so it is written in libpq's words, and must mean here what it means there.
/// </summary>
internal static partial class LibpqUrl
{
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["host"] = "Host",
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    private static readonly string[] InUrl = ["user", "password", "dbname"];

    /// <summary>
    /// Each parameter by its own name, with Npgsql's keyword and value. One that Npgsql lacks keeps its name.
    /// </summary>
    /// <exception cref="FormatException">It is no such URL.</exception>
    /// <exception cref="ServerSettingsException">Its parameters contradict each other.</exception>
    public static IEnumerable<(string Name, string Keyword, string Value)> Parts(string url)
    {
        var given = Parameters(url);
        SettleHosts(given);
        SettleTls(given);
        if (given.Remove("fallback_application_name", out var fallback))
        {
            given.TryAdd("application_name", fallback);
        }

        // These values say what Npgsql does anyway.
        return given.Where(each => (each.Key, each.Value) is not (("sslsni", "1") or ("sslcompression", "0")
                or ("sslcertmode", "allow") or ("gssdelegation", "0") or ("tcp_user_timeout" or "keepalives_count",
                    "0")))
            .Select(each => each.Key switch
            {
                "sslmode" => (each.Key, "SSL Mode", each.Value.Replace("-", "", StringComparison.Ordinal)),
                "require_auth" =>
                    (each.Key, "Require Auth", Word().Replace(each.Value, word => AuthMethod(word.Value))),
                "keepalives" => (each.Key, "TCP Keepalive", $"{each.Value != "0"}"),
                "load_balance_hosts" when each.Value is "random" or "disable" =>
                    (each.Key, "Load Balance Hosts", $"{each.Value == "random"}"),
                "options" => (each.Key, "Options", each.Value.Replace('+', ' ')),
                _ => (each.Key, Keywords.GetValueOrDefault(each.Key, each.Key.Replace('_', ' ')), each.Value),
            });
    }

    private static Dictionary<string, string> Parameters(string url)
    {
        var parts = Url().Match(url) is { Success: true } match ? match.Groups : throw new FormatException();
        var pairs = InUrl.Select(name => new[] { name, parts[name].Value })
            .Append(["host", string.Join(',', parts["host"].Captures)])
            .Append(["port", string.Join(',', parts["port"].Captures.Select(port => port.Value.TrimStart(':')))])
            .Concat(parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2)));
        Dictionary<string, string> given = [];
        foreach (var pair in pairs
            .Where(pair => (pair is [_, var value] ? value : throw new FormatException()).Trim(',').Length > 0))
        {
            given[Uri.UnescapeDataString(pair[0])] = Uri.UnescapeDataString(pair[1]);
        }

        return given;
    }

    private static void SettleHosts(Dictionary<string, string> given)
    {
        var hosts = given.GetValueOrDefault("host", "").Split(',').Select(host => host.Trim('[', ']')).ToList();
        var ports = given.GetValueOrDefault("port", "").Split(',');
        if (ports.Length > 1 && ports.Length != hosts.Count)
        {
            throw Refusal("port", "must be one number, or one for each host");
        }

        given.Remove("target_session_attrs", out var wanted);
        if (wanted is not (null or "any" or "read-write" or "primary"))
        {
            throw Refusal("target_session_attrs", "must be any, read-write or primary, since jobs are written");
        }

        if (hosts.Count == 1)
        {
            given["host"] = hosts[0];
            return;
        }

        given["host"] = string.Join(',', hosts.Select((host, index) => (host.Contains(':') ? $"[{host}]" : host)
            + (ports[Math.Min(index, ports.Length - 1)] is { Length: > 0 } port ? $":{port}" : "")));
        given.Remove("port");
        given["target_session_attributes"] = "read-write";
    }

    private static void SettleTls(Dictionary<string, string> given)
    {
        if (given.Remove("ssl", out var ssl) | given.Remove("requiressl", out var required))
        {
            given.TryAdd("sslmode", (ssl, required) switch
            {
                ("true", _) or (null, "1") => "require",
                (null, "0") => "prefer",
                _ => throw Refusal(
                    ssl is null ? "requiressl" : "ssl", "has a value that libpq does not know. Use sslmode"),
            });
        }

        var (root, mode) = (given.GetValueOrDefault("sslrootcert"), given.GetValueOrDefault("sslmode"));
        if (root == "system")
        {
            given.Remove("sslrootcert");
            given["sslmode"] = mode is null or "verify-full" ? "verify-full"
                : throw Refusal("sslrootcert", "is system, which needs sslmode=verify-full, or no sslmode");
        }
        else if (root is not null && mode == "require")
        {
            given["sslmode"] = "verify-ca";
        }
    }

    private static string AuthMethod(string word) => word switch
    {
        "scram-sha-256" => "ScramSHA256",
        "password" => "Password",
        "none" => "None",
        _ => word.ToUpperInvariant(),
    };

    [GeneratedRegex("[^!,]+")]
    private static partial Regex Word();

    private static ServerSettingsException Refusal(string name, string cause) =>
        new($"In EDA_DATABASE, '{name}' {cause}.");

    [GeneratedRegex(
        """
        ^postgres(ql)?://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?
        (?<host>\[[^\]]*\]|[^:,/?]*)(?<port>(:[0-9]+)?)(,(?<host>\[[^\]]*\]|[^:,/?]+)(?<port>(:[0-9]+)?))*
        (/(?<dbname>[^?]*))?(\?(?<query>.*))?$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();
}
