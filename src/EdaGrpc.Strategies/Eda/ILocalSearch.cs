using EdaGrpc.Engine.Decoding;

namespace EdaGrpc.Strategies.Eda;

/// <summary>Improves a cycle's best sample, in short runs.</summary>
internal interface ILocalSearch
{
    /// <summary>The best plan since <see cref="Begin"/>, decoded.</summary>
    Candidate Best { get; }

    void Begin(Candidate start);

    /// <param name="progress">From 0 to 1 over the cycle.</param>
    /// <returns>How many moves were tried, which take time even if no schedule is counted.</returns>
    int Run(double progress);
}
