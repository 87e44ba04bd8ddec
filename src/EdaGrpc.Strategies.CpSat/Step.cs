using EdaGrpc.Engine.Pareto;
using EdaGrpc.V1;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>One call of CP-SAT: minimise an objective while the others stay within limits.</summary>
/// <param name="Objective">What is minimised.</param>
/// <param name="Limits">The greatest values allowed; <see cref="Unlimited"/>'s where there is no limit.</param>
/// <param name="Incumbent">
/// The best known plan within the limits. It is the hint, and no worse plan is searched for.
/// </param>
internal sealed record Step(Objective Objective, ObjectiveValues Limits, FrontPlan? Incumbent)
{
    public static readonly ObjectiveValues Unlimited =
        new(int.MaxValue, long.MaxValue, long.MaxValue) { Extra = long.MaxValue, Changes = int.MaxValue };

    /// <summary>The limit of any objective, the minimised one included.</summary>
    public long LimitOf(Objective objective) =>
        objective == Objective && Incumbent is not null ? Incumbent.Values[objective] : Limits[objective];

    /// <summary>Whether the objective is minimised or limited.</summary>
    public bool Concerns(Objective objective) => objective == Objective || Limits[objective] < Unlimited[objective];

    /// <summary>The step that only a plan better than the incumbent answers.</summary>
    public Step Improved() => new(Objective, With(Limits, Objective, LimitOf(Objective) - 1), null);

    public static ObjectiveValues With(ObjectiveValues values, Objective objective, long value) => objective switch
    {
        Objective.Makespan => values with { Makespan = int.CreateSaturating(value) },
        Objective.Cost => values with { Cost = value },
        Objective.TotalDelay => values with { TotalDelay = value },
        Objective.Extra => values with { Extra = value },
        Objective.Changes => values with { Changes = int.CreateSaturating(value) },
        _ => throw new ArgumentOutOfRangeException(nameof(objective)),
    };
}
