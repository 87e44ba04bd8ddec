namespace EdaGrpc.Server.Memory;

/// <summary>
/// Has what ended calls left behind collected in the background, before large work needs its room. Left to itself, the
/// runtime waits until the heap is at its limit, and then holds up every call, health checks too, while it compacts.
/// </summary>
internal sealed class Garbage(MemoryBudget budget)
{
    // Work under this share of the budget fits in the part of the heap that is never leased.
    private const int SmallShare = 32;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    private readonly Lock turn = new();
    private Task<long> collection = Task.FromResult(0L);
    private long returnedAtCollection;

    /// <summary>Call it between leasing and allocating.</summary>
    public Task MakeRoomAsync(MemoryBudget.Lease lease)
    {
        var small = budget.Total / SmallShare;

        // What is leased may be on the heap already, or still to come.
        if (lease.Bytes < small || GC.GetTotalMemory(forceFullCollection: false) + budget.Leased < budget.Total)
        {
            return Task.CompletedTask;
        }

        lock (turn)
        {
            return budget.Returned - returnedAtCollection < small ? collection : CollectAsync();
        }
    }

    /// <summary>Starts a background collection, or joins one.</summary>
    /// <returns>The bytes that are in use.</returns>
    public Task<long> CollectAsync()
    {
        lock (turn)
        {
            if (collection.IsCompleted)
            {
                returnedAtCollection = budget.Returned;
                collection = Task.Run(RunAsync);
            }

            return collection;
        }
    }

    private static async Task<long> RunAsync()
    {
        var before = LastFullCollection().Index;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        while (LastFullCollection().Index == before)
        {
            await Task.Delay(Interval);
        }

        return LastFullCollection().PromotedBytes;
    }

    private static GCMemoryInfo LastFullCollection() =>
        new[] { GCKind.Background, GCKind.FullBlocking }.Select(GC.GetGCMemoryInfo)
            .MaxBy(collection => collection.Index);
}
