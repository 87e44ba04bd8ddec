using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Validation;

/// <summary>
/// Refuses a problem in which some plan's times, cost or delay could overflow. A value with a fault of its own counts
/// as 0 here, so that it is reported once.
/// </summary>
internal static class OverflowRules
{
    public static void Check(Problem problem, ProblemIds ids, int decimals, FaultList faults)
    {
        var horizon = LatestFixedTime(problem) + SerialLength(problem, ids);
        if (horizon > SolverLimits.MaxHorizon)
        {
            faults.Add("problem", "The latest release, pin or capacity window, with all durations and lags after it, "
                + $"reaches period {horizon:N0}; the limit is {SolverLimits.MaxHorizon:N0}. Use longer periods.");
            return;
        }

        if (WorstCost(problem, ids, decimals, horizon) is var cost and > SolverLimits.MaxTotal)
        {
            faults.Add("problem", $"A plan could cost {cost:0.###e0} minor units; the limit is {SolverLimits.MaxTotal:N0}. "
                + "Use a larger unit of money or fewer decimals.");
        }

        if (problem.Projects.Sum(project => (double)Math.Max(0, project.DelayWeight())) * horizon is var delay and > SolverLimits.MaxTotal)
        {
            faults.Add("problem.projects", $"The total delay could reach {delay:0.###e0}; the limit is {SolverLimits.MaxTotal:N0}. Use smaller weights.");
        }
    }

    private static long LatestFixedTime(Problem problem) =>
        problem.Projects.Select(project => Time(project.Release))
            .Concat(problem.Activities.Select(activity => Math.Max(Time(activity.EarliestStart), Time(activity.Pin?.Start ?? 0))))
            .Concat(problem.Resources.SelectMany(resource => resource.Windows).Select(window =>
                Math.Max(Time(window.Start), Time(window.End)) + (Time(window.RepeatEvery) * Math.Max(0, window.Occurrences - 1L))))
            .Append(Time(problem.Now))
            .Max();

    private static long SerialLength(Problem problem, ProblemIds ids)
    {
        var waits = new long[problem.Activities.Count];
        foreach (var link in problem.Links)
        {
            if (link.Lag > 0 && ids.Activities.TryGetValue(link.Successor, out var successor))
            {
                waits[successor] = Math.Max(waits[successor], Time(link.Lag));
            }
        }

        return waits.Sum() + problem.Activities.Sum(activity => activity.Modes.Max(mode => (long?)Time(mode.Duration)) ?? 0);
    }

    // Doubles cannot overflow here, and they are exact up to the limit.
    private static double WorstCost(Problem problem, ProblemIds ids, int decimals, long horizon)
    {
        var prices = problem.Resources.Select(resource => Minor(resource.PricePerUnit)).ToArray();
        var rates = problem.Resources.Select(resource => Minor(resource.PricePerUnitPeriod)).ToArray();
        double personPrice = 0, personRate = 0;
        for (var resource = 0; resource < prices.Length; resource++)
        {
            if (problem.Resources[resource].Skills.Count > 0)
            {
                personPrice = Math.Max(personPrice, prices[resource]);
                personRate = Math.Max(personRate, rates[resource]);
            }
        }

        return (Minor(problem.OverheadPerPeriod) * horizon)
            + problem.Activities.Sum(activity => activity.Modes.Max(mode => (double?)ModeCost(mode)) ?? 0);

        double Minor(double price) => FaultList.NotAPrice(price, decimals) is null ? Money.ToMinor(price, decimals) : 0;

        double ModeCost(Mode mode)
        {
            var duration = Time(mode.Duration);
            var cost = Minor(mode.FixedCost);
            foreach (var demand in mode.Demands)
            {
                if (demand.Amount > 0 && ids.Resources.TryGetValue(demand.ResourceId, out var resource))
                {
                    cost += demand.Amount * (prices[resource] + (rates[resource] * duration));
                }
            }

            return cost + (mode.SkillNeeds.Sum(need => (double)Math.Max(0, need.Headcount())) * (personPrice + (personRate * duration)));
        }
    }

    private static long Time(int value) => value is < 0 or > SolverLimits.MaxHorizon ? 0 : value;
}
