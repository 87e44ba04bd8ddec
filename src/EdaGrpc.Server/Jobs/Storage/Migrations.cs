namespace EdaGrpc.Server.Jobs.Storage;

/// <summary>
/// The schema's history. Never change a released step: add one. A step may only add, because during a rollout the
/// previous release still uses the database.
/// </summary>
internal static class Migrations
{
    // Any number will do that no other program in the same database locks. This one spells "EDA-JOBS".
    private const long LockKey = 0x4544_412D_4A4F_4253;

    // States are JobState's numbers, times are Unix milliseconds, and BYTEA columns hold protobuf messages.
    // SQLite takes these type names too. It reads a row from the left, so the large columns come last.
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE eda_jobs (
            id TEXT PRIMARY KEY,
            number BIGINT NOT NULL,
            caller TEXT NOT NULL,
            name TEXT NOT NULL,
            idempotency_key TEXT,
            request_hash TEXT NOT NULL,
            activity_count INTEGER NOT NULL,
            trace_parent TEXT NOT NULL,
            state INTEGER NOT NULL,
            version BIGINT NOT NULL DEFAULT 1,
            worker TEXT NOT NULL DEFAULT '',
            attempts INTEGER NOT NULL DEFAULT 0,
            lost_workers INTEGER NOT NULL DEFAULT 0,
            created_at BIGINT NOT NULL,
            queued_at BIGINT NOT NULL,
            touched_at BIGINT NOT NULL,
            started_at BIGINT,
            ended_at BIGINT,
            error TEXT NOT NULL DEFAULT '',
            started BYTEA,
            progress BYTEA,
            summary BYTEA,
            plans BYTEA,
            UNIQUE (caller, idempotency_key));
        CREATE INDEX eda_jobs_by_caller ON eda_jobs (caller, number);
        CREATE INDEX eda_jobs_by_state ON eda_jobs (state, caller);
        CREATE INDEX eda_jobs_by_end ON eda_jobs (ended_at, number);
        CREATE TABLE eda_job_inputs (
            id TEXT PRIMARY KEY REFERENCES eda_jobs ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
            request BYTEA NOT NULL);
        CREATE TABLE eda_job_counter (number BIGINT NOT NULL);
        INSERT INTO eda_job_counter VALUES (0);
        CREATE VIEW eda_queue AS
            SELECT COUNT(*) FILTER (WHERE state = 1) AS queued, COUNT(*) FILTER (WHERE state = 2) AS running
            FROM eda_jobs WHERE state <= 2;
        """,
    ];

    /// <summary>Applies the missing steps, all or none. Replicas that start together take turns.</summary>
    /// <returns>The version that was found.</returns>
    public static async Task<long> ApplyAsync(Sql connection, bool isPostgres)
    {
        if (!isPostgres)
        {
            // Readers then never wait for the writer. A SQLite transaction takes the write lock as it begins.
            await connection.ExecuteAsync($"PRAGMA journal_mode = WAL");
        }

        return await connection.InTransactionAsync(async sql =>
        {
            if (isPostgres)
            {
                await sql.ExecuteAsync($"SELECT pg_advisory_xact_lock({LockKey})");
            }

            await sql.ExecuteAsync($"CREATE TABLE IF NOT EXISTS eda_migrations (version INTEGER PRIMARY KEY)");
            var found = await sql.NumberAsync($"SELECT COUNT(*) FROM eda_migrations");
            foreach (var (index, step) in Steps.Index().Skip((int)found))
            {
                await sql.ExecuteAsync($"{new Sql.Fragment(step)}");
                await sql.ExecuteAsync($"INSERT INTO eda_migrations VALUES ({index + 1})");
            }

            return found;
        });
    }
}
