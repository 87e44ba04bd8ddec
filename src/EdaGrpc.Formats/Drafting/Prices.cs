using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting;

/// <summary>A rate of 50 an hour is no whole number of cents a minute. This gives the currency the decimals that its prices need.</summary>
internal static class Prices
{
    public const int MaxDecimals = 6;

    // A price counts as exact when only floating-point noise is lost.
    private const double Noise = 1e-13;

    public static void Settle(Problem problem, Import import)
    {
        var modes = problem.Activities.SelectMany(activity => activity.Modes).ToList();
        double[] prices =
        [
            problem.OverheadPerPeriod,
            .. modes.Select(mode => mode.FixedCost),
            .. problem.Resources.SelectMany(resource => new[] { resource.PricePerUnit, resource.PricePerUnitPeriod }),
        ];
        var (decimals, total) = (problem.Decimals(), RoughTotal(problem, modes));
        while (decimals < MaxDecimals && !prices.All(IsExact) && total * Math.Pow(10, decimals + 1) < SolverLimits.MaxTotal / 100)
        {
            (problem.Currency ??= new Currency()).Decimals = ++decimals;
        }

        import.Warnings.AddIf(!prices.All(IsExact), $"Prices per period were rounded to {decimals} decimals, so costs may differ slightly from the file's.");
        problem.OverheadPerPeriod = Round(problem.OverheadPerPeriod);
        modes.ForEach(mode => mode.FixedCost = Round(mode.FixedCost));
        foreach (var resource in problem.Resources)
        {
            (resource.PricePerUnit, resource.PricePerUnitPeriod) = (Round(resource.PricePerUnit), Round(resource.PricePerUnitPeriod));
        }

        double Round(double price) => Math.Round(price, decimals);

        bool IsExact(double price) => Math.Abs(price - Round(price)) <= Math.Abs(price) * Noise;
    }

    // More decimals must not push the dearest plan out of the range in which money is exact.
    private static double RoughTotal(Problem problem, List<Mode> modes)
    {
        var resources = problem.Resources.ToDictionary(resource => resource.Id);
        var dearestPerson = problem.Resources.Where(resource => resource.Skills.Count > 0).Select(person => person.PricePerUnitPeriod).DefaultIfEmpty().Max();
        return modes.Sum(mode => mode.FixedCost
            + (mode.Duration * (problem.OverheadPerPeriod + (dearestPerson * mode.SkillNeeds.Sum(need => (double)need.Headcount()))))
            + mode.Demands.Sum(demand =>
                demand.Amount * (resources[demand.ResourceId].PricePerUnit + (resources[demand.ResourceId].PricePerUnitPeriod * mode.Duration))));
    }
}
