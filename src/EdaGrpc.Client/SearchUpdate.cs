using EdaGrpc.V1;

namespace EdaGrpc.Client;

/// <summary>One step of a search or a job. Exactly one property is set.</summary>
public sealed record SearchUpdate
{
    /// <summary>The settings in force and the lower bounds.</summary>
    public Started? Started { get; init; }

    /// <summary>The front so far, as objective values.</summary>
    public Generation? Generation { get; init; }

    /// <summary>
    /// The whole plans of the latest generation's front, when plans were asked for during the search.
    /// </summary>
    public IReadOnlyList<Plan>? InterimPlans { get; init; }

    /// <summary>A watched job's new state.</summary>
    public Job? Job { get; init; }

    /// <summary>The final front and summary. It is the last update.</summary>
    public SolveResult? Result { get; init; }
}
