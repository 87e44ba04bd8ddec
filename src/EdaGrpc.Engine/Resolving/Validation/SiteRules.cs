using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Validation;

/// <summary>Checks travel, deliveries, what is made, the spend limit, late costs and alternatives.</summary>
internal sealed class SiteRules(Problem problem, ProblemIds ids, int decimals, FaultList faults)
{
    private const int MostLocations = 1_000, MostChoices = 1_000, MostDeliveries = 100_000;

    // Each resource with travel times of its own has a table of all pairs of locations.
    private const long MostTravelCells = 4_000_000;

    // Routing a visit may look at every pair of visits that are under way. This many take about ten seconds.
    private const double MostRoutedPairs = 6e10;

    // A late cost for each day of the longest plan, and the values of all projects, must leave room in a sum.
    private const double MostMoney = long.MaxValue / 4.0;

    private double _perDay, _values;

    public void Check()
    {
        CheckTravel();
        CheckStocks();
        if (problem.SpendLimit is { } limit)
        {
            Report("spend_limit.amount", "The spend limit",
                limit.Amount == 0 ? "is 0; it must be more." : FaultList.NotAPrice(limit.Amount, decimals));
            Report("spend_limit.interval", "The spend limit",
                problem.Calendar is null ? "needs a calendar, or a start date."
                : limit.Interval is < LedgerInterval.Day or > LedgerInterval.Month
                    ? "must be for a day, a week or a month."
                : null);
        }

        foreach (var (index, project) in problem.Projects.Index())
        {
            CheckOwner($"projects[{index}]", $"project {project.Label()}", project.LateCost, null);
            Report($"projects[{index}].value", $"The value of project {project.Label()}",
                FaultList.NotAPrice(project.Value, decimals));
            _values += project.Value;
        }

        foreach (var (index, summary) in problem.Summaries.Index()
            .Where(each => (each.Item.LateCost ?? (object)each.Item.Option) is not null))
        {
            CheckOwner($"summaries[{index}]", $"summary {summary.Label()}", summary.LateCost, summary.Option);
        }

        for (var index = 0; index < problem.Activities.Count; index++)
        {
            if (problem.Activities[index] is { LateCost: not null } or { Option: not null })
            {
                var activity = problem.Activities[index];
                CheckOwner($"activities[{index}]", $"activity {activity.Label()}", activity.LateCost, activity.Option);
            }
        }

        CheckTotals();
    }

    private void CheckTotals()
    {
        var days = problem.Calendar is null ? SolverLimits.MaxHorizon : DateOnly.MaxValue.DayNumber;
        if (((_perDay * days) + _values) / Money.ToMajor(1, decimals) > MostMoney)
        {
            faults.Add("problem", "The late costs and the values of projects could add up to more than can be counted. "
                + "Use a larger unit of money or fewer decimals.");
        }

        if (problem.HasAlternatives())
        {
            var options = problem.Activities.Select(each => each.Option)
                .Concat(problem.Summaries.Select(each => each.Option));
            AtMost("activities", "options and optional projects",
                options.OfType<Alternative>().Distinct().Count() + problem.Projects.Count(project => project.Optional),
                    MostChoices);
        }
    }

    private void CheckOwner(string path, string label, LateCost? cost, Alternative? option)
    {
        Report($"{path}.late_cost.per_day", $"The late cost of {label}",
            FaultList.NotAPrice(cost?.PerDay ?? 0, decimals));
        Report($"{path}.late_cost.elapsed", $"The late cost of {label}",
            cost is { Elapsed: true } && problem.Calendar is null ? "counts calendar days, which needs a calendar."
                : null);
        Report($"{path}.option", $"The option of {label}",
            option is { Choice: "" } or { Name: "" } ? "needs both a choice and a name, as in frame=precast." : null);
        _perDay += cost?.PerDay ?? 0;
    }

