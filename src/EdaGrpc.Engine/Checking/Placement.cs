using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Units of a resource that an activity takes, by demand or by assignment.</summary>
internal readonly record struct ResourceUse(int Resource, int Amount);

/// <summary>An activity as the checker has laid it.</summary>
/// <param name="Planned">With its finish and pauses.</param>
/// <param name="Cost">In minor units, without extra units.</param>
internal readonly record struct Placement(PlannedActivity Planned, Int128 Cost)
{
    /// <summary>When the work that the plan decides begins.</summary>
    public int PlannedStart => Planned.HasResume ? Planned.Resume : Planned.Start;
}
