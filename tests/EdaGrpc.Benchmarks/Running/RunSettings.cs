using System.Globalization;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>A strategy with its budget and options.</summary>
/// <param name="Label">Its name in tables: the words that it was read from.</param>
/// <param name="Options">Without objectives and seed.</param>
internal sealed record RunSettings(string Label, SolveOptions Options)
{
    /// <summary>Reads <c>strategy name=value ...</c>.</summary>
    public static RunSettings Parse(string text)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var options = new SolveOptions { Strategy = words.FirstOrDefault() ?? throw new FormatException("A run must name a strategy.") };
        foreach (var word in words.Skip(1))
        {
            try
            {
                Apply(word.Split('=', 2), options);
            }
            catch (Exception exception) when (exception is FormatException or OverflowException or ArgumentException)
            {
                throw new FormatException($"'{word}' in the run '{text}' is not understood. Expected name=value, such as time=1s, time=500ms or schedules=5000.", exception);
            }
        }

        return new(string.Join(' ', words), options);
    }

    private static void Apply(string[] setting, SolveOptions options)
    {
        var invariant = CultureInfo.InvariantCulture;
        switch (setting)
        {
            case ["time", var time]:
                options.TimeLimit = Duration.FromTimeSpan(time switch
                {
                    [.. var number, 'm', 's'] => TimeSpan.FromMilliseconds(double.Parse(number, invariant)),
                    [.. var number, 's'] => TimeSpan.FromSeconds(double.Parse(number, invariant)),
                    _ => throw new FormatException(),
                });
                break;
            case ["schedules", var count]:
                options.MaxSchedules = long.Parse(count, invariant);
                break;
            case ["generations", var count]:
                options.Generations = int.Parse(count, invariant);
                break;
            case ["population", var count]:
                options.Population = int.Parse(count, invariant);
                break;
            case ["threads", var count]:
                options.Threads = int.Parse(count, invariant);
                break;
            case [var name, var value]:
                options.StrategyOptions[name] = value;
                break;
            default:
                throw new FormatException();
        }
    }
}
