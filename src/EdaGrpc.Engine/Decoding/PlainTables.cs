using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>
/// What the decoder's hot loop reads, in flat arrays. Lists are padded with entries that change nothing, so that most have the
/// same length and the processor predicts where their loops end.
/// </summary>
internal sealed class PlainTables
{
    /// <summary>Predecessors come in groups of this many.</summary>
    public const int GroupLength = 4;

    // Padding every mode to more uses than this costs more than the mispredictions that it saves.
    private const int MostPaddedUses = 4;

    public PlainTables(CompiledProblem problem)
    {
        var padded = Math.Min(MostPaddedUses, problem.Modes.Max(mode => mode.Uses.Length));
        List<ResourceUse> uses = [];
        Modes = new (int, int, int)[problem.Modes.Length];
        for (var index = 0; index < Modes.Length; index++)
        {
            var (mode, first) = (problem.Modes[index], uses.Count);
            uses.AddRange(mode.Uses.AsSpan());
            for (var resource = 0; uses.Count - first < padded || uses.Count % 2 == 1; resource++)
            {
                // A resource that is in the list already would make its second store wait for the first.
                if (resource >= problem.Renewables.Length || !Names(mode, resource))
                {
                    uses.Add(new(resource % problem.Renewables.Length, 0));
                }
            }

            Modes[index] = (mode.Duration, first, uses.Count - first);
        }

        (Uses, Forward, Backward) = ([.. uses], LinksOf(problem, Direction.Forward), LinksOf(problem, Direction.Backward));
    }

    public (int Duration, int FirstUse, int UseCount)[] Modes { get; }

    public ResourceUse[] Uses { get; }

    public Links Forward { get; }

    public Links Backward { get; }

    private static bool Names(CompiledMode mode, int resource)
    {
        foreach (var use in mode.Uses)
        {
            if (use.Resource == resource)
            {
                return true;
            }
        }

        return false;
    }

    private static Links LinksOf(CompiledProblem problem, Direction direction)
    {
        List<int> predecessors = [];
        var activities = new (int, int, int)[problem.Activities.Length];
        for (var activity = 0; activity < activities.Length; activity++)
        {
            var first = predecessors.Count;
            predecessors.AddRange(problem.Links(direction).PredecessorsOf(activity));
            while (predecessors.Count % GroupLength != 0)
            {
                predecessors.Add(predecessors[first]);
            }

            activities[activity] = (direction == Direction.Forward ? problem.Activities[activity].Release : 0, first, predecessors.Count);
        }

        return new(activities, [.. predecessors]);
    }

    /// <summary>For each activity, its release and its stretch of the predecessors, in one direction.</summary>
    internal sealed record Links((int Release, int First, int End)[] Activities, int[] Predecessors);
}
