using System.CommandLine;
using EdaGrpc.Cli.Planning;
using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that say what has happened since an earlier plan.</summary>
internal sealed class ReplanArguments(Command command)
{
    private readonly Option<string?> _from = Flag.Add<string?>(
        command, "--from", "PLAN", "Start from an earlier plan, or from a front saved with --json.");

    private readonly Option<Moment?> _now = Flag.Add(
        command, "--now", "WHEN", "A period or date. What --from starts earlier is pinned; nothing else starts earlier.",
        Moment.Parse, Moment.Expected);

    private readonly Option<string[]> _pins = Flag.Add<string[]>(
        command, "--pin", "ID[=WHEN]", "Keep an activity as --from has it, or fix its start. Repeatable.");

    private readonly Option<string[]> _durations = Flag.Add<string[]>(
        command, "--duration", "ID=N", "An activity takes N periods in all, in the mode that --from chose. Repeatable.");

    private readonly Option<string[]> _notBefore = Flag.Add<string[]>(
        command, "--not-before", "ID=WHEN", "An activity has not started, and cannot until then. Repeatable.");

    /// <summary>Changes the problem as the flags say, and adds the earlier plans.</summary>
    public SolveRequest Apply(ParseResult parsed, Problem problem)
    {
        var earlier = parsed.GetValue(_from) is { } path ? ProblemArguments.ReadPlans(path, problem) : [];
        var (now, pins, durations, notBefore) = (parsed.GetValue(_now), All(_pins), All(_durations), All(_notBefore));
        if (earlier.Count > 0 || now is not null || pins.Length + durations.Length + notBefore.Length > 0)
        {
            if (ProblemValidator.Validate(problem, new SolverLimits()) is { Count: > 0 } faults)
            {
                throw new InvalidRequestException(faults);
            }

            var replanning = new Replanning(problem, earlier);
            Array.ForEach(durations, replanning.SetDuration);
            Array.ForEach(notBefore, replanning.Postpone);
            Array.ForEach(pins, replanning.Pin);
            if (now is not null)
            {
                replanning.AdvanceTo(now);
            }
        }

        return new SolveRequest { Problem = problem, StartingPlans = { earlier } };

        string[] All(Option<string[]> option) => parsed.GetValue(option) ?? [];
    }
}
