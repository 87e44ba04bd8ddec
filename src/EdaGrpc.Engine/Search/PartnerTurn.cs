namespace EdaGrpc.Engine.Search;

/// <summary>What a partner gets of a search's budget, in <see cref="SearchContext.SearchTogether"/>.</summary>
/// <param name="Threads">From 1 to all of the search's. They go back as soon as the partner returns.</param>
/// <param name="From">
/// It starts after the first generation that ends this late, by <see cref="SearchBudget.Elapsed"/>.
/// </param>
/// <param name="Until">Its own time limit ends here.</param>
public readonly record struct PartnerTurn(int Threads, TimeSpan From, TimeSpan Until);
