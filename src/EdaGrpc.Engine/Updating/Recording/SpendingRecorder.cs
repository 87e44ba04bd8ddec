using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Updating.Recording;

/// <summary>
/// Makes a problem's history whole: spells out each progress, and records what the work so far has cost.
/// </summary>
/// <param name="problem">Is changed.</param>
/// <param name="resolved">The same problem, with the prices at which the work was done.</param>
internal sealed class SpendingRecorder(Problem problem, ResolvedProblem resolved)
{
    private readonly int _decimals = resolved.Problem.Decimals();

    /// <param name="since">The status date up to which summaries have been recorded.</param>
    public void Record(int since)
    {
        var writer = new ProgressWriter(problem, resolved);
        foreach (var (index, history) in resolved.Histories.Index())
        {
            if (history is not null)
            {
                writer.Fix(index, history);
                var spent = problem.Activities[index].Progress.Spent = RecordOf(resolved.Bills[index]!);
                spent.Periods = history.Worked + history.Overtime;
                problem.Activities[index].Progress.ClearActualCost();
            }
        }

        if (problem.Summaries.Any(HasCosts))
        {
            RecordSummaries(since);
        }
    }

    private static bool HasCosts(SummaryActivity summary) => summary.FixedCost > 0 || summary.Demands.Count > 0;

    /// <summary>A summary's costs are spent evenly over its span, as far as that is known.</summary>
    private void RecordSummaries(int since)
    {
        var now = resolved.Problem.Now;
        var spans = new (int Start, int OpenUntil)[resolved.Outline.Parents.Length];
        Array.Fill(spans, (int.MaxValue, 0));
        var chosen = (resolved.Problem.Baseline is { } agreed ? resolved.AsChosenIn(agreed) : resolved).ActivityById;
        foreach (var (index, history) in resolved.Histories.Index())
        {
            // Work that is left out keeps no summary open.
            if (history is null && !chosen.ContainsKey(resolved.Problem.Activities[index].Id))
            {
                continue;
            }

            var work = history?.Remaining ?? resolved.Problem.Activities[index].Modes.Min(mode => mode.Duration);
            var finish = Math.Max(resolved.Own.Add(now, Math.Max(1, work)), resolved.Agreed[index]?.Finish ?? 0);
            spans[index] = (history?.Start ?? int.MaxValue, history is { IsFinished: true } ? 0 : finish);
        }

        foreach (var row in resolved.Outline.BottomUp)
        {
            ref var span = ref spans[resolved.Outline.Parents[row]];
            span = (Math.Min(span.Start, spans[row].Start), Math.Max(span.OpenUntil, spans[row].OpenUntil));
        }

        foreach (var (index, summary) in resolved.Problem.Summaries.Index().Where(entry => HasCosts(entry.Item)))
        {
            var (start, openUntil) = spans[resolved.Outline.ActivityCount + index];
            var (fresh, open) = openUntil == 0 ? (1, 0)
                : (Between(summary.Spent is null ? start : since, now), Math.Max(1, Between(now, openUntil)));
            if (start == int.MaxValue)
            {
                problem.Summaries[index].Spent = null;
            }
            else if (fresh > 0)
            {
                problem.Summaries[index].Spent = RecordOf(Billing.Of(resolved, summary, fresh, open));
            }
        }
    }

    private int Between(int from, int to) =>
        to > from ? int.CreateSaturating((long)resolved.Own.CountBefore(to) - resolved.Own.CountBefore(from)) : 0;

    private Spending RecordOf(Bill bill)
    {
        var spent = new Spending
        {
            FixedCost = Money.ToMajor(bill.SpentFixedCost, _decimals),
            Variance = Money.ToMajor(bill.Variance, _decimals),
            ExtraWork = { bill.ExtraWork.Select(past => past.Work) },
        };
        spent.Resources.Add(bill.Spent.Select(charge => new ResourceSpending
        {
            ResourceId = resolved.Problem.Resources[charge.Resource].Id,
            Work = charge.Work,
            Cost = Money.ToMajor(charge.Cost, _decimals),
        }));
        foreach (var work in spent.ExtraWork.Where(work => work.StartDate.Length == 0))
        {
            (work.StartDate, work.EndDate) = resolved.Timeline?.Dates(work.Start, work.End) ?? ("", "");
        }

        return spent;
    }
}
