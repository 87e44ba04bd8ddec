using EdaGrpc.Engine.Model;
using EdaGrpc.Strategies.CpSat.Timing;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat.Modelling;

/// <summary>An activity that may be split: a choice for each period that each of its ways could work.</summary>
internal sealed class Pieces
{
    private readonly HintedModel _model;
    private readonly Dictionary<Way,
        (int Period, BoolVar IsWorked)[]> _periods = new(ReferenceEqualityComparer.Instance);

    public Pieces(HintedModel model, CompiledActivity activity, ActivityVariables variables, int[]? hinted)
    {
        _model = model;
        foreach (var (way, isChosen) in variables.Ways.Zip(variables.Choices))
        {
            var worked = ReferenceEquals(way, variables.HintedWay) ? hinted : hinted is null ? null : [];
            var periods = _periods[way] = [.. AllPeriodsOf(way)
                .Where(period => way.Mode.Duration > 0 && period >= activity.Release && period < activity.Deadline)
                .Select(period => (period, model.NewChoice(worked?.Contains(period))))];
            model.Add(LinearExpr.Sum(periods.Select(each => each.IsWorked)) == way.Mode.Duration * isChosen);
            if (way.Mode.Duration == 0)
            {
                model.Add(variables.Finish.Variable == variables.Start.Variable).OnlyEnforceIf(isChosen);
                continue;
            }

            Bound(way, variables, isChosen, worked, activity);
        }
    }

    /// <summary>Null unless the hinted plan splits it.</summary>
    public int? HintedLastPiece { get; init; }

    /// <summary>Those that a plan works.</summary>
    public static int[] PeriodsOf(Way way, int start, Splits? splits) =>
        [.. AllPeriodsOf(way).Where(
            period => period >= start && splits?.Gaps.Any(gap => gap.Start <= period && period < gap.End) != true)
            .Take(way.Mode.Duration)];

    /// <summary>
    /// An interval for each period of a way, present if that is worked and, if there is a seat, that is taken.
    /// </summary>
    public IEnumerable<IntervalVar> IntervalsOf(Way way, BoolVar? isSeated) => _periods[way].Select(each =>
    {
        var isPresent = isSeated is null ? each.IsWorked : _model.NewChoice(null);
        if (isSeated is not null)
        {
            _model.AddBoolOr([each.IsWorked.Not(), isSeated.Not(), isPresent]);
        }

        return _model.NewOptionalFixedSizeIntervalVar(LinearExpr.Constant(each.Period), 1, isPresent, "");
    });

    /// <summary>If the condition holds, no piece begins after this period, and none runs into it.</summary>
    public void BeginLastAt(int start, BoolVar condition)
    {
        foreach (var (before, next) in _periods.Values.SelectMany(periods => periods.Zip(periods.Skip(1))))
        {
            if (before.Period >= start)
            {
                _model.AddBoolOr([condition.Not(), next.IsWorked.Not(), before.IsWorked]);
            }
            else if (next.Period >= start)
            {
                _model.AddBoolOr([condition.Not(), before.IsWorked.Not()]);
            }
        }
    }

    public Splits Read(IReadOnlyList<long> solution)
    {
        var worked = _periods.Values.SelectMany(periods => periods.Index())
            .Where(each => solution[each.Item.IsWorked.Index] == 1).ToList();
        return new([.. worked.Zip(worked.Skip(1)).Where(pair => pair.Second.Index > pair.First.Index + 1)
            .Select(pair => (pair.First.Item.Period + 1, pair.Second.Item.Period))]);
    }

    private static IEnumerable<int> AllPeriodsOf(Way way) =>
        way.Periods.Stretches.SelectMany(stretch => Enumerable.Range(stretch.Start, stretch.End - stretch.Start));

    /// <summary>It starts with its first worked period and finishes with its last, and no piece is too short.</summary>
    private void Bound(Way way, ActivityVariables variables, BoolVar isChosen, int[]? hinted, CompiledActivity activity)
    {
        var (periods, least) = (_periods[way], Math.Min(activity.ShortestPiece, way.Mode.Duration));
        List<ILiteral> firsts = [isChosen.Not()], lasts = [isChosen.Not()];
        foreach (var (index, (period, isWorked)) in periods.Index())
        {
            var isFirst = _model.NewChoice(hinted is null ? null : hinted is [var first, ..] && first == period);
            var isLast = _model.NewChoice(hinted is null ? null : hinted is [.., var last] && last == period);
            _model.Add(variables.Start.Variable <= period).OnlyEnforceIf(isWorked);
            _model.Add(variables.Finish.Variable > period).OnlyEnforceIf(isWorked);
            _model.Add(variables.Start.Variable == period).OnlyEnforceIf(isFirst);
            _model.Add(variables.Finish.Variable == period + 1).OnlyEnforceIf(isLast);
            _model.AddImplication(isFirst, isWorked);
            _model.AddImplication(isLast, isWorked);
            firsts.Add(isFirst);
            lasts.Add(isLast);

            // A period that is not worked, or does not begin a piece, asks nothing of those after it.
            List<ILiteral> excuses =
                [isWorked.Not(), .. periods[Math.Max(0, index - 1)..index].Select(each => each.IsWorked)];
            excuses.AddRange(activity.ShortestFirstPiece < activity.ShortestPiece ? [isFirst] : []);
            for (var next = index + 1; next < index + least && next <= periods.Length; next++)
            {
                _model.AddBoolOr(next < periods.Length ? [.. excuses, periods[next].IsWorked] : excuses);
            }
        }

        _model.AddBoolOr(firsts);
        _model.AddBoolOr(lasts);
    }
}
