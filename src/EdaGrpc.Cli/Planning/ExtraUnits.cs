using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.WhatIf;

namespace EdaGrpc.Cli.Planning;

/// <summary>What <c>--extra</c> does to a valid problem.</summary>
internal static class ExtraUnits
{
    private const int MostNamesListed = 10;

    public static void Allow(Problem problem, IEnumerable<string> settings)
    {
        HashSet<Resource> roundedAway = new(ReferenceEqualityComparer.Instance);

        // What names a resource comes last, so that it wins wherever it was typed.
        foreach (var setting in settings.OrderBy(setting => setting.Contains('=')))
        {
            // A name may itself hold an equals sign; an amount never does.
            var (before, after) = Amounts.Split(setting, '=');
            var (amount, priceText) = Amounts.Split(after ?? before, '@');
            var share = Amounts.Share(amount);
            if ((share ?? Amounts.Number(amount)) is not (>= 0 and var size))
            {
                throw new CommandException(
                    $"--extra takes N, N% or NAME=N[@PRICE], with N 0 or more, such as Crane=1@400/day, not "
                        + $"'{setting}'.");
            }

            double? price = priceText is null ? null : PricePerPeriod(problem, setting, priceText);
            foreach (var resource in after is null ? Renewables(problem) : [Find(problem, before)])
            {
                Action<Resource, double> allow = share is null ? Allowances.AllowExtra : Allowances.AllowExtraShare;
                allow(resource, size);
                _ = size > 0 && resource.ExtraUnits == 0 ? roundedAway.Add(resource) : roundedAway.Remove(resource);
                if (price is not null)
                {
                    Allowances.PriceExtra(problem, resource, price.Value);
                }
            }
        }

        if (roundedAway.Count > 0)
        {
            Terminal.Warn($"--extra is rounded down to whole units, which leaves none for {Names(roundedAway)}.");
        }
    }

    private static List<Resource> Renewables(Problem problem) =>
        [.. problem.Resources.Where(resource => resource.IsRenewable())];

    private static string Names(IReadOnlyCollection<Resource> resources) =>
        string.Join(", ", resources.Take(MostNamesListed).Select(resource => resource.Label()))
        + (resources.Count > MostNamesListed ? $" and {resources.Count - MostNamesListed} more" : "");

    private static Resource Find(Problem problem, string name)
    {
        var matches = problem.Resources.Where(resource => resource.Id == name).ToList() is [_] byId
            ? byId
            : [.. problem.Resources.Where(resource => IsSame(resource.Name) || IsSame(resource.Id))];
        return matches switch
        {
            [var only] when only.IsRenewable() => only,
            [var only] => throw new CommandException($"--extra: {only.Label()} is a stock, which cannot be exceeded."),
            [] => throw new CommandException($"--extra: There is no resource '{name}'. "
                + $"There are: {(Renewables(problem) is [_, ..] known ? Names(known) : "none")}."),
            _ => throw new CommandException($"--extra: '{name}' could be {Names(matches)}. Give the id."),
        };

        bool IsSame(string text) => text.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
    }

    private static double PricePerPeriod(Problem problem, string setting, string text)
    {
        var (number, unit) = Amounts.Split(text, '/');
        var periods = unit is null ? 1 : new TimeUnits(problem).PeriodsIn(unit, isElapsed: false);
        return (Amounts.Number(number), periods) switch
        {
            ( < 0, _) => throw new CommandException($"--extra {setting}: The price is {number}; it must be 0 or more."),
            ({ } price, { } count) => price / count,
            _ => throw new CommandException(
                $"--extra {setting}: The price must be a number; with a calendar, /day or /hour may follow it."),
        };
    }
}
