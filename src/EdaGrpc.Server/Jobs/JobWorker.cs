using System.Diagnostics;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Server.Jobs.Storage;
using EdaGrpc.Server.Solving;
using EdaGrpc.Server.Telemetry;
using Quartz;

namespace EdaGrpc.Server.Jobs;

/// <summary>
/// One attempt at a job, as Quartz fires it. Quartz may fire a job twice, or late; the claim makes that harmless.
/// Its type name is stored with each queued job, so it must not be renamed or moved.
/// </summary>
internal sealed class JobWorker(
    JobDatabase database, Solver solver, SearchHost host, ServerSettings settings, ServerMetrics metrics, ILogger<JobWorker> logger) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var id = context.JobDetail.Key.Name;
        var claim = new JobClaim(database, id);
        if (await claim.GiveUpAsync(settings.Jobs.MaxAttempts))
        {
            Announce(id, JobState.Failed);
        }
        else if (await claim.TakeAsync() is { } work)
        {
            using var span = Begin(work);
            var state = await AttemptAsync(claim, work, cancellationToken);
            if (state is null)
            {
                logger.JobLost(id, work.Stored.Job.Attempts);
                await claim.ReportAliveAsync();
                return;
            }

            Announce(id, state.Value);
            if (state == JobState.Queued)
            {
                // This tells Quartz to hand the job to another replica.
                throw new OperationCanceledException(cancellationToken);
            }
        }
    }

    private System.Diagnostics.Activity? Begin(JobClaim.Work work)
    {
        var (job, waited) = (work.Stored.Job, DateTimeOffset.UtcNow - work.WaitingSince);
        _ = ActivityContext.TryParse(work.TraceParent, null, isRemote: true, out var submission);
        KeyValuePair<string, object?>[] tags = [new("eda.job.id", job.Id), new("eda.job.attempt", job.Attempts)];
        // A span is exported when it ends, so the wait gets its own: it then survives a crash of this attempt.
        using (var wait = Tracing.Source.StartActivity("job wait", ActivityKind.Internal, submission, tags, startTime: work.WaitingSince))
        {
            submission = wait?.Context ?? submission;
        }

        var span = Tracing.Source.StartActivity("job attempt", ActivityKind.Consumer, submission, tags);
        metrics.JobBegan(waited > TimeSpan.Zero ? waited : TimeSpan.Zero, isResumed: job.Attempts > 1);
        logger.JobBegan(job.Id, job.Attempts);
        return span;
    }

    private void Announce(string id, JobState state)
    {
        logger.JobChanged(id, state);
        if (state > JobState.Running)
        {
            metrics.JobEnded(state);
        }
    }

    /// <returns>The state in which this attempt left the job; null if the job was no longer its own.</returns>
    private async Task<JobState?> AttemptAsync(JobClaim claim, JobClaim.Work work, CancellationToken shutdown)
    {
        var (stored, spent, unchanged) = (work.Stored, new SpentBudget(work.Stored.Job.Progress), new SavedFront(null, null, null));
        try
        {
            var search = solver.Prepare(work.Request);
            if (spent.Exhausts(search.Options, settings.Limits.MaxRunTime) is { } reason)
            {
                return await EndAsync(JobState.Succeeded, unchanged, SavedFront.Summarise(stored.Started, stored.Job.Progress, reason));
            }

            var progress = new JobProgress(spent, search.Options.Seed);
            if (await SearchAsync(stored.Job.Progress is null ? search : Resume(work, search.Options, spent), progress, claim, shutdown) is not { } result)
            {
                return null;
            }

            var (front, summary) = progress.Conclude(result);
            return await (summary.StopReason == StopReason.Cancelled ? EndAsync(JobState.Queued, front) : EndAsync(JobState.Succeeded, front, summary));
        }
        catch (Exception error) when (error is StrategyFailedException or InvalidRequestException)
        {
            // A request that was valid where it was submitted can be invalid here, if this replica lacks a plug-in.
            return await EndAsync(JobState.Failed, unchanged, error: error.Message);
        }

        async Task<JobState?> EndAsync(JobState state, SavedFront front, Summary? summary = null, string error = "") =>
            await claim.SaveAsync(state, front, summary, error) ? state : null;
    }

    private PreparedSolve Resume(JobClaim.Work work, SolveOptions options, SpentBudget spent) => solver.Prepare(new SolveRequest
    {
        Problem = work.Request.Problem,
        Options = spent.Remaining(options, settings.Limits.MaxRunTime),
        StartingPlans = { work.Stored.Plans.Count > 0 ? work.Stored.Plans : work.Request.StartingPlans },
    });

    /// <summary>Searches, and saves the front as it goes. A save is also how the attempt learns that it has lost the job.</summary>
    private async Task<SolveResult?> SearchAsync(PreparedSolve prepared, JobProgress progress, JobClaim claim, CancellationToken shutdown)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        var search = host.RunAsync("job", prepared, progress, deadline: null, stop.Token);
        try
        {
            do
            {
                await ((Task)search).WaitAsync(settings.Jobs.SaveInterval, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (search.IsCompleted)
                {
                    return await search;
                }
            }
            while (await claim.SaveAsync(JobState.Running, progress.TakeNews()));

            return null;
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)search).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
