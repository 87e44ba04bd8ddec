using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>A mode as the decoder's hot loop reads it.</summary>
internal readonly struct PlainMode
{
    public readonly UsePair Uses;

    /// <summary>Null when there are no more.</summary>
    public readonly UsePair[]? MoreUses;

    public readonly int Duration;

    /// <summary>The latest start within the horizon; -1 for a mode that is longer than a block.</summary>
    public readonly int LatestNearStart;

    public readonly RunFinder Runs;

    public PlainMode(CompiledProblem problem, CompiledMode mode)
    {
        (Duration, LatestNearStart, Runs) = (mode.Duration, mode.Duration > 64 ? -1 : problem.Horizon - mode.Duration, new(mode.Duration));

        // With three or four renewables every mode gets two pairs, so that the processor predicts whether there are more.
        var count = Math.Max(mode.Uses.Length, problem.Renewables.Length is 3 or 4 ? 4 : 2);
        Uses = PairAt(0);
        MoreUses = count <= 2 ? null : new UsePair[(count - 1) / 2];
        for (var pair = 0; pair < MoreUses?.Length; pair++)
        {
            MoreUses[pair] = PairAt(2 * (pair + 1));
        }

        UsePair PairAt(int index) => new(UseAt(index), UseAt(index + 1));

        // Padding takes nothing, from a resource that the mode does not use: a second store to a block would wait for the first.
        ResourceUse UseAt(int index)
        {
            if (index < mode.Uses.Length)
            {
                return mode.Uses[index];
            }

            var resource = 0;
            for (var skipped = mode.Uses.Length; Names(mode, resource) || skipped++ < index;)
            {
                resource++;
            }

            return new(resource < problem.Renewables.Length ? resource : 0, 0);
        }
    }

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
}

/// <summary>Two uses, each with the place of its resource among the blocks of one stretch of time.</summary>
internal readonly struct UsePair(ResourceUse one, ResourceUse other)
{
    public readonly uint Offset = (uint)one.Resource * 64, OtherOffset = (uint)other.Resource * 64;
    public readonly int Amount = one.Amount, OtherAmount = other.Amount;
}
