using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Engine.Decoding;

/// <summary>Works out a decoded candidate's values: the decoder's own figures, its cost, its extra work and its changes.</summary>
internal sealed class PlanMeter(CompiledProblem problem)
{
    private readonly bool hasOvertime = problem.Modes.Any(mode => mode.Overtime > 0);
    private readonly bool hasExtraUnits = problem.Renewables.Any(resource => resource.Source.ExtraUnits > 0);
    private readonly bool hasBaseline = problem.Source.Baseline is not null;

    // By renewable with extra units: each change of load, with its period in the high half so that a plain sort orders by time.
    private readonly List<long>?[] loadChanges = [.. problem.Renewables.Select(resource => resource.Source.ExtraUnits > 0 ? new List<long>() : null)];
    private Worktime? worktime;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ObjectiveValues ValuesOf(Candidate candidate)
    {
        var times = candidate.Times;
        var cost = problem.CostOf(candidate.Modes, candidate.People) + problem.OverheadOf(times.Makespan);
        var (extra, price) = hasExtraUnits ? ExtraUnitsOf(candidate) : default;
        foreach (var mode in hasOvertime ? candidate.Modes : [])
        {
            extra += problem.Modes[mode].Extra;
        }

        return new(times.Makespan, cost + price, times.TotalDelay) { Extra = extra, Changes = hasBaseline ? ChangesOf(candidate) : 0 };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Overload(List<long> changes, CompiledResource resource)
    {
        changes.Sort();
        var steps = resource.RegularSteps;
        var (overload, load, step) = (0L, 0L, 0);
        for (var index = 0; index + 1 < changes.Count; index++)
        {
            load += (int)changes[index];
            for (int period = (int)(changes[index] >> 32), until = (int)(changes[index + 1] >> 32); period < until;)
            {
                while (step + 1 < steps.Length && steps[step + 1].From <= period)
                {
                    step++;
                }

                var end = step + 1 < steps.Length ? Math.Min(until, steps[step + 1].From) : until;
                overload += Math.Max(0, load - steps[step].Capacity) * (end - period);
                period = end;
            }
        }

        changes.Clear();
        return overload;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChangesOf(Candidate candidate)
    {
        var changes = 0;
        for (var activity = 0; activity < candidate.Modes.Length; activity++)
        {
            if (problem.Activities[activity].Baseline is { } baseline)
            {
                var stays = candidate.Times.Starts[activity] == baseline.Start
                    && baseline.Matches(problem.Modes[candidate.Modes[activity]], candidate.TeamOf(activity));
                changes += stays ? 0 : 1;
            }
        }

        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Extra, long Price) ExtraUnitsOf(Candidate candidate)
    {
        worktime ??= new Worktime(problem);
        for (var activity = 0; activity < candidate.Modes.Length; activity++)
        {
            var uses = worktime.Select(candidate.Modes[activity], candidate.TeamOf(activity));
            var (from, finish) = (candidate.Times.Starts[activity], candidate.Times.Finishes[activity]);
            while (!uses.IsEmpty && from < finish && worktime.NextPiece(from) is var (start, end) && start < finish)
            {
                from = Math.Min(end, finish);
                foreach (var use in uses)
                {
                    loadChanges[use.Resource]?.Add(((long)start << 32) | (uint)use.Amount);
                    loadChanges[use.Resource]?.Add(((long)from << 32) | (uint)-use.Amount);
                }
            }
        }

        var (extra, price) = (0L, 0L);
        for (var index = 0; index < loadChanges.Length; index++)
        {
            var resource = problem.Renewables[index];
            var overload = loadChanges[index] is { } changes ? Overload(changes, resource) : 0;
            extra += overload * resource.ExtraWeight;
            price += overload * resource.ExtraPrice;
        }

        return (extra, price);
    }
}
