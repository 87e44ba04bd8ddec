using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Bounds;

/// <summary>
/// The least start and finish that each activity can have in any plan, from links, releases, pins and capacity windows.
/// The two are bounded apart, since they may come from different modes.
/// </summary>
internal sealed class EarliestTimes
{
    private const int Never = int.MaxValue;

    public EarliestTimes(CompiledProblem problem, Direction direction)
    {
        var count = problem.Activities.Length;
        (Starts, Finishes, Causes) = (new int[count], new int[count], new int[count]);
        var isForward = direction == Direction.Forward;
        var windows = isForward && problem.Features.Contains(Feature.CapacityWindows) ? StepProfile.Create(problem, withWindows: true) : (StepProfile?)null;
        var absences = new Absences(problem);
        var uses = new UseBuffer(problem);
        foreach (var index in problem.Links(direction).Order)
        {
            var activity = problem.Activities[index];
            int start = isForward ? Math.Max(activity.Release, activity.PinnedStart ?? 0) : 0, finish = 0;
            var shortest = activity.Modes.Min(mode => problem.Modes[mode].Duration);
            Causes[index] = -1;
            foreach (var link in problem.Links(direction).LinksInto(index))
            {
                var bound = (link.FromStart ? Starts : Finishes)[link.Predecessor] + link.Lag;
                Causes[index] = bound + (link.ToFinish ? 0 : shortest) > Math.Max(start + shortest, finish) ? link.Predecessor : Causes[index];
                (start, finish) = link.ToFinish ? (start, Math.Max(finish, bound)) : (Math.Max(start, bound), finish);
            }

            (Starts[index], Finishes[index]) = (Never, Never);
            foreach (var mode in activity.Modes)
            {
                var fit = Fit(problem.Modes[mode], activity.MayPause, start, finish);
                (Starts[index], Finishes[index]) = (Math.Min(Starts[index], fit.Start), Math.Min(Finishes[index], fit.Finish));
            }

            if (Finishes[index] == Never)
            {
                Homeless.Add(index);
                (Starts[index], Finishes[index]) = (start, Math.Max(start + shortest, finish));
            }
        }

        (int Start, int Finish) Fit(CompiledMode mode, bool mayPause, int start, int finish)
        {
            var teamIsKnown = mode.Places.All(place => place.Length == 1);
            var used = uses.Of(mode, teamIsKnown ? mode.CheapestTeam.AsSpan() : []);
            if (mayPause)
            {
                // Pauses stretch it by an unknown amount, so a bound on its finish says nothing about its start.
                var fit = windows is { } profile && !used.IsEmpty && teamIsKnown
                    ? absences.EarliestFit(ref profile, used, start, mode.Duration)
                    : (Start: start, Finish: start + mode.Duration);
                return (fit.Start, Math.Max(fit.Finish, finish));
            }

            start = Math.Max(start, finish - mode.Duration);
            start = windows?.EarliestFit(used, start, mode.Duration) ?? start;
            return start == Never ? (Never, Never) : (start, start + mode.Duration);
        }
    }

    public int[] Starts { get; }

    public int[] Finishes { get; }

    /// <summary>By activity: the predecessor that holds it back most, or -1.</summary>
    public int[] Causes { get; }

    /// <summary>Activities for which no stretch of time has the capacity.</summary>
    public List<int> Homeless { get; } = [];
}
