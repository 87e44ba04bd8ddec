using System.Globalization;

namespace EdaGrpc.Testing;

/// <summary>Valid problems made from a seed. Links run from earlier to later activities. Some problems are infeasible.</summary>
internal static partial class RandomProblems
{
    /// <summary>Ten of sixty people, who are each away on another day: billions of teams with different pauses.</summary>
    public static Problem CountlessTeams()
    {
        var people = Enumerable.Range(0, 60).Select(day => new Resource
        {
            Id = $"p{day}",
            Skills = { new Skill { Name = "fitter" } },
            Windows = { new CapacityWindow { Start = day, End = day + 1 } },
        });
        var mode = new Mode { Duration = 5, SkillNeeds = { new SkillNeed { Skill = "fitter", Count = 10 } } };
        var activity = new Activity { Id = "fit", MayPause = true, Modes = { mode } };
        return new Problem { Resources = { people }, Activities = { activity } };
    }

    private static readonly string[] Skills = ["design", "build"];

    /// <summary>Modes, renewables, stocks and finish-start links only.</summary>
    public static Problem Plain(int seed, int activities, int longestDuration = 6, int capacityScale = 1) =>
        Make(new Random(seed), activities, longestDuration, capacityScale, _ => false);

    /// <summary>Each feature of a problem with one calendar and no history or outline is present in about half of these.</summary>
    public static Problem Whole(int seed, int activities, int longestDuration = 4, int capacityScale = 1)
    {
        var random = new Random(seed);
        var features = Enum.GetValues<Feature>().Where(feature => feature <= Feature.TotalDelay).Where(_ => random.Next(2) == 0).ToHashSet();
        return Make(random, activities, longestDuration, capacityScale, features.Contains);
    }

    private static Problem Make(Random random, int count, int longestDuration, int capacityScale, Func<Feature, bool> has)
    {
        var span = count * longestDuration / 2;
        var problem = new Problem { OverheadPerPeriod = random.Next(3) == 0 ? 1.5 : 0, Now = has(Feature.Releases) ? random.Next(2) : 0 };
        for (var index = 0; has(Feature.Projects) && index < 2 + (count / 10); index++)
        {
            var project = new Project { Id = $"p{index}", Weight = random.Next(4), Release = has(Feature.Releases) ? random.Next(3) : 0 };
            Sometimes(random, 3, () => project.Due = project.Release + random.Next(span));
            Sometimes(random, has(Feature.Deadlines) ? 4 : 0, () => project.Deadline = span + random.Next(2, span + 3));
            problem.Projects.Add(project);
        }

        AddResources(problem, random, count, span, capacityScale, has);
        for (var index = 0; index < count; index++)
        {
            var activity = new Activity { Id = Id(index), ProjectId = has(Feature.Projects) ? $"p{random.Next(problem.Projects.Count)}" : "" };
            activity.Modes.AddRange(Enumerable.Range(0, random.Next(1, 4)).Select(_ => MakeMode(random, longestDuration, capacityScale, has(Feature.People))));
            activity.MayPause = has(Feature.Pauses) && random.Next(3) > 0;
            Sometimes(random, has(Feature.Releases) ? 4 : 0, () => activity.EarliestStart = random.Next(span / 2));
            Sometimes(random, has(Feature.Deadlines) ? count : 0, () => activity.Deadline = (span / 2) + random.Next(longestDuration, span + longestDuration));
            Sometimes(random, has(Feature.Pins) ? 2 + (count / 2) : 0, () =>
            {
                activity.Pin = new Pin { Mode = random.Next(2) == 0 ? "1" : "" };
                Sometimes(random, 1 + random.Next(2), () => activity.Pin.Start = activity.EarliestStart + 2 + (index * longestDuration * 2 / 3));
            });
            problem.Activities.Add(activity);
            foreach (var earlier in Enumerable.Range(0, index == 0 ? 0 : random.Next(3)).Select(_ => random.Next(index)).Distinct())
            {
                var link = new Link { Predecessor = Id(earlier), Successor = activity.Id };
                Sometimes(random, has(Feature.GeneralLinks) ? 1 : 0, () => (link.Type, link.Lag) = ((LinkType)random.Next(1, 5), random.Next(-2, 3)));
                problem.Links.Add(link);
            }
        }

        return problem;
    }

    private static void AddResources(Problem problem, Random random, int count, int span, int capacityScale, Func<Feature, bool> has)
    {
        problem.Resources.Add(new Resource { Id = "crew", Capacity = random.Next(3, 6) * capacityScale, PricePerUnitPeriod = random.Next(3) * 0.25 });
        problem.Resources.Add(new Resource { Id = "crane", Capacity = random.Next(3, 6) * capacityScale, PricePerUnit = random.Next(3) });
        problem.Resources.Add(new Resource { Id = "steel", Kind = ResourceKind.NonRenewable, Capacity = count + random.Next(count), PricePerUnit = 1 });
        problem.Resources.Add(new Resource { Id = "glass", Kind = ResourceKind.NonRenewable, Capacity = count + random.Next(count) });
        for (var index = 0; has(Feature.People) && index < 3; index++)
        {
            var skills = Skills.Where((_, skill) => skill != index).Select(name => new Skill { Name = name, Level = index == 2 ? 1 : random.Next(2) });
            problem.Resources.Add(new Resource { Id = $"person{index}", Skills = { skills }, PricePerUnitPeriod = random.Next(1, 5), PricePerUnit = random.Next(2) });
        }

        foreach (var resource in problem.Resources.Where(resource => resource.Kind != ResourceKind.NonRenewable))
        {
            Sometimes(random, has(Feature.CapacityWindows) || has(Feature.Pauses) ? 2 : 0, () =>
            {
                var (start, length) = (random.Next(span), random.Next(1, 3));
                var window = new CapacityWindow { Start = start, End = start + length, Capacity = resource.HasCapacity ? random.Next(3) * capacityScale : 0 };
                Sometimes(random, 3, () => (window.RepeatEvery, window.Occurrences) = (length + random.Next(1, 4), 2));
                resource.Windows.Add(window);
            });
        }
    }

    private static Mode MakeMode(Random random, int longestDuration, int capacityScale, bool hasPeople)
    {
        var mode = new Mode { Duration = random.Next(12) == 0 ? 0 : random.Next(1, longestDuration + 1), FixedCost = random.Next(40) / 10.0 };
        foreach (var (id, scale) in new[] { ("crew", capacityScale), ("crane", capacityScale), ("steel", 1), ("glass", 1) })
        {
            mode.Demands.Add(new Demand { ResourceId = id, Amount = random.Next((3 * scale) + 1) });
        }

        foreach (var skill in Skills.Where(_ => hasPeople && random.Next(2) == 0))
        {
            mode.SkillNeeds.Add(random.Next(6) == 0 && mode.SkillNeeds.Count == 0
                ? new SkillNeed { Skill = skill, Count = 2 }
                : new SkillNeed { Skill = skill, Level = random.Next(2) });
        }

        return mode;
    }

    private static string Id(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Once in so many times; never for 0.</summary>
    private static void Sometimes(Random random, int odds, Action action)
    {
        if (odds > 0 && random.Next(odds) == 0)
        {
            action();
        }
    }
}
