using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>One candidate, with both decoders of its problem.</summary>
internal sealed record DecoderWorkload(Candidate Candidate, Decoder Engine, ScalarDecoder Scalar)
{
    // Enough different candidates that the processor cannot learn their branches.
    private const int CandidatesPerProblem = 64;

    /// <summary>Whether both decoders give every activity the same start.</summary>
    public bool DecodersAgree()
    {
        Engine.Decode(Candidate);
        return Scalar.Decode(Candidate) == Candidate.Times.Makespan && Scalar.Starts.AsSpan().SequenceEqual(Candidate.Times.Starts);
    }

    /// <summary>Random modes and orders, sorted by start as a search keeps them.</summary>
    public static IEnumerable<DecoderWorkload> Of(Problem source)
    {
        var problem = new CompiledProblem(source, [Objective.Makespan]);
        if (!problem.Features.IsEmpty)
        {
            throw new FormatException("The scalar decoder knows only modes, resources and finish-start links. Choose a set without people, projects or releases.");
        }

        var (engine, scalar, sorter, random) = (Decoder.For(problem), new ScalarDecoder(problem), new OrderSorter(problem), new SeededRandom(1));

        // Like the scalar decoder, the engine writes all of a problem's results to one place.
        var times = new Timetable(problem.Activities.Length);
        for (var count = 0; count < CandidatesPerProblem; count++)
        {
            var candidate = new Candidate(problem) { Times = times };
            foreach (var activity in problem.Activities)
            {
                candidate.SetMode(activity.Modes[random.Next(activity.Modes.Length)]);
            }

            sorter.SortBy(candidate, [.. problem.Activities.Select(_ => random.Next(problem.Activities.Length))]);
            engine.Decode(candidate);
            sorter.SortByStart(candidate);
            yield return new(candidate, engine, scalar);
        }
    }
}
