using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>
/// A few plans by the latest-finish-time rule. They give CP-SAT a complete hint and a tight horizon, and are no search.
/// </summary>
internal static class WarmStart
{
    public static void Offer(SearchContext context, PlanOutlet outlet)
    {
        var problem = context.Problem;
        var priorities = LatestFinishes(context);
        Offer(context.LeanModes, (worker, candidate) => worker.Decoder.Decode(candidate));
        Offer(context.LeanModes, (worker, candidate) =>
        {
            var stocks = new StockLedger(problem);
            stocks.Reset(candidate.Modes);
            worker.Decoder.DecodeChoosing(candidate, stocks, new float[problem.Modes.Length], periodsPerCost: 0);
        });
        if (context.Objectives.Contains(Objective.Cost))
        {
            Offer(problem.Activities.Select(activity => activity.Modes.MinBy(mode => problem.Modes[mode].LeastCost)),
                (worker, candidate) => worker.Decoder.Decode(candidate));
        }

        foreach (var start in context.StartingPoints.TakeWhile(_ => outlet.IsOpen))
        {
            outlet.Offer(worker =>
            {
                var candidate = new Candidate(problem);
                candidate.CopyFrom(start);
                worker.Decoder.Decode(candidate);
                return candidate;
            });
        }

        void Offer(IEnumerable<int> modes, Action<SearchWorker, Candidate> decode) => outlet.Offer(worker =>
        {
            var candidate = new Candidate(problem);
            foreach (var mode in modes)
            {
                candidate.SetMode(mode);
            }

            worker.Sorter.SortBy(candidate, priorities);
            decode(worker, candidate);
            return candidate;
        });
    }

    /// <summary>Roughly, since they are only priorities: every link is read as finish-start.</summary>
    private static int[] LatestFinishes(SearchContext context)
    {
        var problem = context.Problem;
        var links = problem.Links(Direction.Forward);
        var delayCounts = context.Objectives.Contains(Objective.TotalDelay);
        var latest = problem.Activities
            .Select(activity =>
                Math.Min(activity.Deadline, delayCounts ? DueOf(activity) : context.LowerBounds.Makespan)).ToArray();
        foreach (var activity in links.Order.Reverse())
        {
            var duration = problem.Activities[activity].Modes.Min(mode => problem.Modes[mode].Duration);
            var start = problem.Activities[activity].PinnedStart ?? latest[activity] - duration;
            latest[activity] = start + duration;
            foreach (var predecessor in links.PredecessorsOf(activity))
            {
                latest[predecessor] = Math.Min(latest[predecessor], start);
            }
        }

        return latest;

        int DueOf(CompiledActivity activity) => activity.Due ?? problem.Projects[activity.Project] switch
        {
            { Weight: 0, Due: 0 } => context.LowerBounds.Makespan,
            var project => project.Due,
        };
    }
}
