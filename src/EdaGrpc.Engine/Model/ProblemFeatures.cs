using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>Finds which optional parts of the model a request uses.</summary>
internal static class ProblemFeatures
{
    /// <summary>Each feature in use, with the path of the first field that uses it.</summary>
    public static Dictionary<Feature, string> Of(Problem problem, IReadOnlyCollection<Objective> objectives)
    {
        var features = new Dictionary<Feature, string>();
        Note(Feature.TotalDelay, objectives.Contains(Objective.TotalDelay), "options.objectives");
        Note(Feature.Projects, problem.Projects.Count > 1, "problem.projects");
        Note(Feature.Releases, problem.Now > 0, "problem.now");
        Find(Feature.Releases, problem.Projects, project => project.Release > 0, "projects", ".release");
        Find(Feature.Releases, problem.Activities, activity => activity.EarliestStart > 0, "activities", ".earliest_start");
        Find(Feature.Deadlines, problem.Projects, project => project.HasDeadline, "projects", ".deadline");
        Find(Feature.Deadlines, problem.Activities, activity => activity.HasDeadline, "activities", ".deadline");
        Find(Feature.Pins, problem.Activities, activity => activity.Pin is { HasStart: true }, "activities", ".pin.start");
        Find(Feature.People, problem.Activities, activity => activity.Modes.Any(mode => mode.SkillNeeds.Count > 0), "activities", ".modes");
        Find(Feature.GeneralLinks, problem.Links, link => link.Lag != 0 || link.Type > LinkType.FinishStart, "links", "");
        Find(Feature.CapacityWindows, problem.Resources, resource => resource.Windows.Count > 0, "resources", ".windows");
        if (features.ContainsKey(Feature.CapacityWindows))
        {
            Find(Feature.Pauses, problem.Activities, activity => activity.MayPause, "activities", ".may_pause");
        }

        return features;

        void Note(Feature feature, bool used, string field)
        {
            if (used)
            {
                features.TryAdd(feature, field);
            }
        }

        void Find<T>(Feature feature, IList<T> items, Func<T, bool> uses, string list, string field)
        {
            for (var index = 0; index < items.Count && !features.ContainsKey(feature); index++)
            {
                if (uses(items[index]))
                {
                    features[feature] = $"problem.{list}[{index}]{field}";
                }
            }
        }
    }
}
