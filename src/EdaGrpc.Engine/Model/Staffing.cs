using System.Collections.Immutable;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>Works out who may fill a mode's skill needs, and the cheapest team that does.</summary>
internal sealed class Staffing(ImmutableArray<CompiledResource> renewables)
{
    private readonly ILookup<string, (int Person, int Level)> bySkill = renewables
        .SelectMany((resource, person) => resource.Source.Skills.Select(skill => (skill.Name, Holder: (person, skill.Level))))
        .ToLookup(entry => entry.Name, entry => entry.Holder);

    // Shared between modes, so that memory does not grow with activities times people.
    private readonly Dictionary<(string Skill, int Level, string Project, bool IsMilestone), ImmutableArray<int>> qualified = [];

    private readonly Dictionary<(ImmutableArray<int> People, int Duration, int Overtime,
        double Factor), int> cheapest = [];

    private static CompiledMode Unpaid { get; } = new();

    public ImmutableArray<int> Qualified(SkillNeed need, string project, bool isMilestone)
    {
        var key = (need.Skill, need.Level, project, isMilestone);
        if (!qualified.TryGetValue(key, out var people))
        {
            qualified[key] = people =
            [
                .. bySkill[need.Skill].Where(holder => holder.Level >= need.Level).Select(holder => holder.Person)
                    .Where(person => isMilestone || renewables[person].Capacity > 0)
                    .Where(person => renewables[person].Source.ProjectId is var owner && (owner.Length == 0 || owner == project))
                    .OrderBy(person => renewables[person].PricePerUnitPeriod),
            ];
        }

        return people;
    }

    /// <summary>
    /// A different person for each place, or null if there is no such team. A person's price does not depend on the place,
    /// so teams form a matroid and taking the cheapest people who still fit is exact.
    /// </summary>
    public int[]? CheapestTeam(ImmutableArray<ImmutableArray<int>> places, CompiledMode mode)
    {
        if (places is [{ IsEmpty: false } only])
        {
            var key = (only, mode.ChargedDuration, mode.Overtime, mode.OvertimeFactor);
            return [cheapest.TryGetValue(key, out var known)
                ? known
                : cheapest[key] = only.MinBy(person => renewables[person].PriceFor(mode))];
        }

        // No place needs to look past as many people as the team has.
        var placesOf = places
            .SelectMany((people, place) =>
                people.OrderBy(person => renewables[person].PriceFor(mode)).Take(places.Length)
                    .Select(person => (person, place)))
            .ToLookup(entry => entry.person, entry => entry.place);
        var team = new int[places.Length];
        Array.Fill(team, -1);
        var filled = 0;
        foreach (var person in placesOf.Select(group => group.Key).OrderBy(person => renewables[person].PriceFor(mode)))
        {
            if (Seat(person, new bool[places.Length]) && ++filled == places.Length)
            {
                break;
            }
        }

        return filled == places.Length ? team : null;

        bool Seat(int person, bool[] tried)
        {
            foreach (var place in placesOf[person])
            {
                if (!tried[place])
                {
                    tried[place] = true;
                    if (team[place] < 0 || Seat(team[place], tried))
                    {
                        team[place] = person;
                        return true;
                    }
                }
            }

            return false;
        }
    }

    /// <summary>Puts exactly these people into the places, or returns null if they do not fill them.</summary>
    public int[]? Seat(ImmutableArray<ImmutableArray<int>> places, IReadOnlyCollection<int> people) =>
        people.Count != places.Length
            ? null
            : CheapestTeam([.. places.Select(place => place.Where(people.Contains).ToImmutableArray())], Unpaid);
}
