namespace EdaGrpc.Engine.Solving;

/// <summary>A strategy threw, or offered a plan that the checker refused. Only its own search is lost.</summary>
public sealed class StrategyFailedException(string strategy, string cause, Exception? inner = null)
    : Exception($"The strategy '{strategy}' failed: {cause}", inner)
{
    /// <summary>The strategy's name.</summary>
    public string Strategy { get; } = strategy;
}
