using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Strategies.Eda.Sampling;

/// <summary>The best results of earlier cycles on all islands, from which a new cycle's model learns. They are never changed once added.</summary>
internal sealed class Elites(CompiledProblem problem)
{
    // Twice as many did no better.
    private const int Size = 6;

    private readonly List<(Candidate Plan, double Energy)> kept = [];
    private readonly List<(Candidate Plan, double Energy)> unshared = [];

    public IEnumerable<Candidate> Plans => kept.Select(elite => elite.Plan);

    /// <summary>From 0 to 1: how much there is to learn from.</summary>
    public double Trust => (double)kept.Count / Size;

    public static void Share(Elites[] all)
    {
        foreach (var giver in all)
        {
            foreach (var taker in all)
            {
                giver.unshared.ForEach(taker == giver ? _ => { } : taker.Keep);
            }

            giver.unshared.Clear();
        }
    }

    public void Add(Candidate plan, double energy)
    {
        var copy = new Candidate(problem);
        copy.CopyFrom(plan);
        Keep((copy, energy));
        unshared.Add((copy, energy));
    }

    /// <summary>Of equals the newer stays, so that the elites drift across a plateau.</summary>
    private void Keep((Candidate Plan, double Energy) elite)
    {
        kept.Insert(kept.Count(other => other.Energy < elite.Energy), elite);
        if (kept.Count > Size)
        {
            kept.RemoveAt(kept.Count - 1);
        }
    }
}
