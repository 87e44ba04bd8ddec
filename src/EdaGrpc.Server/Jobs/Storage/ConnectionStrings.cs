using System.Data.Common;
using System.Web;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace EdaGrpc.Server.Jobs.Storage;

/// <summary>Turns the settings into a connection string, with the defaults that failover depends on.</summary>
internal static class ConnectionStrings
{
    public static string Sqlite(string folder)
    {
        try
        {
            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "jobs.db");
            // Not by opening the file: closing any handle to it would drop the locks that SQLite holds in this process.
            using var probe = File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose);
            return new SqliteConnectionStringBuilder { DataSource = path, ForeignKeys = true, DefaultTimeout = 10 }.ToString();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ServerSettingsException($"The data folder '{folder}' (EDA_DATA_DIR) cannot be written: {error.Message}");
        }
    }

    public static string Postgres(string database, JobSettings settings)
    {
        var result = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "eda-grpc",
            MaxPoolSize = 10,
            Timeout = 5,
            // Trying Kerberos first needs a library that small images lack.
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        try
        {
            foreach (var (key, value) in database.StartsWith("postgres", StringComparison.Ordinal) ? UrlParts(new Uri(database)) : Parts(database))
            {
                result[key] = value;
            }

            ArgumentException.ThrowIfNullOrEmpty(result.Host);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The cause may quote the password.
            throw new ServerSettingsException(
                "EDA_DATABASE must be like Host=db;Database=eda;Username=eda;Password=… or postgres://eda:…@db/eda, with keywords that Npgsql knows.");
        }

        result.MaxPoolSize = settings.PoolSize ?? result.MaxPoolSize;

        // A replica that freezes inside a transaction would otherwise hold its locks, and stop all the others.
        var longestIdle = (long)settings.FailoverAfter.TotalMilliseconds;
        result.Options = $"-c idle_in_transaction_session_timeout={longestIdle} {result.Options}".Trim();
        return result.ToString();
    }

    private static IEnumerable<(string, object?)> Parts(string text)
    {
        var parts = new DbConnectionStringBuilder { ConnectionString = text };
        return parts.Keys.Cast<string>().Select(key => (key, (object?)parts[key]));
    }

    private static IEnumerable<(string, object?)> UrlParts(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var query = HttpUtility.ParseQueryString(url.Query);
        (string Key, string? Value)[] parts =
        [
            ("Host", url.IdnHost),
            ("Port", url.Port > 0 ? $"{url.Port}" : null),
            ("Username", user[0]),
            ("Password", user.ElementAtOrDefault(1)),
            ("Database", Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/'))),
            .. query.AllKeys.Select(key => Translate(key ?? "", query[key])),
        ];
        return parts.Where(part => !string.IsNullOrEmpty(part.Value)).Select(part => (part.Key, (object?)part.Value));
    }

    // psql, pg_dump and KEDA read the same URL, so it is written in libpq's words.
    private static (string Key, string? Value) Translate(string key, string? value) => key switch
    {
        "sslmode" => ("SSL Mode", value?.Replace("-", "", StringComparison.Ordinal)),
        "sslrootcert" => ("Root Certificate", value == "system" ? null : value),
        "sslcert" => ("SSL Certificate", value),
        "sslkey" => ("SSL Key", value),
        "sslpassword" => ("SSL Password", value),
        "sslnegotiation" => ("SSL Negotiation", value),
        "gssencmode" => ("GSS Encryption Mode", value),
        "connect_timeout" => ("Timeout", value),
        "dbname" => ("Database", value),
        "user" => ("Username", value),
        "keepalives" => ("TCP Keepalive", value == "0" ? "false" : "true"),
        "keepalives_idle" => ("TCP Keepalive Time", value),
        "keepalives_interval" => ("TCP Keepalive Interval", value),
        _ => (key.Replace('_', ' '), value),
    };
}
