using EdaGrpc.Server.Calls;
using EdaGrpc.Server.Jobs.Storage;

namespace EdaGrpc.Server.Jobs;

/// <summary>Follows watched jobs in the database, with one poll for each job however many read it.</summary>
internal sealed class JobFeeds(JobDatabase database, JobSettings settings)
{
    private const int PollsPerSave = 3;

    private readonly Dictionary<(string Id, bool WithPlans), Feed> feeds = [];

    /// <summary>Dispose the feed once for each time that it was opened.</summary>
    public Feed Open(string id, bool withPlans)
    {
        lock (feeds)
        {
            if (feeds.TryGetValue((id, withPlans), out var feed))
            {
                feed.Readers++;
                return feed;
            }

            // It has its first reader before the poll begins, which ends as soon as it finds none.
            var fresh = feeds[(id, withPlans)] = new Feed(this, id, withPlans) { Readers = 1 };
            _ = Task.Run(() => PollAsync(fresh));
            return fresh;
        }
    }

    private void Close(Feed feed)
    {
        lock (feeds)
        {
            if (--feed.Readers == 0)
            {
                feeds.Remove((feed.Id, feed.WithPlans));
            }
        }
    }

    private async Task PollAsync(Feed feed)
    {
        var columns = feed.WithPlans ? StoredJob.ColumnsWithPlans : StoredJob.ColumnsWithFinalPlans;
        StoredJob? known = null;
        while (feed.Readers > 0 && known?.HasEnded != true)
        {
            try
            {
                known = await database.AskAsync(sql => ReadAsync(sql, known), CancellationToken.None);
                feed.Publish(known);
            }
            catch (CallError error) when (error.RetryAfter is not null)
            {
                // The database is away. Watches go on with heartbeats.
            }
            catch (Exception error)
            {
                feed.Fail(error);
                return;
            }

            await Task.Delay(settings.SaveInterval / PollsPerSave);
        }

        async Task<StoredJob> ReadAsync(Sql sql, StoredJob? last) =>
            last is not null && await sql.NumberAsync($"SELECT COUNT(*) FROM eda_jobs WHERE id = {feed.Id} AND version = {last.Version}") > 0 ? last
            : await sql.QueryAsync($"SELECT {columns} FROM eda_jobs WHERE id = {feed.Id}", StoredJob.Read) is [var changed] ? changed
            : throw JobStore.NotFound();
    }

    /// <summary>Holds only the latest state, so a slow reader skips ahead and costs no memory.</summary>
    internal sealed class Feed(JobFeeds owner, string id, bool withPlans) : IDisposable
    {
        private volatile State state = new(null, null);

        public string Id => id;

        public bool WithPlans => withPlans;

        public int Readers { get; set; }

        /// <summary>The job, as soon as it has at least this version.</summary>
        public async Task<StoredJob> ReachAsync(long version, CancellationToken cancellation)
        {
            while (true)
            {
                var current = state;
                if (current.Job?.Version >= version)
                {
                    return current.Job;
                }

                await (current.Error is { } error ? Task.FromException(error) : current.Replaced.Task.WaitAsync(cancellation));
            }
        }

        public void Publish(StoredJob job)
        {
            if (!ReferenceEquals(job, state.Job))
            {
                Replace(new State(job, null));
            }
        }

        public void Fail(Exception error) => Replace(new State(null, error));

        public void Dispose() => owner.Close(this);

        private void Replace(State next) => Interlocked.Exchange(ref state, next).Replaced.SetResult();

        private sealed record State(StoredJob? Job, Exception? Error)
        {
            public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}
