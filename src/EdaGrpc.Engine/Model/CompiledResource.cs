using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Pareto;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Model;

/// <summary>
/// A resource with prices in minor units and its capacity as a step function. History has had its share.
/// </summary>
public sealed class CompiledResource
{
    private readonly long? overtimeRate;

    internal CompiledResource(
        Resource source, int decimals, WorkMask calendar, (int Start, int End, int Amount)[] history)
    {
        Source = source;
        Calendar = calendar;
        PricePerUnit = Money.ToMinor(source.PricePerUnit, decimals);
        PricePerUnitPeriod = Money.ToMinor(source.PricePerUnitPeriod, decimals);
        ExtraPrice = Money.ToMinor(source.ExtraPricePerUnitPeriod, decimals);
        ExtraWeight = ObjectiveValues.ExtraScale / source.UnitsInWhole();
        overtimeRate = source.HasOvertimePricePerUnitPeriod
            ? Money.ToMinor(source.OvertimePricePerUnitPeriod, decimals)
            : null;

        var limits = CapacityCurve.Of(source, source.ExtraUnits);
        Steps = CapacityCurve.Less(limits, history, source.ExtraUnits);
        RegularSteps = source.ExtraUnits == 0 ? Steps : CapacityCurve.Less(CapacityCurve.Of(source, 0), history, 0);
        Capacity = Steps[0].Capacity;
        var absences = ImmutableArray.CreateBuilder<(int Start, int End)>(initialCapacity: 0);
        for (var step = 0; source.IsRenewable() && step < limits.Length; step++)
        {
            Capacity = Math.Max(Capacity, limits[step].Capacity);
            if (limits[step].Capacity == 0)
            {
                absences.Add((limits[step].From, step + 1 < limits.Length ? limits[step + 1].From : int.MaxValue));
            }
        }

        Absences = absences.DrainToImmutable();
    }

    /// <summary>As the user sent it.</summary>
    public Resource Source { get; }

    /// <summary>What is left of a stock, or a renewable's greatest capacity with its extra units.</summary>
    public int Capacity { get; }

    /// <summary>
    /// The most that planned work may use, extra units included. Each capacity holds from its period until the next
    /// step's. The first is at 0; the last never ends.
    /// </summary>
    public ImmutableArray<(int From, int Capacity)> Steps { get; }

    /// <summary>As <see cref="Steps"/>, without the extra units. Use beyond these is extra work.</summary>
    public ImmutableArray<(int From, int Capacity)> RegularSteps { get; }

    /// <summary>The stretches in which it has no capacity, and an activity that may pause does so.</summary>
    public ImmutableArray<(int Start, int End)> Absences { get; }

    /// <summary>The periods that it works.</summary>
    public WorkMask Calendar { get; }

    /// <summary>For each unit above <see cref="RegularSteps"/> in each period, in minor units.</summary>
    public long ExtraPrice { get; }

    /// <summary>What one such unit-period adds to <see cref="ObjectiveValues.Extra"/>.</summary>
    public int ExtraWeight { get; }

    internal long PricePerUnit { get; }

    internal long PricePerUnitPeriod { get; }

    /// <summary>What one unit costs for so many regular periods of one activity, in minor units.</summary>
    public long PriceFor(int duration) => PricePerUnit + (PricePerUnitPeriod * duration);

    /// <summary>
    /// What one unit costs for an activity in this mode, with its history and its overtime, in minor units.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PriceFor(CompiledMode mode) =>
        PriceFor(mode.ChargedDuration) + (mode.Overtime == 0 ? 0 : OvertimePremium(mode));

    internal long OvertimePremium(CompiledMode mode) =>
        OvertimeRules.Premium(PricePerUnitPeriod, overtimeRate, mode.OvertimeFactor) * mode.Overtime;
}
