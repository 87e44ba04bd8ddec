using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>A model whose every variable is made with its hint, since CP-SAT takes only a complete hint as its first solution at once.</summary>
internal sealed class HintedModel : CpModel
{
    public IntVar NewInteger(long least, long greatest, long? hint) => Hinted(NewIntVar(least, greatest, ""), hint);

    public BoolVar NewChoice(bool? hint) => Hinted(NewBoolVar(""), hint is { } isChosen ? (isChosen ? 1 : 0) : null);

    /// <summary>The value that goes with whichever one of the choices is true.</summary>
    public LinearExpr NewValueOf(IReadOnlyList<BoolVar> choices, long[] values, int? hintedChoice)
    {
        if (values.All(value => value == values[0]))
        {
            return LinearExpr.Constant(values[0]);
        }

        var variable = Hinted(NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues(values), ""), hintedChoice is { } index ? values[index] : null);
        Add(variable == LinearExpr.WeightedSum(choices, values));
        return variable;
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
