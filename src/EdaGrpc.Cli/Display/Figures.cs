using System.Globalization;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Cli.Display;

/// <summary>Writes times and money in a problem's own units.</summary>
internal sealed class Figures(Problem problem)
{
    public string Period => problem.Calendar?.Unit switch
    {
        null => "period",
        PeriodUnit.Hour => "hour",
        PeriodUnit.Minute => "minute",
        _ => "day",
    };

    public bool HasDates => problem.Calendar is not null;

    public static string Number(double value, int decimals = 0) => value.ToString($"N{decimals}", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>An enum value in lower case: <c>total delay</c>.</summary>
    public static string Words(Enum value) =>
        string.Concat(value.ToString().Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")).TrimStart();

    public static string Effort(int generations, long schedules, Google.Protobuf.WellKnownTypes.Duration? elapsed) =>
        $"{Count(generations, "generation")}, {Count(schedules, "schedule")}, {Number(elapsed?.ToTimeSpan().TotalSeconds ?? 0, 1)} s";

    /// <summary>With the currency's decimals, for a column.</summary>
    public string Amount(double amount) => Number(amount, problem.Decimals());

    /// <summary>With the currency's code, for a sentence.</summary>
    public string Money(double amount) => $"{Value(amount)} {problem.Currency?.Code}".TrimEnd();

    /// <summary>Any objective's value, with decimals only if it has some.</summary>
    public string Value(double value) => double.IsInteger(value) ? Number(value) : Amount(value);

    /// <summary>A plan's date, with the time of day only where periods are shorter than a day.</summary>
    public string Date(string date) => date.Length < 16 ? date : Period == "day" ? date[..10] : $"{date[..10]} {date[11..16]}";

    public string Heading(Objective objective) => objective switch
    {
        Objective.Makespan => HasDates ? $"Makespan ({Period}s)" : "Makespan",
        Objective.Cost => problem.Currency is { Code.Length: > 0 } currency ? $"Cost ({currency.Code})" : "Cost",
        _ => "Total delay",
    };

    public string Describe(Plan plan) =>
        $"makespan {Number(plan.Makespan)}{(plan.FinishDate.Length > 0 ? $" ({Date(plan.FinishDate)})" : "")}, cost {Money(plan.Cost)}"
        + (problem.Projects.Count > 0 ? $", total delay {Number(plan.TotalDelay)}" : "");
}
