using EdaGrpc.V1;

namespace EdaGrpc.Formats.Reading;

/// <summary>What the benchmark formats have in common.</summary>
internal static class BenchmarkParts
{
    /// <summary>The files carry no prices. This is the price of a unit in the paper that eda-classic follows.</summary>
    private const int UnitPrice = 2;

    public static Resource Resource(string id, ResourceKind kind, int capacity) =>
        new() { Id = id, Kind = kind, Capacity = capacity, PricePerUnit = UnitPrice };

    /// <summary>Reads a number of renewable resources, then their capacities.</summary>
    public static IEnumerable<Resource> ReadRenewables(WordScanner words, Import import)
    {
        var count = words.Count("the number of resources");
        import.Reserve(count);
        for (var k = 1; k <= count; k++)
        {
            yield return Resource($"R{k}", ResourceKind.Renewable, words.Number("a resource's capacity"));
        }
    }

    /// <summary>Reads a duration and a demand for each resource, as a job's only mode.</summary>
    public static Activity ReadJob(WordScanner words, string id, IReadOnlyList<Resource> resources, Import import)
    {
        import.Reserve(2 + resources.Count);
        var mode = new Mode { Duration = words.Number($"the duration of job {id}") };
        var what = $"a demand of job {id}";
        foreach (var resource in resources)
        {
            mode.Demand(resource, words.Number(what));
        }

        return new Activity { Id = id, Modes = { mode } };
    }

    public static void Demand(this Mode mode, Resource resource, int amount)
    {
        if (amount > 0)
        {
            mode.Demands.Add(new Demand { ResourceId = resource.Id, Amount = amount });
        }
    }
}
