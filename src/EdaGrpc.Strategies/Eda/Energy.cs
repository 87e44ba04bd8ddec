using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;

namespace EdaGrpc.Strategies.Eda;

/// <summary>Scores candidates for the current goal. The part that follows from modes and people alone is known without decoding.</summary>
internal sealed class Energy(ProblemTraits traits)
{
    private readonly StockLedger stocks = new(traits.Problem);

    public Goal Goal { get; private set; } = new();

    /// <summary>By mode: its weighted cost and prices, without people.</summary>
    public double[] OfMode { get; } = new double[traits.Durations.Length];

    /// <summary>By mode: what choosing it inside the decoder must gain, in periods.</summary>
    public float[] ModePenalties { get; } = new float[traits.Durations.Length];

    /// <summary>The same for each minor unit paid to people.</summary>
    public double PeriodsPerCost { get; private set; }

    /// <summary>Energy for each unit by which the stocks are overdrawn: more than any one change can gain.</summary>
    public double ExcessWeight => 4 * Goal.LatenessWeight * traits.TimeStep;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(Goal goal, ConstraintPrices prices)
    {
        Goal = goal;
        var periodsPerEnergy = K.Gamma * Math.Sqrt(traits.ActivityCount / 100.0) / Math.Max(goal.PeriodValue, 0.01 / traits.TimeStep);
        PeriodsPerCost = periodsPerEnergy * goal.CostWeight;
        for (var mode = 0; mode < OfMode.Length; mode++)
        {
            var cost = goal.CostWeight * traits.Problem.Modes[mode].Cost;
            var resources = prices.OfWork[mode] + (K.StockShare * prices.OfStocks[mode]);
            OfMode[mode] = cost + (goal.PriceWeight * (resources + (K.FlowShare * prices.OfPath[mode])));
            ModePenalties[mode] = (float)(periodsPerEnergy * (cost + resources));
        }
    }

    /// <summary>Of a decoded candidate.</summary>
    public double Of(Candidate candidate)
    {
        stocks.Reset(candidate.Modes);
        return Goal.EnergyOf(candidate.Times) + OfChoices(candidate) + (ExcessWeight * stocks.Excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double OfChoices(Candidate candidate)
    {
        var energy = 0.0;
        foreach (var mode in candidate.Modes)
        {
            energy += OfMode[mode];
        }

        for (var activity = 0; candidate.People.Length > 0 && activity < candidate.Modes.Length; activity++)
        {
            energy += Goal.CostWeight * PriceOfTeam(candidate, activity);
        }

        return energy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PriceOfTeam(Candidate candidate, int activity)
    {
        var price = 0L;
        foreach (var person in candidate.TeamOf(activity))
        {
            price += traits.Problem.Renewables[person].PriceFor(traits.Durations[candidate.Modes[activity]]);
        }

        return price;
    }
}
