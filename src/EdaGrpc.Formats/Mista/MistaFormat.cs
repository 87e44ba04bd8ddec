using EdaGrpc.Formats.Psplib;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mista;

/// <summary>
/// The MISTA 2013 challenge: each project's release, critical path and PSPLIB file, then the global capacities.
/// </summary>
internal sealed class MistaFormat : IProblemFormat
{
    private const int Local = -1;

    public string Name => "mista";

    public bool Recognises(SourceFile file)
    {
        var words = new WordScanner(file);
        for (var i = 0; i < 3; i++)
        {
            if (!words.NextIsNumber())
            {
                return false;
            }

            words.Word("a number");
        }

        // A file name, not a mistyped number in one of the formats that hold only numbers.
        return words.Peek().ToString().Count(char.IsLetter) > 1;
    }

    public Problem Read(Import import)
    {
        var words = new WordScanner(import.File);
        var problem = new Problem { Name = import.File.Title };
        var files = ReadProjects(words, problem, import);
        List<int> globalCapacities = [];
        for (var count = words.Count("the number of resources"); count > 0; count--)
        {
            globalCapacities.Add(words.Number("a global capacity, or -1 for a local resource", Local));
        }

        words.EndFile();
        var global = new Resource?[globalCapacities.Count];
        Dictionary<SourceFile, PsplibProject> parsed = [];
        foreach (var (project, (name, line)) in problem.Projects.Zip(files))
        {
            var file = import.Named(name, line);
            var tables = parsed.GetValueOrDefault(file) ?? (parsed[file] = PsplibProject.Read(file, import));
            if (tables.Resources.Count != global.Length)
            {
                throw import.File.Error(line, $"{Excerpt.Of(name)} has {tables.Resources.Count} resources, but this file lists {global.Length}.");
            }

            List<Resource> resources = [];
            foreach (var (k, own) in tables.Resources.Index())
            {
                var resource = global[k] ?? own.Clone();
                if (globalCapacities[k] == Local)
                {
                    (resource.Id, resource.ProjectId) = ($"{project.Id}:{own.Id}", project.Id);
                    problem.Resources.Add(resource);
                }
                else if (global[k] is null)
                {
                    resource.Capacity = globalCapacities[k];
                    problem.Resources.Add(global[k] = resource);
                }

                resources.Add(resource);
            }

            tables.AddJobsTo(problem, project.Id, resources, import);
        }

        return problem;
    }

    private static List<(string Name, int Line)> ReadProjects(WordScanner words, Problem problem, Import import)
    {
        List<(string, int)> files = [];
        var count = words.Count("the number of projects");
        import.Reserve(count);
        for (var project = 1; project <= count; project++)
        {
            var release = words.Number($"the release of project {project}");
            var criticalPath = words.Number($"the critical path of project {project}", 0, int.MaxValue - release);
            files.Add((words.Word($"the file of project {project}").ToString(), words.Line));
            problem.Projects.Add(new Project { Id = $"{project}", Release = release, Due = release + criticalPath });
        }

        return files;
    }
}
