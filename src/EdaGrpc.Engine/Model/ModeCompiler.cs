using System.Collections.Immutable;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>Resolves a mode's ids, prices it, and notes what keeps it from ever running.</summary>
internal sealed class ModeCompiler(CompiledProblem problem)
{
    private readonly int decimals = problem.Source.Decimals();
    private readonly List<ResourceUse> renewableUses = [], stockUses = [];

    public CompiledMode Compile(int activityIndex, int modeIndex, string projectId)
    {
        var activity = problem.Source.Activities[activityIndex];
        var mode = activity.Modes[modeIndex];
        var cost = Money.ToMinor(mode.FixedCost, decimals);
        (string, string?)? obstacle = null;
        renewableUses.Clear();
        stockUses.Clear();
        for (var place = 0; place < mode.Demands.Count; place++)
        {
            var demand = mode.Demands[place];
            if (demand.Amount == 0)
            {
                continue;
            }

            var (isRenewable, index) = problem.ResourceIndex[demand.ResourceId];
            var resource = isRenewable ? problem.Renewables[index] : problem.Stocks[index];
            cost += demand.Amount * resource.PriceFor(mode.Duration);
            (isRenewable ? renewableUses : stockUses).Add(new(index, demand.Amount));
            if (demand.Amount > resource.Capacity && (mode.Duration > 0 || !isRenewable))
            {
                obstacle ??= ($"needs {demand.Amount} of {resource.Source.Label()}, which has {resource.Capacity}", demand.ResourceId);
            }
        }

        var (places, team, staffingObstacle) = Staff(activity, mode, projectId, renewableUses);
        return new CompiledMode
        {
            Activity = activityIndex,
            Duration = mode.Duration,
            Cost = cost,
            LeastCost = cost + team.Sum(person => problem.Renewables[person].PriceFor(mode.Duration)),
            Uses = mode.Duration == 0 ? [] : [.. renewableUses],
            StockUses = [.. stockUses],
            Places = places,
            CheapestTeam = [.. team],
            Obstacle = obstacle ?? (staffingObstacle is null ? null : (staffingObstacle, null)),
        };
    }

    private (ImmutableArray<ImmutableArray<int>> Places, int[] Team, string? Obstacle) Staff(
        Activity activity, Mode mode, string projectId, List<ResourceUse> demanded)
    {
        var pinned = activity.Pin?.Assignees ?? [];
        if (mode.SkillNeeds.Count == 0 && pinned.Count == 0)
        {
            return ([], [], null);
        }

        var builder = ImmutableArray.CreateBuilder<ImmutableArray<int>>();
        foreach (var need in mode.SkillNeeds)
        {
            var people = problem.Staffing.Qualified(need, projectId, mode.Duration == 0);
            foreach (var use in demanded)
            {
                people = people.Remove(use.Resource);
            }

            if (people.Length < need.Headcount())
            {
                return ([], [], $"needs {need.Headcount()} with skill '{need.Skill}' at level {need.Level}, and there are {people.Length}");
            }

            builder.AddRange(Enumerable.Repeat(people, need.Headcount()));
        }

        var places = builder.ToImmutable();
        if (pinned.Count > 0)
        {
            return problem.Staffing.Seat(places, [.. pinned.Select(problem.RenewableIndexOf)]) is { } seated
                ? ([.. seated.Select(person => ImmutableArray.Create(person))], seated, null)
                : ([], [], $"has skill needs that the pinned people ({string.Join(", ", pinned)}) do not fill");
        }

        return problem.Staffing.CheapestTeam(places, mode.Duration) is { } team
            ? (places, team, null)
            : ([], [], $"needs {places.Length} different people, and too few have its skills between them");
    }
}
