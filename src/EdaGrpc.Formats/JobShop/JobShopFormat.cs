using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.JobShop;

/// <summary>
/// The flexible job shop's <c>.fjs</c>: the counts, then a line for each job, which gives each of its operations the
/// machines that can do it and how long each takes.
/// </summary>
internal sealed class JobShopFormat : IProblemFormat
{
    public string Name => "job-shop";

    public bool Recognises(SourceFile file) => JobShopShape.Matches(file);

    public Problem Read(Import import)
    {
        var words = new WordScanner(import.File);
        var jobs = words.Count("the number of jobs");
        var machines = words.Count("the number of machines", minimum: 1);
        if (!words.AtEndOfLine)
        {
            words.Word("the mean number of machines for an operation");
        }

        import.Reserve(machines);
        var problem = new Problem { Name = import.File.Title };
        var shop = new Machines(machines);
        for (var job = 1; job <= jobs; job++)
        {
            var operations = words.Count($"the number of operations of job {job}", minimum: 1);
            for (var operation = 1; operation <= operations; operation++)
            {
                var activity = ReadOperation(words, $"{job}:{operation}", shop, import);
                if (operation > 1)
                {
                    problem.Links.Add(new Link { Predecessor = problem.Activities[^1].Id, Successor = activity.Id });
                }

                problem.Activities.Add(activity);
            }

            words.EndRow($"job {job}");
        }

        words.EndFile();
        problem.Resources.Add(shop.All());
        return problem;
    }

    private static Activity ReadOperation(WordScanner words, string id, Machines shop, Import import)
    {
        var choices = words.Count($"the number of machines for operation {id}", minimum: 1);
        import.Reserve(2 + (2L * choices));
        var activity = new Activity { Id = id };
        var machine = $"a machine for operation {id}";
        var duration = $"a duration of operation {id}";
        for (; choices > 0; choices--)
        {
            var demand = new Demand { ResourceId = shop.ReadId(words, machine), Amount = 1 };
            activity.Modes.Add(new Mode { Duration = words.Number(duration), Demands = { demand } });
        }

        return activity;
    }

    /// <summary>Machines count from 1, or in some files from 0. The first one at either end tells which.</summary>
    private sealed class Machines(int count)
    {
        private int? _first;

        public string ReadId(WordScanner words, string what)
        {
            var number = words.Number(what, _first ?? 0, (_first ?? 1) + count - 1);
            _first ??= number == 0 ? 0 : number == count ? 1 : null;
            return Id(number);
        }

        public IEnumerable<Resource> All() => Enumerable.Range(_first ?? 1, count)
            .Select(number => BenchmarkParts.Resource(Id(number), ResourceKind.Renewable, capacity: 1));

        private static string Id(int number) => $"M{number}";
    }
}