    private void CheckTravel()
    {
        HashSet<(string, string, string)> pairs = [];
        HashSet<string> locations = [], owners = [];
        for (var index = 0; index < problem.Travel.Count; index++)
        {
            var time = problem.Travel[index];
            var (field, cause) = time.From.Length == 0 || time.To.Length == 0 ? ("from", "needs two locations.")
                : FaultList.NotATime(time.Duration) is { } length ? ("duration", length)
                : time.ResourceId.Length > 0 && Find(time.ResourceId)?.IsRenewable() != true
                    ? ("resource_id", $"is for '{time.ResourceId}', which is no renewable resource.")
                : !pairs.Add((time.From, time.To, time.ResourceId)) ? ("to", "is given twice.")
                : ("", null);
            if (cause is not null)
            {
                Report($"travel[{index}].{field}", $"The travel time from '{time.From}' to '{time.To}'", cause);
            }

            locations.Add(time.From);
            locations.Add(time.To);
            owners.Add(time.ResourceId);
        }

        AtMost("travel", "locations", locations.Count, MostLocations);
        AtMost("travel", "pairs of locations, counted for each resource with times of its own",
            (long)locations.Count * locations.Count * owners.Count, MostTravelCells);
        CheckFleets(locations, owners);
    }

    private void CheckFleets(HashSet<string> locations, HashSet<string> owners)
    {
        var visits = problem.Activities.Where(activity => locations.Contains(activity.Location))
            .SelectMany(activity => activity.Modes.SelectMany(mode => mode.Demands)
                .Select(demand => demand.ResourceId).Distinct())
            .CountBy(id => id);
        foreach (var (id, count) in visits)
        {
            var travels = owners.Contains("") || owners.Contains(id);
            if (!travels || Find(id) is not { } resource || !resource.IsRenewable())
            {
                continue;
            }

            var most = resource.Windows.Select(window => window.Capacity).Append(resource.Capacity).Max();
            var atOnce = Math.Min(count, (double)most / Math.Max(1, resource.UnitsPerWhole));
            if (count * atOnce * atOnce > MostRoutedPairs)
            {
                var limit = Math.Sqrt(MostRoutedPairs / count);
                Report($"resources[{ids.Resources[id]}].capacity", $"Resource {resource.Label()}",
                    $"has too many units to route through {count:N0} activities; the limit is {limit:N0}. "
                    + "Give travel times only to the resources that need them.");
            }
        }
    }

    private void CheckStocks()
    {
        AtMost("resources", "deliveries", problem.Resources.Sum(resource => (long)resource.Deliveries.Count),
            MostDeliveries);
        foreach (var (index, resource) in problem.Resources.Index().Where(each => each.Item.Deliveries.Count > 0))
        {
            var subject = $"A delivery of {resource.Label()}";
            Report($"resources[{index}].deliveries", subject,
                resource.IsRenewable() ? "needs it to be non-renewable." : null);
            foreach (var (position, delivery) in resource.Deliveries.Index())
            {
                var path = $"resources[{index}].deliveries[{position}]";
                Report($"{path}.arrival", $"{subject}: its time", FaultList.NotATime(delivery.Arrival));
                Report($"{path}.amount", $"{subject}: its amount", FaultList.NotAWeight(delivery.Amount));
            }
        }

        for (var index = 0; index < problem.Activities.Count; index++)
        {
            for (var mode = 0; mode < problem.Activities[index].Modes.Count; mode++)
            {
                var makes = problem.Activities[index].Modes[mode].Makes;
                for (var position = 0; position < makes.Count; position++)
                {
                    var (id, amount) = (makes[position].ResourceId, makes[position].Amount);
                    Report($"activities[{index}].modes[{mode}].makes[{position}]",
                        $"Activity {problem.Activities[index].Label()} makes '{id}'",
                        Find(id)?.IsRenewable() != false ? "although that is no non-renewable resource, or material."
                        : makes.Take(position).Any(other => other.ResourceId == id) ? "twice."
                        : amount < 0 ? $"in the amount {amount}; it must be 0 or more."
                        : null);
                }
            }
        }
    }

    private Resource? Find(string id) => ids.Resources.TryGetValue(id, out var index) ? problem.Resources[index] : null;

    private void AtMost(string field, string what, long count, long limit) =>
        Report(field, "The problem", count > limit ? $"has {count:N0} {what}; the limit is {limit:N0}." : null);

    private void Report(string field, string subject, string? cause)
    {
        if (cause is not null)
        {
            faults.Add($"problem.{field}", $"{subject} {cause}");
        }
    }
}
