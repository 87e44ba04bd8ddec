using System.Collections.Immutable;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Strategies.CpSat.Timing;

/// <summary>
/// A mode, with those of its teams that are worked in the same periods. Without calendars and pauses a mode is one way.
/// </summary>
/// <param name="ModeIndex">Its index in the problem.</param>
/// <param name="Mode">The mode.</param>
/// <param name="Periods">When it can be worked.</param>
/// <param name="HasBreaks">Whether that is not always.</param>
/// <param name="Needs">Who may fill the mode's places.</param>
/// <param name="Narrowers">Groups of people whose days off make the periods so few. The team has one of each.</param>
internal sealed record Way(
    int ModeIndex, CompiledMode Mode, WorkedPeriods Periods, bool HasBreaks, Need[] Needs, int[][] Narrowers)
{
    /// <summary>Whether a team that fills the mode's places works in this way.</summary>
    public bool Takes(int[] team) =>
        team.All(person => Needs.Any(need => need.People.Contains(person)))
        && Narrowers.All(group => group.Any(team.Contains));

    public int AmountOf(int resource) => Mode.Uses.FirstOrDefault(use => use.Resource == resource).Amount;
}

/// <summary>
/// Neighbouring places that the same people may fill. As one need with a headcount, a team is one solution, and not one
/// for each of its orders.
/// </summary>
internal readonly record struct Need(int FirstPlace, int Count, ImmutableArray<int> People);
