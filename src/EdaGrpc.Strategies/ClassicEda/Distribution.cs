using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Populations;

namespace EdaGrpc.Strategies.ClassicEda;

/// <summary>
/// The estimate from one selection, with activities independent of each other: a normal distribution of each start, and the
/// frequencies of each mode and team. It knows nothing of constraints. Workers only read it.
/// </summary>
internal sealed class Distribution
{
    // Added to each deviation, in mean durations, so that neighbours still change places once the selection agrees.
    private const double LeastDeviation = 0.25;

    private readonly IReadOnlyList<Individual> selected;
    private readonly double[] means;
    private readonly double[] deviations;
    private readonly double[] modeProbabilities;

    public Distribution(CompiledProblem problem, IReadOnlyList<Individual> selected, double smoothing)
    {
        var count = problem.Activities.Length;
        (this.selected, means, deviations, modeProbabilities) = (selected, new double[count], new double[count], new double[problem.Modes.Length]);
        UniformShare = Math.Min(smoothing / count, smoothing / (smoothing + 1));
        var (share, meanDuration) = (1.0 / selected.Count, 0.0);
        foreach (var (candidate, _, _) in selected)
        {
            for (var activity = 0; activity < count; activity++)
            {
                double start = candidate.Times.Starts[activity];
                means[activity] += share * start;
                deviations[activity] += share * start * start;
                modeProbabilities[candidate.Modes[activity]] += share * (1 - UniformShare);
                meanDuration += share * problem.Modes[candidate.Modes[activity]].Duration / count;
            }
        }

        for (var activity = 0; activity < count; activity++)
        {
            var variance = Math.Max(0, deviations[activity] - (means[activity] * means[activity]));
            deviations[activity] = Math.Sqrt(variance) + (LeastDeviation * meanDuration);
            foreach (var mode in problem.Activities[activity].Modes)
            {
                modeProbabilities[mode] += UniformShare / problem.Activities[activity].Modes.Length;
            }
        }
    }

    /// <summary>The part of each mode and team distribution that is spread evenly.</summary>
    private double UniformShare { get; }

    public double ProbabilityOf(int mode) => modeProbabilities[mode];

    public double DrawStart(int activity, SeededRandom random) => means[activity] + (deviations[activity] * random.NextGaussian());

    public Candidate DrawSelected(SeededRandom random) => selected[random.Next(selected.Count)].Candidate;

    /// <summary>Draws a team for the activity's mode. Taking a random selected individual's team follows the frequencies without a table of teams.</summary>
    public void DrawTeam(Candidate candidate, int activity, SeededRandom random, RandomChoices uniform)
    {
        var first = random.Next(selected.Count);
        for (var step = random.NextDouble() < UniformShare ? selected.Count : 0; step < selected.Count; step++)
        {
            var donor = selected[(first + step) % selected.Count].Candidate;
            if (donor.Modes[activity] == candidate.Modes[activity])
            {
                donor.TeamOf(activity).CopyTo(candidate.TeamOf(activity));
                return;
            }
        }

        uniform.DrawTeam(candidate, activity);
    }
}
