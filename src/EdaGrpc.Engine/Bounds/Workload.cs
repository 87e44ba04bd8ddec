using System.Collections.Immutable;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Bounds;

/// <summary>The least work, in unit-periods, that activities must put on one renewable or on one group of people.</summary>
/// <param name="Label">How messages name the resources.</param>
/// <param name="Resources">Who does it.</param>
/// <param name="Calendars">By resource: no activity uses it outside these periods.</param>
/// <param name="Items">Each activity's share.</param>
internal sealed record Workload(string Label, ImmutableArray<CompiledResource> Resources,
    ImmutableArray<WorkMask> Calendars, List<(int Activity, long Work)> Items)
{
    // Each group of people is compared with each other one.
    private const int MostGroups = 64;
    private const int MostNamed = 10;

    public long Capacity { get; } = Resources.Sum(resource => (long)resource.Capacity);

    public static List<Workload> AllOf(CompiledProblem problem)
    {
        List<Workload> all =
            [.. Enumerable.Range(0, problem.Renewables.Length).Select(resource => Of(problem, [resource]))];
        var places = problem.Modes.SelectMany(mode => mode.Places).Distinct().ToArray();
        var groups = places.Where(people => people.Length > 1).Take(MostGroups).Append([.. places.SelectMany(people => people).Distinct()])
            .Where(people => people.Length > 1).Select(people => people.ToHashSet()).ToArray();
        all.AddRange(groups.Select(people => Of(problem, [.. people.Order()])));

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

    /// <summary>The unit-periods on offer in [from, to), with the windows and calendars.</summary>
    public long OnOffer(int from, int to)
    {
        var total = 0L;
        foreach (var (resource, calendar) in Resources.Zip(Calendars))
        {
            var steps = resource.Steps;
            for (var step = 0; step < steps.Length && steps[step].From < to; step++)
            {
                var start = Math.Max(from, steps[step].From);
                var end = Math.Min(to, step + 1 < steps.Length ? steps[step + 1].From : to);
                total += end > start
                    ? (long)steps[step].Capacity * (calendar.CountBefore(end) - calendar.CountBefore(start))
                    : 0;
            }
        }

        return total;
    }

    /// <summary>So many unit-periods as one whole person's or machine's time.</summary>
    public string WorkText(double work, TimeText text) =>
        text.Length((long)Math.Round(work / Resources[0].Source.UnitsInWhole()));

    private static Workload Of(CompiledProblem problem, int[] resources)
    {
        var names = string.Join(
            ", ", resources.Take(MostNamed).Select(resource => problem.Renewables[resource].Source.Label()));
        return new(
            resources.Length == 1 ? names : $"the people {names}{(resources.Length > MostNamed ? " and others" : "")}",
            [.. resources.Select(resource => problem.Renewables[resource])],
            [.. resources.Select(resource =>
                problem.WorkSpans.Kept[resource] is null ? WorkMask.All : problem.Renewables[resource].Calendar)],
            []);
    }
}
