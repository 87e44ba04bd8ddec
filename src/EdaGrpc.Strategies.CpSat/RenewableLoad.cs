using EdaGrpc.Engine.Model;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>Gathers what may use one renewable, and then keeps it within capacity.</summary>
internal sealed class RenewableLoad(HintedModel model, CompiledResource resource)
{
    // The redundant bound on work is left out where its sum could come near CP-SAT's limit of 2^62.
    private const double GreatestWork = 1e17;

    private readonly List<(IntervalVar Interval, LinearExpr Demand)> users = [];
    private readonly List<(BoolVar IsChosen, long Work)> work = [];

    /// <summary>One interval whose demand follows the mode propagates before the mode is known, which an interval for each mode does not.</summary>
    public void AddDemand(ActivityVariables activity, Func<CompiledMode, long> amount)
    {
        foreach (var (mode, isChosen) in activity.Modes.Zip(activity.Choices).Where(entry => amount(entry.First) > 0))
        {
            if (resource.Capacity == 1)
            {
                AddAssignment(activity, mode.Duration, isChosen);
            }
            else
            {
                work.Add((isChosen, amount(mode) * mode.Duration));
            }
        }

        if (resource.Capacity > 1)
        {
            users.Add((activity.Interval, activity.ValueByMode(amount)));
        }
    }

    public void AddAssignment(ActivityVariables activity, int duration, BoolVar isChosen)
    {
        // A milestone occupies nobody, but CP-SAT would keep it out of the middle of other intervals.
        if (duration > 0)
        {
            users.Add((model.NewOptionalFixedSizeIntervalVar(activity.Start, duration, isChosen, ""), LinearExpr.Constant(1)));
            work.Add((isChosen, duration));
        }
    }

    /// <param name="makespan">The model's.</param>
    /// <param name="horizon">The latest finish allowed.</param>
    /// <param name="afterwards">From the makespan on. Filling it lets the resource's own reasoning raise the makespan's bound.</param>
    public void Constrain(IntVar makespan, int horizon, IntervalVar? afterwards)
    {
        if (users.Count == 0)
        {
            return;
        }

        if (work.Sum(entry => (double)entry.Work) + ((double)resource.Capacity * horizon) < GreatestWork)
        {
            model.Add(LinearExpr.WeightedSum(work.Select(entry => entry.IsChosen), work.Select(entry => entry.Work)) <= resource.Capacity * makespan);
        }

        // Capacity that is away is taken by fixed intervals.
        foreach (var (index, (from, capacity)) in resource.Steps.Index().Where(step => step.Item.From < horizon && step.Item.Capacity < resource.Capacity))
        {
            var end = index + 1 < resource.Steps.Length ? Math.Min(horizon, resource.Steps[index + 1].From) : horizon;
            users.Add((model.NewFixedSizeIntervalVar(LinearExpr.Constant(from), end - from, ""), LinearExpr.Constant(resource.Capacity - capacity)));
        }

        if (afterwards is not null && resource.Steps.Length == 1)
        {
            users.Add((afterwards, LinearExpr.Constant(resource.Capacity)));
        }

        if (resource.Capacity == 1)
        {
            model.AddNoOverlap(users.Select(user => user.Interval));
        }
        else
        {
            model.AddCumulative(resource.Capacity).AddDemands(users.Select(user => user.Interval), users.Select(user => user.Demand));
        }
    }
}
