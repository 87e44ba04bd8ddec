using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>Hands plans to the engine from the search's thread. Each counts as a schedule, and each that joins the front as a generation.</summary>
internal sealed class PlanOutlet(SearchContext context)
{
    private bool isStopped;

    /// <summary>False once the search must end.</summary>
    public bool IsOpen => !isStopped && !context.Budget.Cancellation.IsCancellationRequested && context.Budget.Elapsed < context.Budget.Time;

    /// <summary>Offers the candidate that a worker with schedules left has decoded.</summary>
    public void Offer(Func<SearchWorker, Candidate> decode)
    {
        // A plan that CP-SAT reports as time runs out is still worth having, but counts are kept exactly.
        var worker = context.Workers.MinBy(worker => worker.Decoder.StartsAssigned)!;
        if (!isStopped && worker.Offer(decode(worker)))
        {
            isStopped = !context.EndGeneration();
        }

        isStopped |= context.Schedules >= context.Budget.Schedules;
    }
}
