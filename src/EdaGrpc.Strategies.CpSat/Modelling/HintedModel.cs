using EdaGrpc.Strategies.CpSat.Timing;
using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace EdaGrpc.Strategies.CpSat.Modelling;

/// <summary>
/// A model whose every variable is made with its hint, since CP-SAT takes only a complete hint as its first solution at
/// once.
/// </summary>
internal sealed class HintedModel : CpModel
{
    public IntVar NewInteger(long least, long greatest, long? hint) => Hinted(NewIntVar(least, greatest, ""), hint);

    public BoolVar NewChoice(bool? hint) => Hinted(NewBoolVar(""), hint is { } isChosen ? (isChosen ? 1 : 0) : null);

    /// <summary>True exactly when the time is this one or later.</summary>
    public BoolVar NewIsFrom(Time time, int from)
    {
        var isFrom = NewChoice(time.Hint is { } hint ? hint >= from : null);
        Add(time.Variable >= from).OnlyEnforceIf(isFrom);
        Add(time.Variable < from).OnlyEnforceIf(isFrom.Not());
        return isFrom;
    }

    /// <summary>Keeps a value at or above a function of a time.</summary>
    public void AddAtLeast(LinearExpr value, Staircase function, Time time)
    {
        var pieces = function.Pieces;
        BoolVar[] isReached = [.. pieces.Select(piece => NewIsFrom(time, piece.From))];
        foreach (var (index, piece) in pieces.Index())
        {
            Add(value >= piece.Value).OnlyEnforceIf(isReached[index]);
            if (piece.Slope > 0)
            {
                ILiteral[] isWithin =
                    [isReached[index], .. isReached.Skip(index + 1).Take(1).Select(next => next.Not())];
                Add(value >= time.Variable + (piece.Value - piece.From)).OnlyEnforceIf(isWithin);
            }
        }
    }

    /// <summary>The value that goes with whichever one of the choices is true.</summary>
    public LinearExpr NewValueOf(IReadOnlyList<BoolVar> choices, long[] values, int? hintedChoice)
    {
        if (values.All(value => value == values[0]))
        {
            return LinearExpr.Constant(values.FirstOrDefault());
        }

        using var domain = Domain.FromValues(values);
        var variable = Hinted(NewIntVarFromDomain(domain, ""), hintedChoice is { } index ? values[index] : null);
        Add(variable == LinearExpr.WeightedSum(choices, values));
        return variable;
    }

    /// <summary>Keeps a variable within one of these ranges, ends included, if the choice is true.</summary>
    public void AddWithin(IntVar variable, IEnumerable<(int First, int Last)> ranges, BoolVar choice)
    {
        using var domain =
            Domain.FromFlatIntervals([.. ranges.SelectMany(range => new long[] { range.First, range.Last })]);
        AddLinearExpressionInDomain(variable, domain).OnlyEnforceIf(choice);
    }

    private T Hinted<T>(T variable, long? hint)
        where T : IntVar
    {
        if (hint is { } value)
        {
            AddHint(variable, value);
        }

        return variable;
    }
}

/// <summary>A start or a finish, with its value in the hinted plan.</summary>
internal readonly record struct Time(IntVar Variable, int? Hint);
