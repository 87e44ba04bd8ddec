using EdaGrpc.V1;

namespace EdaGrpc.Client;

/// <summary>Joins one stream's messages, in which plans come singly and in parts, into whole updates.</summary>
internal sealed class UpdateAssembler
{
    private readonly List<Plan> _plans = [];
    private Plan? _nearest;
    private bool _continues;
    private int _frontSize;

    public SearchUpdate? Add(SolveResponse message) =>
        Add(message.Started, message.Generation, message.Plan, message.Nearest, message.Summary);

    public SearchUpdate? Add(WatchJobResponse message) => message.Job is { } job
        ? new SearchUpdate { Job = job }
        : Add(message.Started, message.Generation, message.Plan, message.Nearest, message.Summary);

    private SearchUpdate? Add(
        Started? started, Generation? generation, PlanPart? part, PlanPart? nearest, Summary? summary)
    {
        if (generation is not null)
        {
            _frontSize = generation.Front.Count;
            return new SearchUpdate { Generation = generation };
        }

        if (nearest is not null)
        {
            (_nearest ??= new Plan()).MergeFrom(nearest.Plan);
            return null;
        }

        if (summary is not null)
        {
            var front = _plans.Take(summary.FrontSize);
            var result =
                new SolveResult { Status = summary.Status, Front = { front }, Nearest = _nearest, Summary = summary };
            return new SearchUpdate { Result = result };
        }

        return part is not null ? Add(part) : started is not null ? new SearchUpdate { Started = started } : null;
    }

    private SearchUpdate? Add(PlanPart part)
    {
        if (_continues)
        {
            _plans[^1].MergeFrom(part.Plan);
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
