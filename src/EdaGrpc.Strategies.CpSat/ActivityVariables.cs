using System.Collections.Immutable;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Pareto;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>One activity in the model: an interval, a choice for each mode, and a choice for each person who could join it.</summary>
internal sealed class ActivityVariables
{
    private readonly HintedModel model;
    private readonly int? hintedMode;
    private readonly ImmutableArray<int> modeIndexes;
    private readonly List<(int Mode, int Person, BoolVar IsChosen)> seats = [];

    public ActivityVariables(HintedModel model, CompiledProblem problem, int index, int horizon, FrontPlan? hint)
    {
        var activity = problem.Activities[index];

        // A starting plan may use a mode that the engine left out because another is as good.
        modeIndexes = hint is null || activity.Modes.Contains(hint.Modes[index]) ? activity.Modes : activity.Modes.Add(hint.Modes[index]);
        (this.model, hintedMode) = (model, hint is null ? null : modeIndexes.IndexOf(hint.Modes[index]));
        Modes = [.. modeIndexes.Select(mode => problem.Modes[mode])];
        Choices = [.. modeIndexes.Select(mode => model.NewChoice(hint is null ? null : hint.Modes[index] == mode))];
        model.AddExactlyOne(Choices);
        HintedFinish = hint is null ? null : hint.Starts[index] + problem.Modes[hint.Modes[index]].Duration;
        Start = model.NewInteger(activity.PinnedStart ?? activity.Release, activity.PinnedStart ?? horizon, hint?.Starts[index]);
        Finish = model.NewInteger(activity.Release, horizon, HintedFinish);
        Interval = model.NewIntervalVar(Start, ValueByMode(mode => mode.Duration), Finish, "");
        if (activity.Deadline < horizon)
        {
            model.Add(Finish <= activity.Deadline);
        }

        for (var mode = 0; mode < Modes.Length; mode++)
        {
            AddTeam(mode, hint?.People.AsSpan().Slice(activity.FirstPlace, Modes[mode].Places.Length).ToArray());
        }
    }

    public CompiledMode[] Modes { get; }

    /// <summary>One for each of <see cref="Modes"/>.</summary>
    public BoolVar[] Choices { get; }

    public IntVar Start { get; }

    public IntVar Finish { get; }

    public IntervalVar Interval { get; }

    public int? HintedFinish { get; }

    /// <summary>Who may work on it, for how long, and the choice that makes them.</summary>
    public IEnumerable<(int Person, int Duration, BoolVar IsChosen)> Assignments => seats.Select(seat => (seat.Person, Modes[seat.Mode].Duration, seat.IsChosen));

    public LinearExpr ValueByMode(Func<CompiledMode, long> value) => model.NewValueOf(Choices, [.. Modes.Select(value)], hintedMode);

    /// <summary>Writes a solution's mode and people into a candidate, and its start as a wait.</summary>
    public void Read(IReadOnlyList<long> solution, Candidate candidate)
    {
        var mode = Array.FindIndex(Choices, choice => solution[choice.Index] == 1);
        var activity = Modes[mode].Activity;
        candidate.Modes[activity] = modeIndexes[mode];
        candidate.NotBefore[activity] = (int)solution[Start.Index];
        seats.Where(seat => solution[seat.IsChosen.Index] == 1).Select(seat => seat.Person).ToArray().CopyTo(candidate.TeamOf(activity));
    }

    /// <summary>Neighbouring places that the same people may fill are one need with a headcount, so that a team is one solution, not one for each of its orders.</summary>
    private void AddTeam(int mode, int[]? hintedTeam)
    {
        var (places, firstSeat) = (Modes[mode].Places, seats.Count);
        for (int first = 0, count; first < places.Length; first += count)
        {
            count = places.Skip(first).TakeWhile(place => place.SequenceEqual(places[first])).Count();
            var need = LinearExpr.NewBuilder();
            foreach (var person in places[first])
            {
                var isChosen = model.NewChoice(hintedTeam is null ? null : mode == hintedMode && hintedTeam.AsSpan(first, count).Contains(person));
                seats.Add((mode, person, isChosen));
                need.AddTerm(isChosen, 1);
            }

            model.Add(need == count * Choices[mode]);
        }

        foreach (var ofOnePerson in seats.Skip(firstSeat).GroupBy(seat => seat.Person, seat => seat.IsChosen).Where(group => group.Count() > 1))
        {
            model.AddAtMostOne(ofOnePerson);
        }
    }
}
