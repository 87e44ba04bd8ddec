using EdaGrpc.Engine.Search;

namespace EdaGrpc.Benchmarks.Paper;

/// <summary>
/// A synthetic case of the shape that the paper gives: 5 projects, 502 activities, 21 people, four competences. The rest is
/// our choice. A project is a series of features, each analysed, designed, implemented in parallel parts and tested.
/// </summary>
internal static class SoftwarePortfolio
{
    private const string Analysis = "analysis", Design = "design", Implementation = "implementation", Test = "test";
    private const int Junior = 1, Senior = 2;
    private const int SmallestFeature = 4, LargestFeature = 8;

    private static readonly int[] ProjectSizes = [70, 85, 100, 115, 132];

    // Headcounts follow each competence's share of the work.
    private static readonly (string Skill, int People)[] Staff = [(Analysis, 4), (Design, 4), (Implementation, 9), (Test, 4)];

    public static Problem Generate(int seed)
    {
        var random = new SeededRandom(seed);
        var problem = new Problem { Name = $"Synthetic software portfolio, seed {seed}" };
        AddPeople(problem, random);
        foreach (var (index, size) in ProjectSizes.Index())
        {
            // Due at its release, a project's delay is its duration, so the least total delay is the least mean duration.
            var project = new Project { Id = $"project-{index + 1}", Due = 0 };
            problem.Projects.Add(project);
            List<string> designs = [];
            for (var left = size; left > 0;)
            {
                var featureSize = left <= LargestFeature ? left : Math.Min(SmallestFeature + random.Next(LargestFeature - SmallestFeature + 1), left - SmallestFeature);
                AddFeature(problem, project.Id, featureSize, designs, random);
                left -= featureSize;
            }
        }

        return problem;
    }

    /// <summary>Every other person is senior and dearer, and one in three can also do the next competence's junior work.</summary>
    private static void AddPeople(Problem problem, SeededRandom random)
    {
        foreach (var (index, (skill, people)) in Staff.Index())
        {
            for (var number = 1; number <= people; number++)
            {
                var level = number % 2 == 1 ? Senior : Junior;
                var person = new Resource { Id = $"{skill}-{number}", PricePerUnitPeriod = 100 + (100 * level) + (10 * random.Next(6)), Skills = { new Skill { Name = skill, Level = level } } };
                if (random.Next(3) == 0)
                {
                    person.Skills.Add(new Skill { Name = Staff[(index + 1) % Staff.Length].Skill, Level = Junior });
                }

                problem.Resources.Add(person);
            }
        }
    }

    private static void AddFeature(Problem problem, string project, int size, List<string> designs, SeededRandom random)
    {
        var analysis = Add(Analysis, []);

        // Half of the features build on an earlier one's design.
        var design = Add(Design, designs.Count > 0 && random.Next(2) == 0 ? [analysis, designs[random.Next(designs.Count)]] : [analysis]);
        designs.Add(design);
        Add(Test, [.. Enumerable.Range(0, size - 3).Select(_ => Add(Implementation, [design]))]);

        string Add(string skill, string[] predecessors)
        {
            var (id, days) = ($"{problem.Activities.Count + 1}", 2 + random.Next(9));
            problem.Activities.Add(new Activity
            {
                Id = id,
                Name = skill,
                ProjectId = project,
                Modes =
                {
                    new Mode { Id = "anyone", Duration = days, SkillNeeds = { new SkillNeed { Skill = skill, Level = Junior } } },
                    new Mode { Id = "senior", Duration = ((3 * days) + 3) / 4, SkillNeeds = { new SkillNeed { Skill = skill, Level = Senior } } },
                },
            });
            problem.Links.Add(predecessors.Select(predecessor => new Link { Predecessor = predecessor, Successor = id }));
            return id;
        }
    }
}
