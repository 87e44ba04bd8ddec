using EdaGrpc.V1;

namespace EdaGrpc.Engine.Solving;

/// <summary>Follows a search. It is called on the search's thread, so it must not block.</summary>
public interface ISolveObserver
{
    /// <summary>Once, first.</summary>
    void OnStarted(Started started);

    /// <summary>After each generation.</summary>
    void OnGeneration(SearchProgress progress);
}
