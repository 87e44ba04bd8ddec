using System.CommandLine;
using EdaGrpc.Testing;

namespace EdaGrpc.Benchmarks;

/// <summary>The options that several commands take.</summary>
internal static class CommonOptions
{
    public static Option<string> Data() => new("--data")
    {
        Description = "The folder of benchmark sets, with best-known.csv and exact-fronts.jsonl.",
        DefaultValueFactory = _ => DataFolder.Of("."),
    };

    public static Option<string> Output(string command) => new("--output")
    {
        Description = "The folder for the results.",
        DefaultValueFactory = _ => $"artifacts/benchmarks/{command}",
    };

    public static Option<int> Count(string name, string description, int defaultValue, int least = 1)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => defaultValue };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var value) && value < least)
            {
                result.AddError($"{name} must be {least} or more.");
            }
        });
        return option;
    }

    public static Option<string> Objectives(string defaultValue) => new("--objectives")
    {
        Description = "Any of makespan, cost and total-delay, with commas.",
        DefaultValueFactory = _ => defaultValue,
    };

    public static Objective[] ParseObjectives(string text) => [.. text.Split(',').Select(name => name switch
    {
        "makespan" => Objective.Makespan,
        "cost" => Objective.Cost,
        "total-delay" => Objective.TotalDelay,
        _ => throw new FormatException($"'{name}' is not an objective. There are: makespan, cost, total-delay."),
    })];
}
