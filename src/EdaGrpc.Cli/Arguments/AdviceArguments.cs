using System.CommandLine;
using Google.Protobuf.WellKnownTypes;

namespace EdaGrpc.Cli.Arguments;

/// <summary>
/// The flags that bound the searches of <c>eda explain</c>: the one that finds a plan, and those for advice.
/// </summary>
internal sealed class AdviceArguments(Command command)
{
    // The first search gets this share of the time, as 2 s is of the default 8 s.
    private const double FirstShare = 0.25;

    private static readonly TimeSpan DefaultFirstSearch = TimeSpan.FromSeconds(2);

    private readonly Option<Duration?> _timeLimit = Flag.Add(
        command, "--time-limit", "TIME", "For all the searches together. Default: 6s, and 2s more without a plan.",
        SearchArguments.ParseTime, SearchArguments.Units);

    private readonly Option<long?> _maxSchedules =
        Flag.Count<long>(command, "--max-schedules", "Stop each search after N schedules.");
    private readonly Option<long?> _seed = Flag.Count<long>(command, "--seed", "Default: random, and reported.");
    private readonly Option<int?> _threads = Flag.Count<int>(command, "--threads", "Default: all cores.");

    // One seed serves all the searches, so that the one reported repeats them all.
    private readonly long _randomSeed = Random.Shared.Next();

    public SolveOptions FirstSearch(ParseResult parsed, bool precedesAdvice)
    {
        var given = Read(parsed, share: precedesAdvice ? FirstShare : 1);
        var options = new SolveOptions
        {
            Seed = given.Seed,
            TimeLimit = given.TimeLimit ?? (given.HasMaxSchedules ? null : Duration.FromTimeSpan(DefaultFirstSearch)),
        };
        if (given.HasMaxSchedules)
        {
            options.MaxSchedules = given.MaxSchedules;
        }

        if (given.HasThreads)
        {
            options.Threads = given.Threads;
        }

        return options;
    }

    public AdviceOptions Read(ParseResult parsed, bool followsSearch) =>
        Read(parsed, share: followsSearch ? 1 - FirstShare : 1);

    private AdviceOptions Read(ParseResult parsed, double share)
    {
        var options = new AdviceOptions { Seed = parsed.GetValue(_seed) ?? _randomSeed };
        if (parsed.GetValue(_timeLimit) is { } limit)
        {
            options.TimeLimit = Duration.FromTimeSpan(limit.ToTimeSpan() * share);
        }

        if (parsed.GetValue(_maxSchedules) is { } schedules)
        {
            options.MaxSchedules = schedules;
        }

        if (parsed.GetValue(_threads) is { } threads)
        {
            options.Threads = threads;
        }

        return options;
    }
}
