using System.Data.Common;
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
            throw new ServerSettingsException(
                $"The data folder '{folder}' (EDA_DATA_DIR) cannot be written: {error.Message}");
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
            if (database.StartsWith("postgres", StringComparison.Ordinal))
            {
                LibpqUrl.Parts(database).ToList().ForEach(part => Set(result, part));
            }
            else
            {
                var parts = new DbConnectionStringBuilder { ConnectionString = database };
                parts.Keys.Cast<string>().ToList().ForEach(key => result[key] = parts[key]);
            }

            // Of libpq's other form, with spaces between its keywords, all would be taken for the host.
            if (result.Host is null or "" || result.Host.Contains('=', StringComparison.Ordinal))
            {
                throw new FormatException();
            }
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

    private static void Set(NpgsqlConnectionStringBuilder result, (string Name, string Keyword, string Value) part)
    {
        try
        {
            result[part.Keyword] = part.Value;
        }
        catch (ArgumentException) when (part.Name.All(letter => letter is '_' or (>= 'a' and <= 'z')))
        {
            throw new ServerSettingsException(result.ContainsKey(part.Keyword)
                ? $"In EDA_DATABASE, '{part.Name}' has a value that cannot be used."
                : $"In EDA_DATABASE, '{part.Name}' is a parameter that this server cannot honour. Leave it out.");
        }
    }
}
