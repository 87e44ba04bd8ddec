using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.ProGenMax;

/// <summary>
/// ProGen/max's <c>.sch</c>: the counts, each job's successors with a lag between their starts, each job's duration and
/// demands, then the capacities. A maximum lag is written as an arc back, with a negative lag.
/// </summary>
internal sealed class ProGenMaxFormat : IProblemFormat
{
    // The first line does not count the dummy first and last jobs.
    private const int Dummies = 2;

    public string Name => "progen-max";

    public bool Recognises(SourceFile file)
    {
        var words = new WordScanner(file);
        if (!words.TryCount(out _) || words.AtEndOfLine || !words.NextIsNumber())
        {
            return false;
        }

        words.RestOfLine();
        return words.Peek() is "0" && words.RestOfLine().Contains('[');
    }

    public Problem Read(Import import)
    {
        var words = new WordScanner(import.File);
        var jobs = words.Count("the number of jobs") + Dummies;
        var problem = new Problem { Name = import.File.Title, Resources = { ReadResources(words, import) } };
        for (var job = 0; job < jobs; job++)
        {
            ReadArcs(words, job, jobs, problem, import);
        }

        for (var job = 0; job < jobs; job++)
        {
            words.Number("the next job's number", job, job);
            words.NumberInRow($"the mode of job {job}", 1, 1);
            problem.Activities.Add(BenchmarkParts.ReadJob(words, $"{job}", problem.Resources, import));
            words.EndRow($"job {job}");
        }

        foreach (var resource in problem.Resources)
        {
            resource.Capacity = words.Number("a resource's capacity");
        }

        words.EndFile();
        return problem;
    }

    private static List<Resource> ReadResources(WordScanner words, Import import)
    {
        var renewables = words.Count("the number of renewable resources");
        var stocks = words.AtEndOfLine ? 0 : words.Count("the number of non-renewable resources");
        if (!words.AtEndOfLine && words.Count("the number of doubly constrained resources") > 0)
        {
            throw words.Error(
                "Doubly constrained resources are not read. Give each as a renewable and a non-renewable.");
        }

        words.EndRow("the counts");
        import.Reserve(renewables + stocks);
        return
        [
            .. Numbered("R", ResourceKind.Renewable, renewables),
            .. Numbered("N", ResourceKind.NonRenewable, stocks),
        ];

        static IEnumerable<Resource> Numbered(string prefix, ResourceKind kind, int count) => Enumerable.Range(1, count)
            .Select(number => BenchmarkParts.Resource($"{prefix}{number}", kind, capacity: 0));
    }

    private static void ReadArcs(WordScanner words, int job, int jobs, Problem problem, Import import)
    {
        var id = $"{words.Number("the next job's number", job, job)}";
        if (words.NumberInRow($"the number of modes of job {id}", minimum: 1) > 1)
        {
            throw words.Error(
                $"Job {id} has several modes. Only single-mode files are read, since a lag cannot depend on modes.");
        }

        var arcs = words.NumberInRow($"the number of successors of job {id}", maximum: Import.MaxParts);
        import.Reserve(arcs);
        var first = problem.Links.Count;
        for (var what = $"a successor of job {id}"; arcs > 0; arcs--)
        {
            var successor = words.NumberInRow(what, 0, jobs - 1);
            problem.Links.Add(new Link { Predecessor = id, Successor = $"{successor}", Type = LinkType.StartStart });
        }

        for (var index = first; index < problem.Links.Count; index++)
        {
            var link = problem.Links[index];
            link.Lag = ReadLag(words, $"the lag from job {id} to job {link.Successor}");
        }

        words.EndRow($"job {id}");
    }

    private static int ReadLag(WordScanner words, string what)
    {
        var word = words.WordInRow(what);
        return word is ['[', .. var lag, ']']
            ? words.Parse(lag, what, -int.MaxValue)
            : throw words.Error($"Expected {what} in brackets, such as [-3], but found {Excerpt.Of(word)}.");
    }
}
