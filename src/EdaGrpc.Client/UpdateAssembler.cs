using EdaGrpc.V1;

namespace EdaGrpc.Client;

/// <summary>Joins one stream's messages, in which plans come singly and in parts, into whole updates.</summary>
internal sealed class UpdateAssembler
{
    private readonly List<Plan> _plans = [];
    private bool _continues;
    private int _frontSize;

    public SearchUpdate? Add(SolveResponse message) =>
        Add(message.Started, message.Generation, message.Plan, message.Summary);

    public SearchUpdate? Add(WatchJobResponse message) => message.Job is { } job
        ? new SearchUpdate { Job = job }
        : Add(message.Started, message.Generation, message.Plan, message.Summary);

    private SearchUpdate? Add(Started? started, Generation? generation, PlanPart? part, Summary? summary)
    {
        if (generation is not null)
        {
            _frontSize = generation.Front.Count;
            return new SearchUpdate { Generation = generation };
        }

        if (summary is not null)
        {
            var front = _plans.Take(summary.FrontSize);
            return new SearchUpdate { Result = new() { Status = summary.Status, Front = { front }, Summary = summary } };
        }

        return part is not null ? Add(part) : started is not null ? new SearchUpdate { Started = started } : null;
    }

    private SearchUpdate? Add(PlanPart part)
    {
        if (_continues)
        {
            _plans[^1].Activities.AddRange(part.Plan.Activities);
        }
        else
        {
            if (part.Index == 0)
            {
                _plans.Clear();
            }

            _plans.Add(part.Plan);
        }

        _continues = part.Continues;
        return part.Interim && !part.Continues && _plans.Count == _frontSize
            ? new SearchUpdate { InterimPlans = [.. _plans] }
            : null;
    }
}
