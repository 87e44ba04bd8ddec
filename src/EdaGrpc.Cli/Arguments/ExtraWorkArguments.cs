using System.CommandLine;
using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that let any problem buy time.</summary>
internal sealed class ExtraWorkArguments(Command command)
{
    private readonly Option<string[]> _extra = Flag.Add<string[]>(
        command, "--extra", "N|N%|NAME=N[@PRICE]",
        "Allow more units at a time, of every person and machine or of one, such as Crane=1@400/day. Repeatable.");

    private readonly Option<Overtime?> _overtime = Flag.Add(
        command, "--overtime", "N%[@FACTOR]",
        "Allow staffed work to go up to N% faster, at FACTOR times the rate (1.5 by default).",
        ParseOvertime, "a share up to 200% and perhaps a factor of 1 or more, such as 25% or 25%@2");

    public bool AreGiven(ParseResult parsed) => (parsed.GetResult(_extra) ?? parsed.GetResult(_overtime)) is not null;

    /// <summary>Changes a valid problem as the flags say.</summary>
    public void Apply(ParseResult parsed, Problem problem)
    {
        problem.Overtime = parsed.GetValue(_overtime)?.Clone() ?? problem.Overtime;
        ExtraUnits.Allow(problem, parsed.GetValue(_extra) ?? []);
    }

    private static Overtime? ParseOvertime(string text)
    {
        var (share, factor) = Amounts.Split(text, '@');
        if (Amounts.Share(share) is not (>= 0 and <= 2 and var speedup))
        {
            return null;
        }

        return factor is null ? new Overtime { Speedup = speedup }
            : Amounts.Number(factor) is >= 1 and var times ? new Overtime { Speedup = speedup, RateFactor = times }
            : null;
    }
}
