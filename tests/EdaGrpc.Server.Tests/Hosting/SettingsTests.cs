using System.Net;
using EdaGrpc.Server.Jobs.Storage;
using Npgsql;

namespace EdaGrpc.Server.Tests.Hosting;

public sealed class SettingsTests
{
    [Fact]
    public void Without_variables_the_server_is_on_loopback()
    {
        var settings = LocalServer.Settings("EDA_HOST=", "EDA_GRPC_PORT=tcp://10.0.0.1:80");

        Assert.Equal((IPAddress.Loopback, 5080, 5081), (settings.Host, settings.GrpcPort, settings.HttpPort));
    }

    [Theory]
    [InlineData("1500ms", 1.5)]
    [InlineData("2.5s", 2.5)]
    [InlineData(" 5m\n", 300)]
    [InlineData("12h", 43_200)]
    [InlineData("90d", 7_776_000)]
    public void Times_have_units(string text, double seconds) =>
        Assert.Equal(seconds, LocalServer.Settings($"EDA_JOB_RETENTION={text}").Jobs.Retention.TotalSeconds);

    [Theory]
    [InlineData("EDA_HEARTBEAT=5", "EDA_HEARTBEAT is '5'")]
    [InlineData("EDA_MAX_SEARCHES=0", "EDA_MAX_SEARCHES is '0'")]
    [InlineData("EDA_HTTP_PORT=70000", "EDA_HTTP_PORT")]
    [InlineData("EDA_HOST=somewhere", "an IP address")]
    [InlineData("EDA_HOST=0.0.0.0", "EDA_ALLOW_ANONYMOUS")]
    [InlineData("EDA_HOST=::", "EDA_ALLOW_ANONYMOUS")]
    [InlineData("EDA_ALLOW_ANONYMOUS=yes", "one of false, true")]
    [InlineData("EDA_API_KEYS=ana:hunter2", "Entry 1 of EDA_API_KEYS")]
    [InlineData("EDA_API_KEYS=hunter2hunter2hunter2", "Entry 1 of EDA_API_KEYS")]
    [InlineData("EDA_API_KEYS=ana:hunter2hunter2hunter2,ben:hunter2hunter2hunter2", "repeats")]
    [InlineData("EDA_API_KEYS=,", "EDA_API_KEYS")]
    [InlineData("EDA_API_KEYS_FILE=no-such-file", "EDA_API_KEYS_FILE cannot be read")]
    [InlineData("EDA_JWT_KEY=hunter2", "EDA_JWT_AUDIENCE")]
    [InlineData("EDA_JWT_AUDIENCE=eda", "EDA_JWT_AUTHORITY or EDA_JWT_KEY")]
    [InlineData("EDA_TLS_CERTIFICATE=no-such-file", "EDA_TLS_CERTIFICATE")]
    [InlineData("EDA_ALLOWED_ORIGINS=*", "EDA_ALLOWED_ORIGINS")]
    [InlineData("EDA_DATABASE=Password=hunter2;Nonsense=1", "EDA_DATABASE")]
    [InlineData("EDA_DATABASE=hunter2", "EDA_DATABASE")]
    public async Task A_bad_setting_is_named_and_no_secret_is_quoted(string variable, string expected)
    {
        var error = await Assert.ThrowsAsync<ServerSettingsException>(() => LocalServer.StartAsync(variable));

        Assert.Contains(expected, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public void Secrets_are_read_from_files_and_never_printed()
    {
        using var scratch = new Scratch();
        var keys = scratch.Write("keys", "\uFEFFana:hunter2hunter2hunter2\r\n\r\nben:0123456789abcdef\r\n");

        var settings = LocalServer.Settings($"EDA_API_KEYS_FILE={keys}", "EDA_DATABASE=Host=db;Password=hunter2");

        Assert.Equal(["ana:hunter2hunter2hunter2", "ben:0123456789abcdef"], settings.Access.ApiKeys);
        Assert.DoesNotContain("hunter2", $"{settings}");
        Assert.Throws<ServerSettingsException>(() =>
            LocalServer.Settings($"EDA_API_KEYS_FILE={scratch.Write("empty", "\n")}"));
    }

    [Fact]
    public void A_database_url_means_the_same_as_its_connection_string()
    {
        var read = new NpgsqlConnectionStringBuilder(
            ConnectionStrings.Postgres(
                "postgresql://eda:p%40ss%3Bw:rd@db:6432/plans?sslmode=verify-full", new JobSettings()));

        Assert.Equal(("db", 6432, "eda", "p@ss;w:rd", "plans", SslMode.VerifyFull),
            (read.Host, read.Port, read.Username, read.Password, read.Database, read.SslMode));
    }

    [Theory]
    [InlineData("db/eda?sslrootcert=system", "SSL Mode=VerifyFull")]
    [InlineData("db/eda?sslrootcert=ca.pem&sslmode=require", "SSL Mode=VerifyCA")]
    [InlineData("db/eda?ssl=true", "SSL Mode=Require")]
    [InlineData("db/eda?password=a+b", "Password=a+b")]
    [InlineData("db/eda?require_auth=scram-sha-256", "Require Auth=ScramSHA256")]
    [InlineData("db/eda?fallback_application_name=plans", "Application Name=plans")]
    [InlineData("a:1,b,[::1]:3/eda", "Host=a:1,b,[::1]:3;")]
    [InlineData("/eda?host=a,b&port=7&load_balance_hosts=random", "Host=a:7,b:7;")]
    [InlineData("%2Frun%2Fpostgresql/eda", "Host=/run/postgresql")]
    public void A_database_url_means_what_it_means_to_libpq(string url, string part) =>
        Assert.Contains(
            part, ConnectionStrings.Postgres($"postgres://{url}", new JobSettings()), StringComparison.Ordinal);

    [Theory]
    [InlineData("sslrootcert=system&sslmode=prefer", "sslrootcert")]
    [InlineData("sslmode=secret", "sslmode")]
    [InlineData("sslcrl=secret", "sslcrl")]
    [InlineData("hostaddr=secret", "hostaddr")]
    [InlineData("ssl_min_protocol_version=TLSv1.3", "ssl_min_protocol_version")]
    [InlineData("target_session_attrs=standby", "target_session_attrs")]
    public void A_parameter_that_cannot_be_honoured_is_refused_by_name(string query, string name)
    {
        var refusal = Assert.Throws<ServerSettingsException>(
            () => ConnectionStrings.Postgres($"postgres://eda:secret@db/eda?{query}", new JobSettings()));

        Assert.Contains($"'{name}'", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Keywords_with_spaces_between_them_are_not_taken_for_a_host() =>
        Assert.Throws<ServerSettingsException>(() => ConnectionStrings.Postgres("host=db dbname=eda", new JobSettings()));

    [Fact]
    public void A_database_url_may_use_the_words_that_psql_takes()
    {
        const string Url = "postgres://db?dbname=plans&user=eda&sslkey=eda.key&sslrootcert=system&gssencmode=prefer"
            + "&channel_binding=require&keepalives_idle=30&application_name=planning";

        var read = new NpgsqlConnectionStringBuilder(ConnectionStrings.Postgres(Url, new JobSettings()));

        Assert.Equal(
            ("plans", "eda", "eda.key", null), (read.Database, read.Username, read.SslKey, read.RootCertificate));
        Assert.Equal(
            (ChannelBinding.Require, 30, "planning"),
            (read.ChannelBinding, read.TcpKeepAliveTime, read.ApplicationName));
    }

    [Theory]
    [InlineData("postgres://db/eda", "", 10)]
    [InlineData("postgres://db/eda", "2", 2)]
    [InlineData("Host=db;Maximum Pool Size=7", "", 7)]
    [InlineData("Host=db;Maximum Pool Size=7", "3", 3)]
    public void The_pool_size_has_a_setting_that_leaves_the_url_alone(string database, string setting, int expected)
    {
        var settings = LocalServer.Settings($"EDA_DATABASE={database}", $"EDA_DATABASE_POOL_SIZE={setting}");

        var read = new NpgsqlConnectionStringBuilder(new JobDatabase.Source(settings).ConnectionString);

        Assert.Equal(expected, read.MaxPoolSize);
    }

    [Fact]
    public void Every_variable_is_in_the_manual()
    {
        var root = TestEnvironment.RepositoryRoot;
        var source = File.ReadAllText(Path.Combine(root, "src", "EdaGrpc.Server", "SettingsReader.cs"));
        var manual = File.ReadAllText(Path.Combine(root, "docs", "operations.md"));

        var names = source.Split('"').Where(text => text.StartsWith("EDA_", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }
}
