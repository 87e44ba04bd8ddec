using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Engine.Search;

/// <summary>
/// Runs a partner's search beside the main one. Each has a context that only its own thread touches. They meet in two
/// immutable notes, each written by one side and read by the other, so neither ever waits for a lock.
/// </summary>
internal sealed class Partnership(SearchContext main, Action<SearchContext> search, PartnerTurn turn) : IDisposable
{
    // While the partner has every thread, its plans are streamed about as often as a strategy's own.
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(10);

    private readonly CancellationTokenSource stop =
        CancellationTokenSource.CreateLinkedTokenSource(main.Budget.Cancellation);
    private Task? running;
    private volatile Note? fromMain;
    private volatile Note? fromPartner;
    private Note? readByMain;
    private Note? readByPartner;

    public int ThreadsInUse { get; private set; }

    public bool HasProof { get; private set; }

    private bool MainGoesOn => main.StopReason == V1.StopReason.Unspecified;

    /// <summary>Starts the partner when its turn has come, and takes its threads back when it has ended.</summary>
    public void BetweenGenerations()
    {
        if (running is null && MainGoesOn && main.Budget.Elapsed >= turn.From && main.Budget.Elapsed < turn.Until)
        {
            Start();
        }

        while (ThreadsInUse == main.Workers.Length && MainGoesOn && Task.WaitAny([running!], WatchInterval) < 0)
        {
            if (fromPartner != readByMain)
            {
                main.CountGeneration();
            }
        }

        if (ThreadsInUse > 0 && running!.IsCompleted)
        {
            Settle();
            main.CountGeneration();
        }
    }

    /// <summary>Once the partner has ended: takes its last plans, and throws what it threw.</summary>
    public void Settle()
    {
        ThreadsInUse = 0;
        running?.GetAwaiter().GetResult();
        main.JoinFronts();
    }

    public void Dispose()
    {
        stop.Cancel();
        if (running is not null)
        {
            Task.WaitAny(running);
        }

        stop.Dispose();
    }

    private static Note NoteOf(SearchContext context, Note? last) =>
        last?.Version == context.Front.Version && last.Bounds == context.LowerBounds
        && last.IsProven == context.IsProven
            ? last
            : new([.. context.Front.Plans], context.Front.Version, context.LowerBounds, context.IsProven);

    private static void Take(Note note, SearchContext context)
    {
        Array.ForEach(note.Plans, plan => context.Front.Add(plan));
        foreach (var objective in context.Objectives)
        {
            context.RaiseLowerBound(objective, note.Bounds[objective]);
        }
    }

    private void Start()
    {
        var partner = main.Beside(turn.Threads, turn.Until - main.Budget.Elapsed, stop.Token);
        fromMain = NoteOf(main, null);
        main.Trade = TradeAsMain;
        partner.Trade = () => TradeAsPartner(partner);
        ThreadsInUse = turn.Threads;
        running = Task.Factory.StartNew(
            () => Run(partner), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Run(SearchContext partner)
    {
        try
        {
            partner.JoinFronts();
            search(partner);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was asked to stop, and its plans so far still count.
        }
        finally
        {
            partner.Close();
        }

        partner.JoinFronts();
    }

    private void TradeAsMain()
    {
        if (fromPartner is { } note && note != readByMain)
        {
            readByMain = note;
            Take(note, main);

            // A plan beyond the proven front would show the proof to be wrong.
            if (note.IsProven && main.Front.Plans.All(plan => Array.Exists(note.Plans, proven => Covers(proven, plan))))
            {
                HasProof = true;
                main.DeclareProven();
            }
        }

        fromMain = ThreadsInUse > 0 ? NoteOf(main, fromMain) : null;

        bool Covers(FrontPlan plan, FrontPlan other) => plan.Values.Covers(other.Values, main.Objectives.AsSpan());
    }

    private void TradeAsPartner(SearchContext partner)
    {
        if (fromMain is { } note && note != readByPartner && !partner.IsProven)
        {
            readByPartner = note;
            Take(note, partner);
        }

        fromPartner = NoteOf(partner, fromPartner);
    }

    /// <summary>What one side knows.</summary>
    private sealed class Note(FrontPlan[] plans, long version, ObjectiveValues bounds, bool isProven)
    {
        public FrontPlan[] Plans => plans;

        public long Version => version;

        public ObjectiveValues Bounds => bounds;

        public bool IsProven => isProven;
    }
}
