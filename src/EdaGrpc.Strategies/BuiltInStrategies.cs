using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.ClassicEda;
using EdaGrpc.Strategies.Eda;
using EdaGrpc.Strategies.Genetic;

namespace EdaGrpc.Strategies;

/// <summary>The strategies that need no plug-in.</summary>
public static class BuiltInStrategies
{
    /// <summary>The default comes first.</summary>
    public static IReadOnlyList<IStrategy> All { get; } =
    [
        new EdaStrategy(),
        new ClassicEdaStrategy(),
        new GeneticStrategy(),
    ];
}
