namespace EdaGrpc.Server.Tests;

/// <summary>One PostgreSQL for the tests that never stop it, started when the first needs it.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private readonly Lazy<Task<PostgresServer>> server = new(PostgresServer.CreateAsync);

    public async Task<string> CreateDatabaseAsync()
    {
        TestEnvironment.Require(PostgresServer.IsInstalled, "PostgreSQL");
        return await (await server.Value).CreateDatabaseAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (server.IsValueCreated)
        {
            await (await server.Value).DisposeAsync();
        }
    }
}
