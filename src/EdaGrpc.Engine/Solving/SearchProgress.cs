using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>A search's state after one generation. It stays valid, and any thread may use it.</summary>
public sealed class SearchProgress
{
    private readonly Lazy<Generation> generation;
    private readonly Func<IReadOnlyList<Plan>> buildPlans;

    internal SearchProgress(Func<Generation> describe, long frontVersion, Func<IReadOnlyList<Plan>> buildPlans) =>
        (generation, FrontVersion, this.buildPlans) = (new(describe), frontVersion, buildPlans);

    /// <summary>The event to stream. It is put together on first use, so reading it on another thread costs the search nothing.</summary>
    public Generation Generation => generation.Value;

    /// <summary>Changes when the front does.</summary>
    public long FrontVersion { get; }

    /// <summary>The checked plans behind the generation's front, in the same order.</summary>
    public IReadOnlyList<Plan> BuildPlans() => buildPlans();
}
