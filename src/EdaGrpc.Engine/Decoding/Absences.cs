using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Decoding;

/// <summary>Lays an activity that may pause around the periods in which one of its resources has no capacity.</summary>
internal sealed class Absences(CompiledProblem problem)
{
    private const int Never = int.MaxValue;

    // For each renewable, the periods at which it leaves and comes back, in turn.
    private readonly int[][] edges = [.. problem.Renewables.Select(resource => resource.Steps
        .Where((step, index) => (step.Capacity == 0) != (index > 0 && resource.Steps[index - 1].Capacity == 0))
        .Select(step => step.From).ToArray())];

    /// <summary>The first stretch from <paramref name="from"/> on, of at most <paramref name="length"/> periods, in which nobody is away.</summary>
    public (int Start, int Finish) NextPiece(ReadOnlySpan<ResourceUse> uses, int from, int length)
    {
        var finish = Never;
        for (var index = 0; index < uses.Length && from != Never; index++)
        {
            var changes = edges[uses[index].Resource];
            var found = changes.AsSpan().BinarySearch(from);
            var passed = found >= 0 ? found + 1 : ~found;
            var nextChange = passed < changes.Length ? changes[passed] : Never;
            if (passed % 2 == 1)
            {
                (from, finish, index) = (nextChange, Never, -1);
            }
            else
            {
                finish = Math.Min(finish, nextChange);
            }
        }

        return from == Never ? (Never, Never) : (from, Math.Min(finish, from + length));
    }

    /// <summary>When work that may begin at <paramref name="from"/> ends; <see cref="int.MaxValue"/> if someone never comes back.</summary>
    public int FinishFrom(ReadOnlySpan<ResourceUse> uses, int from, int duration)
    {
        while (duration > 0 && from != Never)
        {
            (var start, from) = NextPiece(uses, from, duration);
            duration -= from - start;
        }

        return from;
    }

    /// <summary>The first period from <paramref name="from"/> on from which the work would end at <paramref name="finish"/> or later.</summary>
    public int FirstToFinishAt(ReadOnlySpan<ResourceUse> uses, int from, int duration, int finish)
    {
        for (var last = finish - duration; from < last;)
        {
            var middle = from + ((last - from) / 2);
            (from, last) = FinishFrom(uses, middle, duration) >= finish ? (from, middle) : (middle + 1, last);
        }

        return from;
    }

    /// <summary>The first worked period in [from, to) in which the uses do not fit, or <paramref name="to"/>.</summary>
    public int FirstShortage<TProfile>(ref TProfile profile, ReadOnlySpan<ResourceUse> uses, int from, int to)
        where TProfile : struct, IProfile<TProfile>
    {
        while ((from = profile.FirstShortage(uses, from, to)) < to && NextPiece(uses, from, 1).Start is var back && back > from)
        {
            from = Math.Min(back, to);
        }

        return from;
    }

    /// <summary>As <see cref="IProfile{T}.EarliestFit"/>, pausing where someone is away.</summary>
    public (int Start, int Finish) EarliestFit<TProfile>(ref TProfile profile, ReadOnlySpan<ResourceUse> uses, int from, int duration)
        where TProfile : struct, IProfile<TProfile>
    {
        while (profile.EarliestFit(uses, from, 1) is not Never and var start && FinishFrom(uses, start, duration) is not Never and var finish)
        {
            var shortage = FirstShortage(ref profile, uses, start, finish);
            if (shortage == finish)
            {
                return (start, finish);
            }

            from = shortage + 1;
        }

        return (Never, Never);
    }

    /// <summary>As <see cref="IProfile{T}.Take"/>, in the worked periods only.</summary>
    public void Take<TProfile>(ref TProfile profile, ReadOnlySpan<ResourceUse> uses, int start, int finish, int sign = 1)
        where TProfile : struct, IProfile<TProfile>
    {
        while (start < finish && NextPiece(uses, start, finish - start) is var piece && piece.Start < finish)
        {
            start = Math.Min(piece.Finish, finish);
            profile.Take(uses, piece.Start, start, sign);
        }
    }
}
