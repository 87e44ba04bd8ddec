using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Strategies.Eda.Modelling;

/// <summary>
/// The joint part of the model: a mixture of two elites. Activities that run at about the same time compete for the
/// same resources, so their modes, people and order only make sense together. A sample takes one such group whole from
/// the donor, and the rest from the host.
/// </summary>
internal sealed class Linkage(ProblemTraits traits)
{
    // The mean share of the plan's length that a group spans.
    private const double GroupSpan = 0.28;

    private readonly Elite?[] sources = new Elite?[traits.ActivityCount];
    private Elite? host;
    private Elite? donor;
    private bool isBlend;

    public bool IsLearned => host is not null;

    public void Forget() => host = null;

    /// <param name="elites">At least two.</param>
    /// <param name="random">Picks the host and the donor.</param>
    /// <param name="mayBlend">
    /// Half of the time, samples then lie midway between the two instead, which keeps every order that they share. That
    /// helps where queues are all there is to a plan, and hurts where activities are packed side by side.
    /// </param>
    public void Learn(IReadOnlyList<Elite> elites, SeededRandom random, bool mayBlend)
    {
        var first = random.Next(elites.Count);
        host = elites[first];
        donor = elites[(first + 1 + random.Next(elites.Count - 1)) % elites.Count];
        isBlend = mayBlend && random.Next(2) == 0;
    }

    /// <summary>Draws a group, and gives each activity the mode and team that it has in its elite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawChoices(Candidate candidate, SeededRandom random)
    {
        var length = host!.Plan.Times.Makespan;
        var span = length * GroupSpan * (0.75 + (0.5 * random.NextDouble()));
        var from = Math.Clamp((random.NextDouble() * length) - (span / 2), 0, length - span);
        candidate.CopyFrom(host.Plan);
        for (var activity = 0; activity < sources.Length; activity++)
        {
            var offset = host.Middles[activity] - from;
            var isInGroup = isBlend ? random.Next(2) == 0 : offset >= 0 && offset <= span;
            sources[activity] = isInGroup ? donor : host;
            if (isInGroup)
            {
                candidate.Modes[activity] = donor!.Plan.Modes[activity];
                donor.Plan.TeamOf(activity).CopyTo(candidate.TeamOf(activity));
            }
        }
    }

    /// <summary>The starts that go with the last choices, in the candidate's direction, as keys to sort by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawStarts(Candidate candidate, int[] keys)
    {
        for (var activity = 0; activity < keys.Length; activity++)
        {
            var middle = isBlend
                ? (host!.Middles[activity] + donor!.Middles[activity]) / 2
                : sources[activity]!.Middles[activity];
            keys[activity] = traits.KeyOf(candidate, activity, middle);
        }
    }
}
