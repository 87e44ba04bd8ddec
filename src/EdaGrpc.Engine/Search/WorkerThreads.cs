using System.Runtime.ExceptionServices;

namespace EdaGrpc.Engine.Search;

/// <summary>A search's own threads, so that it never holds the thread pool. The caller's thread runs the first worker.</summary>
internal sealed class WorkerThreads(IReadOnlyList<SearchWorker> workers) : IDisposable
{
    private readonly Barrier barrier = new(workers.Count);
    private Thread[]? threads;
    private Action<SearchWorker>? work;
    private ExceptionDispatchInfo? failure;

    /// <summary>Runs the work once for each worker and waits for all. If one throws, the others are told to stop and it is rethrown here.</summary>
    public void Run(Action<SearchWorker> action)
    {
        work = action;
        threads ??= [.. workers.Skip(1).Select(Start)];
        barrier.SignalAndWait();
        Work(workers[0]);
        barrier.SignalAndWait();
        failure?.Throw();
    }

    public void Dispose()
    {
        if (threads is not null)
        {
            work = null;
            barrier.SignalAndWait();
            Array.ForEach(threads, thread => thread.Join());
        }

        barrier.Dispose();
    }

    private Thread Start(SearchWorker worker)
    {
        var thread = new Thread(() =>
        {
            for (barrier.SignalAndWait(); work is not null; barrier.SignalAndWait())
            {
                Work(worker);
                barrier.SignalAndWait();
            }
        })
        { IsBackground = true, Name = $"eda search {worker.Index}" };
        thread.Start();
        return thread;
    }

    private void Work(SearchWorker worker)
    {
        try
        {
            work!(worker);
            worker.CloseGaps();
        }
        catch (Exception exception)
        {
            // An exception that left a search thread would end the process, and every other call with it.
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            foreach (var other in workers)
            {
                other.Halt();
            }
        }
    }
}
