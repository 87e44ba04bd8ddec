using EdaGrpc.Engine.Answers;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Explaining;

/// <summary>
/// Why each activity of a plan is where it is, the chain that drives its finish, and what work waits for most.
/// </summary>
internal sealed class PlanReasons
{
    private readonly CompiledProblem _problem;
    private readonly ReasonWriter _writer;
    private readonly Wait?[] _waits;
    private readonly List<ActivityReasons> _reasons;
    private readonly List<int> _chain;

    public PlanReasons(PlacedPlan plan)
    {
        Plan = plan;
        _problem = plan.Problem;
        var finder = new Waits(plan);
        _writer = new ReasonWriter(plan, finder);
        var activities = Enumerable.Range(0, plan.Source.Activities.Count).ToList();
        _waits = [.. activities
            .Select(activity => _problem.Activities[activity].PinnedStart is null ? finder.Of(activity) : null)];
        _reasons = activities.ConvertAll(activity => _writer.Write(activity, _waits[activity]));
        _chain = FindChain();

        var onChain = _chain.ToHashSet();
        foreach (var activity in activities.Where(activity => _waits[activity] is not null))
        {
            var wait = _waits[activity]!;
            foreach (var resource in finder.ShortResources(activity, wait))
            {
                Queues.Add((activity, resource, plan.Starts[activity] - wait.Ready, onChain.Contains(activity)));
            }
        }
    }

    public PlacedPlan Plan { get; }

    /// <summary>
    /// Each activity that finds too little of a renewable once it is ready, and how long it waits in all.
    /// </summary>
    public List<(int Activity, int Resource, int Periods, bool IsOnChain)> Queues { get; } = [];

    public Explanation ToExplanation() => new()
    {
        Message = Headline(),
        Activities = { _reasons },
        DrivingChain = { _chain.Select(_problem.IdOf) },
    };

    private List<int> FindChain()
    {
        var planned = Plan.Source.Activities;
        var enders = Enumerable.Range(0, planned.Count)
            .Where(activity => planned[activity].Finish == Plan.Source.Makespan);

        // A closing milestone leads back to the work that ends with it, and so gives the longer chain.
        int? next = enders.Where(IsOpen).OrderBy(activity => planned[activity].Start < planned[activity].Finish)
            .Cast<int?>().FirstOrDefault();
        List<int> chain = [];
        HashSet<int> seen = [];
        while (next is { } activity && seen.Add(activity))
        {
            chain.Add(activity);
            next = DriverOf(activity).Activity;
        }

        chain.Reverse();
        return chain;
    }

    private bool IsOpen(int activity) => !_problem.Activities[activity].IsFinished;

    /// <summary>The open activity that it waits for, and why. One that is itself held leads further back.</summary>
    private (int? Activity, Reason? Reason) DriverOf(int activity) => _reasons[activity].Reasons
        .Where(reason => reason.ActivityIds.Count > 0)
        .Select(reason => (Activity: _problem.ActivityIndex[reason.ActivityIds[0]], Reason: reason))
        .Where(driver => IsOpen(driver.Activity))
        .OrderBy(driver => _waits[driver.Activity] is not { FreeFrom: null })
        .Select(driver => ((int?)driver.Activity, (Reason?)driver.Reason))
        .FirstOrDefault();

    private string Headline()
    {
        var finish = _problem.Resolved.Text.On(Plan.Source.Makespan, isFinish: true);
        if (_chain.Count < 2)
        {
            return _chain is [var only]
                ? $"The plan finishes {finish}. {_writer.NameOf(only)} alone sets that."
                : $"The last work finished {finish}.";
        }

        var steps = _chain.Skip(1).Select(activity => DriverOf(activity).Reason!).ToList();
        var byResource = steps.Where(reason => reason.ResourceId.Length > 0).CountBy(reason => reason.ResourceId)
            .OrderByDescending(entry => entry.Value).ToList();
        var busy = byResource.Sum(entry => entry.Value);
        var names = Wording.List(byResource.ConvertAll(entry => Wording.Name(_problem.Resolved.ResourceOf(entry.Key))));
        var delivery = _reasons[_chain[0]].Reasons.FirstOrDefault(reason => reason.Kind == ReasonKind.Stock);
        var opening = delivery is null ? ""
            : $" It begins when {Wording.Name(_problem.Resolved.ResourceOf(delivery.ResourceId))} is there.";
        var joined = busy == 0 ? "Links alone hold it together."
            : busy == steps.Count ? $"Each step in it is a wait for {names}."
            : $"Of its {steps.Count:N0} steps, {busy:N0} {(busy == 1 ? "is a wait" : "are waits")} for {names}; "
                + "the rest are links.";
        return $"The plan finishes {finish}. A chain of {_chain.Count:N0} activities, "
            + $"from {_writer.NameOf(_chain[0])} to {_writer.NameOf(_chain[^1])}, sets that. {joined}{opening}";
    }
}
