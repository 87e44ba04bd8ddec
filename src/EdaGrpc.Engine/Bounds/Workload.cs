using System.Collections.Immutable;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Bounds;

/// <summary>The least work, in unit-periods, that activities must put on one renewable or on one group of people.</summary>
internal sealed record Workload(string Label, ImmutableArray<CompiledResource> Resources, List<(int Activity, long Work)> Items)
{
    // Each group of people is compared with each other one.
    private const int MostGroups = 64;

    public long Capacity { get; } = Resources.Sum(resource => (long)resource.Capacity);

    public static List<Workload> AllOf(CompiledProblem problem)
    {
        List<Workload> all = [.. problem.Renewables.Select(resource => new Workload(resource.Source.Label(), [resource], []))];
        var places = problem.Modes.SelectMany(mode => mode.Places).Distinct().ToArray();
        var groups = places.Where(people => people.Length > 1).Take(MostGroups).Append([.. places.SelectMany(people => people).Distinct()])
            .Where(people => people.Length > 1).Select(people => people.ToHashSet()).ToArray();
        all.AddRange(groups.Select(people => people.Order().Select(person => problem.Renewables[person]).ToImmutableArray())
            .Select(people => new Workload($"the people {string.Join(", ", people.Take(10).Select(person => person.Source.Label()))}{(people.Length > 10 ? " and others" : "")}", people, [])));

        // A place loads every group that holds all who could fill it.
        var loadedBy = places.ToDictionary(people => people, people => Enumerable.Range(0, groups.Length)
            .Where(group => people.All(groups[group].Contains)).Select(group => problem.Renewables.Length + group)
            .Concat(people.Length == 1 ? people : []).ToArray());
        long[] least = new long[all.Count], work = new long[all.Count];
        List<int> touched = [], common = [];
        for (var activity = 0; activity < problem.Activities.Length; activity++)
        {
            foreach (var index in problem.Activities[activity].Modes)
            {
                var mode = problem.Modes[index];
                foreach (var use in mode.Uses)
                {
                    Add(use.Resource, (long)use.Amount * mode.Duration);
                }

                foreach (var place in mode.Places)
                {
                    Array.ForEach(loadedBy[place], load => Add(load, mode.Duration));
                }

                var isFirst = index == problem.Activities[activity].Modes[0];
                common = isFirst ? [.. touched] : common;
                common.ForEach(load => least[load] = isFirst ? work[load] : Math.Min(least[load], work[load]));
                touched.ForEach(load => work[load] = 0);
                touched.Clear();
            }

            foreach (var load in common.Where(load => least[load] > 0))
            {
                all[load].Items.Add((activity, least[load]));
            }
        }

        return all.FindAll(load => load.Items.Count > 0);

        void Add(int load, long amount)
        {
            if (work[load] == 0 && amount > 0)
            {
                touched.Add(load);
            }

            work[load] += amount;
        }
    }

    /// <summary>The unit-periods on offer in [from, to), with the windows.</summary>
    public long OnOffer(int from, int to) => Resources.Sum(resource => resource.Steps.Select((step, index) =>
        step.Capacity * Math.Max(0L, (long)Math.Min(to, index + 1 < resource.Steps.Length ? resource.Steps[index + 1].From : to) - Math.Max(from, step.From))).Sum());
}
