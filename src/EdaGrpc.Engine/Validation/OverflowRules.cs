using EdaGrpc.Engine.Calendars;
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
        var paces = new PaceRules(problem);
        var horizon = LatestFixedTime(problem) + SerialLength(problem, paces);
        if (horizon > SolverLimits.MaxHorizon)
        {
            faults.Add("problem", "The latest release, pin or capacity window, with all durations and lags after it, "
                + $"reaches period {horizon:N0}; the limit is {SolverLimits.MaxHorizon:N0}. Use longer periods.");
            return;
        }

        // Calendars can stretch a period of work over a week.
        if (problem.Calendar is not null && (problem.Calendars.Count > 0 || Timeline.HasElapsedTime(problem)))
        {
            var week = problem.Calendar.Unit.IsDay() ? 7
                : problem.Calendar.Unit == PeriodUnit.Hour ? 7 * 24
                : 7 * CalendarText.MinutesPerDay;
            horizon = Math.Min(SolverLimits.MaxHorizon, horizon * week);
        }

        if (WorstCost(problem, ids, paces, decimals, horizon) is var cost and > SolverLimits.MaxTotal)
        {
            faults.Add("problem", $"A plan could cost {cost:0.###e0} minor units; the limit is {SolverLimits.MaxTotal:N0}. "
                + "Use a larger unit of money or fewer decimals.");
        }

        var weights = problem.Projects.Select(project => project.DelayWeight())
            .Concat(problem.Activities.Where(activity => activity.HasDue).Select(activity => activity.DelayWeight()))
            .Concat(problem.Summaries.Where(summary => summary.HasDue).Select(summary => summary.DelayWeight()));
        if (weights.Sum(weight => (double)Math.Max(0, weight)) * horizon is var delay and > SolverLimits.MaxTotal)
        {
            faults.Add("problem.projects", $"The total delay could reach {delay:0.###e0}; the limit is {SolverLimits.MaxTotal:N0}. Use smaller weights.");
        }
    }

    private static long LatestFixedTime(Problem problem) =>
        problem.Projects.Select(project => Time(project.Release))
            .Concat(problem.Activities.Select(activity => Math.Max(Time(activity.EarliestStart), Time(activity.Pin?.Start ?? 0))))
            .Concat(problem.Resources.SelectMany(resource => resource.Windows).Select(window =>
                Math.Max(Time(window.Start), Time(window.End)) + (Time(window.RepeatEvery) * Math.Max(0, window.Occurrences - 1L))))
            .Concat(problem.Summaries.Select(summary => Time(summary.EarliestStart)))
            .Concat(problem.Activities.Select(activity => activity.Progress).OfType<Progress>().Select(progress =>
                Math.Max(Time(progress.ActualStart) + Time(progress.ActualDuration),
                    Math.Max(Time(progress.ActualFinish), Time(progress.Resume)))))
            .Append(Time(problem.Now))
            .Max();

    private static long SerialLength(Problem problem, PaceRules paces)
    {
        var waits = new Dictionary<string, long>();
        foreach (var link in problem.Links)
        {
            if (link.Lag > 0)
            {
                waits[link.Successor] = Math.Max(waits.GetValueOrDefault(link.Successor), Time(link.Lag));
            }

            // A maximum lag below 0 makes the predecessor wait.
            if (link.MaxLag < 0)
            {
                waits[link.Predecessor] = Math.Max(waits.GetValueOrDefault(link.Predecessor), Time(-link.MaxLag));
            }
        }

        return waits.Values.Sum()
            + problem.Activities.Sum(
                activity => Length(activity, activity.Modes.Max(mode => (long?)paces.LongestOf(mode)) ?? 0));
    }

    /// <summary>The most periods that an activity is worked, whatever its progress says.</summary>
    private static long Length(Activity activity, long duration) =>
        duration + Time(activity.Progress?.RemainingDuration ?? 0);

    // Doubles cannot overflow here, and they are exact up to the limit.
    private static double WorstCost(Problem problem, ProblemIds ids, PaceRules paces, int decimals, long horizon)
    {
        var prices = problem.Resources.Select(resource => Minor(resource.PricePerUnit)).ToArray();
        var factor = problem.Activities.Select(activity => activity.Overtime).Append(problem.Overtime)
            .OfType<Overtime>()
            .Select(overtime => overtime.RateFactor is >= 2 and <= WorkRules.MaxRateFactor ? overtime.RateFactor : 2)
            .DefaultIfEmpty(1).Max();
        var rates = problem.Resources.Select(resource =>
            (factor * Minor(resource.PricePerUnitPeriod)) + Minor(resource.OvertimePricePerUnitPeriod)
                + Minor(resource.ExtraPricePerUnitPeriod)).ToArray();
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
            + problem.Activities.Sum(activity => activity.Modes.Max(mode => (double?)ModeCost(activity, mode)) ?? 0)
            + problem.Summaries.Sum(summary => Minor(summary.FixedCost) + DemandsCost(summary.Demands, 0));

        double Minor(double price) => FaultList.NotAPrice(price, decimals) is null ? Money.ToMinor(price, decimals) : 0;

        double ModeCost(Activity activity, Mode mode)
        {
            var past = activity.Progress is { } progress
                ? Time(progress.ActualDuration) + Math.Max(Time(progress.ActualFinish), Time(problem.Now))
                : 0;
            var duration = Length(activity, paces.LongestOf(mode)) + past;
            var team = mode.SkillNeeds.Sum(need => (double)Math.Max(0, need.Headcount()))
                + (past > 0 ? activity.Pin?.Assignees.Count ?? 0 : 0);
            return Minor(mode.FixedCost) + DemandsCost(mode.Demands, duration)
                + (team * (personPrice + (personRate * duration)));
        }

        double DemandsCost(IList<Demand> demands, long duration)
        {
            var cost = 0.0;
            for (var index = 0; index < demands.Count; index++)
            {
                if (demands[index] is { Amount: >= 0 } demand
                    && ids.Resources.TryGetValue(demand.ResourceId, out var resource))
                {
                    var work = demand.Work is > 0 and <= SolverLimits.MaxTotal ? demand.Work : 0;
                    cost += (demand.Amount * (prices[resource] + (rates[resource] * duration)))
                        + (rates[resource] * work) + Minor(demand.Cost);
                }
            }

            return cost;
        }
    }

    private static long Time(int value) => value is < 0 or > SolverLimits.MaxHorizon ? 0 : value;
}
