using EdaGrpc.V1;

namespace EdaGrpc.Formats;

/// <summary>What <see cref="PlanReader"/> found in a file.</summary>
/// <param name="Plans">One plan, or the whole front of a result. Never empty. They have not been checked.</param>
/// <param name="Warnings">What was not read, or had to be interpreted.</param>
public sealed record ImportedPlans(IReadOnlyList<Plan> Plans, IReadOnlyList<string> Warnings);
