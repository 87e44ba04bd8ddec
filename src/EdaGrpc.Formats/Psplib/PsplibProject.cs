using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Psplib;

/// <summary>The tables of one PSPLIB file, which a MISTA file may use for several projects.</summary>
internal sealed class PsplibProject
{
    private readonly List<(int ModeCount, List<int> Successors)> _jobs = [];

    // A row for each mode of each job: the duration, then the demands.
    private readonly List<List<int>> _modes = [];
    private readonly List<int> _modeLines = [];

    public List<Resource> Resources { get; } = [];

    public static PsplibProject Read(SourceFile file, Import import)
    {
        var words = new WordScanner(file);
        var project = new PsplibProject();
        project.ReadPrecedences(words, import);
        project.ReadModes(file, words, import);
        project.ReadResources(words, import);
        var row = project._modes.FindIndex(mode => mode.Count != 1 + project.Resources.Count);
        if (row >= 0)
        {
            throw file.Error(project._modeLines[row], $"Expected {project.Resources.Count} demands, but found {project._modes[row].Count - 1}.");
        }

        if (words.AtEnd && char.IsAsciiDigit(file.Text[^1]))
        {
            import.Warnings.Add(
                $"{file.Name} ends in its last capacity, without the closing line. Check that it was not cut short.");
        }

        return project;
    }

    /// <summary>Adds the jobs and their links, with demands on <paramref name="resources"/> by position.</summary>
    public void AddJobsTo(Problem problem, string projectId, List<Resource> resources, Import import)
    {
        var prefix = projectId.Length == 0 ? "" : $"{projectId}:";
        var row = 0;
        for (var job = 0; job < _jobs.Count; job++)
        {
            var (modeCount, successors) = _jobs[job];
            import.Reserve(1 + successors.Count + (modeCount * (1L + resources.Count)));
            var activity = new Activity { Id = $"{prefix}{job + 1}", ProjectId = projectId };
            for (; modeCount > 0; modeCount--, row++)
            {
                var mode = new Mode { Duration = _modes[row][0] };
                for (var k = 0; k < resources.Count; k++)
                {
                    mode.Demand(resources[k], _modes[row][k + 1]);
                }

                activity.Modes.Add(mode);
            }

            problem.Activities.Add(activity);
            foreach (var successor in successors)
            {
                problem.Links.Add(new Link { Predecessor = activity.Id, Successor = $"{prefix}{successor}" });
            }
        }
    }

    private void ReadPrecedences(WordScanner words, Import import)
    {
        var heading = words.SkipPast("supersource");
        var jobs =
            words.Parse(heading[(heading.LastIndexOf(':') + 1)..].Trim(), "the number of jobs", 1, Import.MaxParts);
        import.Reserve(jobs);
        words.SkipPast("PRECEDENCE");
        words.SkipHeadings();
        for (var job = 1; job <= jobs; job++)
        {
            words.Number("the next job's number", job, job);
            var modeCount = words.NumberInRow("the number of modes", 1, Import.MaxParts);
            List<int> successors = [];
            for (var count = words.NumberInRow("the number of successors", 0, jobs); count > 0; count--)
            {
                successors.Add(words.NumberInRow("a successor", 1, jobs));
            }

            words.EndRow("the number of successors");
            _jobs.Add((modeCount, successors));
        }

        EndTable(words);
    }

    private void ReadModes(SourceFile file, WordScanner words, Import import)
    {
        words.SkipPast("REQUESTS");
        words.SkipHeadings();
        for (var job = 1; job <= _jobs.Count; job++)
        {
            import.Reserve(_jobs[job - 1].ModeCount);
            var misnumbered = words.Number("a job's number") != job;
            for (var mode = 1; mode <= _jobs[job - 1].ModeCount; mode++)
            {
                misnumbered |= words.Number("a mode's number") != mode;
                List<int> row = [words.NumberInRow("a duration")];
                while (!words.AtEndOfLine)
                {
                    row.Add(words.Number("a demand"));
                }

                _modes.Add(row);
                _modeLines.Add(words.Line);
            }

            // One of the MISTA challenge's files has such slips. A missing row still shows, in the count of demands.
            if (misnumbered)
            {
                import.Warnings.Add($"{file.Name}, line {words.Line}: job {job} or one of its modes has another number here. Rows were read by position.");
            }
        }

        EndTable(words);
    }

    private void EndTable(WordScanner words)
    {
        if (words.NextIsNumber())
        {
            words.Word("a row");
            throw words.Error($"This row is one more than the {_jobs.Count} jobs and their modes call for.");
        }
    }

    private void ReadResources(WordScanner words, Import import)
    {
        words.SkipPast("AVAILABILITIES");
        if (words.AtEnd || words.NextIsNumber())
        {
            throw words.Error(
                "Expected a line that names the resources, such as 'R 1  R 2  N 1'. Was the file cut short?");
        }

        var (renewables, stocks) = (0, 0);
        foreach (var letter in words.RestOfLine())
        {
            if (letter is 'R' or 'N')
            {
                import.Reserve(1);
                var (number, kind) =
                    letter == 'R' ? (++renewables, ResourceKind.Renewable) : (++stocks, ResourceKind.NonRenewable);
                Resources.Add(
                    BenchmarkParts.Resource($"{letter}{number}", kind, words.Number("a resource's capacity")));
            }
            else if (letter == 'D')
            {
                throw words.Error("Doubly constrained resources are not read. Write each as one renewable and one non-renewable resource.");
            }
        }

        words.EndRow("the resources that are named");
    }
}
