using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mplib;

/// <summary>
/// MPLIB's <c>.rcmp</c>: Patterson's layout for several projects, with successors written "project:job".
/// </summary>
internal sealed class MplibFormat : IProblemFormat
{
    public string Name => "mplib";

    public bool Recognises(SourceFile file)
    {
        var words = new WordScanner(file);
        return words.NextIsNumber() && !words.Word("a count").IsEmpty && words.AtEndOfLine && words.NextIsNumber();
    }

    public Problem Read(Import import)
    {
        var words = new WordScanner(import.File);
        var projects = words.Count("the number of projects");
        var problem =
            new Problem { Name = import.File.Title, Resources = { BenchmarkParts.ReadRenewables(words, import) } };
        List<int> linkLines = [];
        for (var project = 1; project <= projects; project++)
        {
            var jobs = words.Count($"the number of jobs of project {project}", minimum: 1);
            problem.Projects.Add(
                new Project { Id = $"{project}", Release = words.Number($"the release of project {project}") });
            foreach (var resource in problem.Resources)
            {
                words.Number($"whether project {project} uses {resource.Id}");
            }

            for (var job = 1; job <= jobs; job++)
            {
                var activity = BenchmarkParts.ReadJob(words, $"{project}:{job}", problem.Resources, import);
                activity.ProjectId = problem.Projects[^1].Id;
                problem.Activities.Add(activity);
                var successors = words.Count($"the number of successors of job {activity.Id}");
                import.Reserve(successors);
                for (var what = $"a successor of job {activity.Id}"; successors > 0; successors--)
                {
                    problem.Links.Add(new Link { Predecessor = activity.Id, Successor = words.Word(what).ToString() });
                    linkLines.Add(words.Line);
                }
            }
        }

        words.EndFile();
        var ids = problem.Activities.Select(activity => activity.Id).ToHashSet();
        foreach (var (link, line) in problem.Links.Zip(linkLines).Where(pair => !ids.Contains(pair.First.Successor)))
        {
            throw import.File.Error(
                line, $"The successor {Excerpt.Of(link.Successor)} is not the \"project:job\" of any job.");
        }

        return problem;
    }
}
