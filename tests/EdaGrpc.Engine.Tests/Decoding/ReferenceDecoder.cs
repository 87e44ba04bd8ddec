using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Tests.Decoding;

/// <summary>Serial schedule generation as a textbook has it: try each start, period by period. Every real decoder must agree with it.</summary>
internal sealed class ReferenceDecoder(CompiledProblem problem, Candidate candidate)
{
    private readonly int[,] used = new int[problem.Renewables.Length, problem.Horizon + 1];
    private readonly bool isForward = candidate.Direction == Direction.Forward;

    /// <summary>Null if some activity fits nowhere before the horizon.</summary>
    public (int[] Starts, int[] Finishes)? Decode()
    {
        int[] starts = new int[candidate.Order.Length], finishes = new int[starts.Length];
        var reservedFirst = candidate.Order.OrderBy(activity => isForward && problem.Activities[activity].IsReserved ? 0 : 1);
        foreach (var activity in reservedFirst)
        {
            var compiled = problem.Activities[activity];
            var (start, finish) = (isForward ? Math.Max(compiled.Release, candidate.NotBefore[activity]) : candidate.NotBefore[activity], 0);
            start = isForward && problem.IsMarker(activity) ? 0 : start;
            foreach (var link in problem.Links(candidate.Direction).LinksInto(activity))
            {
                var time = (link.FromStart ? starts : finishes)[link.Predecessor];
                var bound = isForward ? problem.After(link, time) : time + link.Lag;
                (start, finish) = link.ToFinish ? (start, Math.Max(finish, bound)) : (Math.Max(start, bound), finish);
            }

            start = isForward && compiled.StartsWithFirst ? problem.Links(Direction.Forward).PredecessorsOf(activity).ToArray().Min(first => starts[first]) : start;
            (start, finish) = isForward && compiled.PinnedStart is { } pinned ? (pinned, 0) : (start, finish);
            while (!TryPlace(activity, start, finish, out finishes[activity]))
            {
                if (++start > problem.Horizon)
                {
                    return null;
                }
            }

            starts[activity] = start;
        }

        return (starts, finishes);
    }

    private bool TryPlace(int activity, int start, int leastFinish, out int finish)
    {
        var mode = problem.Modes[candidate.Modes[activity]];
        ResourceUse[] uses = [.. mode.Uses, .. candidate.TeamOf(activity).ToArray().Select(person => new ResourceUse(person, 1))];
        List<int> worked = [];
        for (finish = start; worked.Count < mode.Duration; finish++)
        {
            var period = finish;
            if (period >= problem.Horizon)
            {
                return false;
            }

            if (isForward && Rests(activity, uses, period))
            {
                if (period == start)
                {
                    return false;
                }

                continue;
            }

            if (uses.Any(use => used[use.Resource, period] + use.Amount > CapacityAt(use.Resource, period)))
            {
                return false;
            }

            worked.Add(period);
        }

        if (finish < leastFinish || finish > problem.Horizon)
        {
            return false;
        }

        worked.ForEach(period => Array.ForEach(uses, use => used[use.Resource, period] += use.Amount));
        return true;
    }

    private bool Rests(int activity, ResourceUse[] uses, int period)
    {
        var mode = problem.Modes[candidate.Modes[activity]];
        return !mode.Calendar.Contains(period)
            || (mode.FollowsTeamCalendars && candidate.TeamOf(activity).ToArray().Any(person => !problem.Renewables[person].Calendar.Contains(period)))
            || (problem.Activities[activity].MayPause && uses.Any(use => problem.Renewables[use.Resource].Absences.Any(away => away.Start <= period && period < away.End)));
    }

    private int CapacityAt(int resource, int period) =>
        isForward ? problem.Renewables[resource].Steps.Last(step => step.From <= period).Capacity : problem.Renewables[resource].Capacity;
}
