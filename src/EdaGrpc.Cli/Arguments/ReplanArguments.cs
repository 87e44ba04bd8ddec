using System.CommandLine;
using EdaGrpc.Cli.Planning;

namespace EdaGrpc.Cli.Arguments;

/// <summary>The flags that say what has happened since an earlier plan.</summary>
internal sealed class ReplanArguments(Command command)
{
    private readonly Option<string?> _from = Flag.Add<string?>(
        command, "--from", "PLAN",
        "The agreed plan, to start from and count changes against; or a front saved with --json.");

    private readonly Option<Moment?> _now = Flag.Add(
        command, "--now", "WHEN",
        "The status date. Unless the file records progress, what --from starts earlier has begun.",
        Moment.Parse, Moment.Expected);

    private readonly Option<string[]> _pins = Flag.Add<string[]>(
        command, "--pin", "ID[=WHEN]", "Keep an activity as --from has it, or fix its start. Repeatable.");

    private readonly Option<string[]> _durations = Flag.Add<string[]>(
        command, "--duration", "ID=N",
        "An activity takes so long in all, such as 12d or 6h, in its agreed mode. Repeatable.");

    private readonly Option<string[]> _notBefore = Flag.Add<string[]>(
        command, "--not-before", "ID=WHEN", "An activity cannot start, or go on, until then. Repeatable.");

    public bool AreGiven(ParseResult parsed) =>
        new Option[] { _from, _now, _pins, _durations, _notBefore }.Any(option => parsed.GetResult(option) is not null);

    /// <summary>Changes the request's valid problem as the flags say, and adds the earlier plans.</summary>
    public void Apply(ParseResult parsed, SolveRequest request)
    {
        var problem = request.Problem;
        if (parsed.GetValue(_from) is { } path)
        {
            request.StartingPlans.Add(SavedPlans.Read(path, problem));
            problem.Baseline = request.StartingPlans is [var agreed] ? agreed : problem.Baseline;
        }

        var replanning = new Replanning(problem, request.StartingPlans);
        Array.ForEach(parsed.GetValue(_durations) ?? [], replanning.SetDuration);
        Array.ForEach(parsed.GetValue(_notBefore) ?? [], replanning.Postpone);
        Array.ForEach(parsed.GetValue(_pins) ?? [], replanning.Pin);
        replanning.AdvanceTo(parsed.GetValue(_now));
    }
}
