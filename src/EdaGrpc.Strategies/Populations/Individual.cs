using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Strategies.Populations;

/// <summary>A decoded forward candidate, sorted by start, with its figures.</summary>
/// <param name="Candidate">Reused for a new individual once this one leaves the population.</param>
/// <param name="Values">Its objective values.</param>
/// <param name="Violation">Units beyond the stocks plus periods beyond deadlines and pins. 0 when it is feasible.</param>
internal sealed record Individual(Candidate Candidate, ObjectiveValues Values, long Violation);
