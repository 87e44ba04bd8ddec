using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Strategies.Eda.Sampling;

/// <summary>The best individuals of a cycle so far, least energy first. They stay until better ones come, which is the paper's elitism.</summary>
internal sealed class Selection(CompiledProblem problem)
{
    private readonly List<Candidate> chosen = [];
    private readonly List<double> energies = [];
    private readonly Stack<Candidate> spare = [];

    public Candidate Best => chosen[0];

    public IReadOnlyList<Candidate> Chosen => chosen;

    /// <summary>Keeps a copy if the candidate is among the best <paramref name="size"/>, and is no twin of one of them.</summary>
    public void Consider(Candidate candidate, double energy, int size)
    {
        var place = energies.BinarySearch(energy);
        if (place >= 0 && chosen[place].Direction == candidate.Direction && chosen[place].Times.Starts.AsSpan().SequenceEqual(candidate.Times.Starts))
        {
            return;
        }

        place = place < 0 ? ~place : place;
        if (place < size)
        {
            Trim(size - 1);
            var copy = spare.TryPop(out var reused) ? reused : new Candidate(problem);
            copy.CopyFrom(candidate);
            chosen.Insert(place, copy);
            energies.Insert(place, energy);
        }
    }

    public void Clear() => Trim(0);

    private void Trim(int size)
    {
        while (chosen.Count > size)
        {
            spare.Push(chosen[^1]);
            chosen.RemoveAt(chosen.Count - 1);
            energies.RemoveAt(chosen.Count);
        }
    }
}
