using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Engine.Resolving;

/// <summary>
/// What a spend limit leaves for open work in each of its days, weeks or months, in minor units. They are numbered from
/// 0, and written out only as far as some plan has reached. Thread-safe.
/// </summary>
internal sealed class SpendAllowances
{
    private readonly ResolvedProblem _resolved;
    private readonly long _limit, _overhead;
    private readonly List<((int Start, int End)[] Pieces, double Once, double Spread)> _spent = [];
    private volatile Table _table = new([0], []);

    public SpendAllowances(ResolvedProblem resolved)
    {
        _resolved = resolved;
        _limit = Money.ToMinor(resolved.Problem.SpendLimit.Amount, resolved.Problem.Decimals());
        _overhead = Overhead.Of(resolved).PerPeriod;
        foreach (var (history, bill) in resolved.Histories.Zip(resolved.Bills).Where(pair => pair.First is not null))
        {
            // Extra units count no more once they are hired than when they were planned.
            var hired = bill!.ExtraWork.Where(extra => extra.Work.OvertimeActivityId.Length == 0);
            var all = Math.Max(0, bill.SpentAtPrices - hired.Sum(extra => extra.Cost) + bill.Variance);
            var once = Math.Min(all, bill.Spent.Sum(charge => charge.Once));
            _spent.Add(([.. history!.Pieces().DefaultIfEmpty(PieceOfMoment(history.Start))], once, all - once));
        }
    }

    /// <summary>What takes no time is paid in the period that ends at its moment.</summary>
    public static (int Start, int End) PieceOfMoment(int moment) => (Math.Max(0, moment - 1), Math.Max(1, moment));

    public int IntervalOf(int period)
    {
        var table = _table;
        while (table.Edges[^1] <= period && table.Edges[^1] < int.MaxValue)
        {
            _table = table = Longer(table);
        }

        var found = Array.BinarySearch(table.Edges, Math.Clamp(period, 0, int.MaxValue - 1));
        return found >= 0 ? found : ~found - 1;
    }

    /// <param name="interval">One that <see cref="IntervalOf"/> has given.</param>
    public (int Start, int End, double Allowance) this[int interval]
    {
        get
        {
            // Another thread may have put a shorter table in place.
            var table = _table;
            while (table.Allowances.Length <= interval)
            {
                _table = table = Longer(table);
            }

            return (table.Edges[interval], table.Edges[interval + 1], table.Allowances[interval]);
        }
    }

    private Table Longer(Table table)
    {
        List<int> edges = [.. table.Edges];
        List<double> allowances = [.. table.Allowances];
        while (edges.Count < 2 * (table.Edges.Length + 8) && edges[^1] < int.MaxValue)
        {
            edges.Add(_resolved.Timeline!.EndOfInterval(edges[^1], _resolved.Problem.SpendLimit.Interval));
            allowances.Add(AllowanceIn(edges[^2], Math.Min(edges[^1], SolverLimits.MaxHorizon)));
        }

        return new([.. edges], [.. allowances]);
    }

    private double AllowanceIn(int start, int end)
    {
        var left = _limit - ((double)_overhead * (_resolved.Own.CountBefore(end) - _resolved.Own.CountBefore(start)));
        foreach (var (pieces, once, spread) in _spent
            .Where(work => work.Pieces[0].Start < end && work.Pieces[^1].End > start))
        {
            left -= spread * Spans.Length(Spans.Within(pieces, start, end)) / Spans.Length(pieces);
            left -= pieces[0].Start >= start ? once : 0;
        }

        // Recording progress rounds each cost to a minor unit, which must not break a plan that just meets the limit.
        var rounding =
            _resolved.Histories.Count(history => history is not null && (history.Stop > start || !history.IsFinished));
        return Math.Max(0, left) + rounding;
    }

    private sealed record Table(int[] Edges, double[] Allowances);
}
