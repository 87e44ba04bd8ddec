using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Decoding;

/// <summary>
/// Slides each activity later, last one first, until it meets a link, a deadline, the makespan or a shortage. The plan is
/// feasible at every moment of that, so any slip within the slack can be absorbed.
/// </summary>
internal sealed class SlackCalculator<TProfile>(ProfileLayout<TProfile> layout, Candidate plan)
    where TProfile : struct, IProfile<TProfile>
{
    // Links that let a successor finish first can keep a blocker from moving until a later pass.
    private const int MostPasses = 8;

    private readonly CompiledProblem problem = layout.Problem;
    private readonly Absences absences = layout.Absences;
    private readonly UseBuffer uses = new(layout.Problem);
    private readonly int[] starts = [.. plan.Times.Starts];
    private readonly int[] finishes = [.. plan.Times.Finishes];
    private TProfile profile = layout.Forward.Clone();

    public int[] Calculate()
    {
        for (var activity = 0; activity < starts.Length; activity++)
        {
            if (!problem.Activities[activity].IsReserved)
            {
                absences.Take(ref profile, UsesOf(activity), starts[activity], finishes[activity]);
            }
        }

        var lastFirst = new Candidate(problem);
        lastFirst.CopyFrom(plan);
        new OrderSorter(problem).Reverse(lastFirst);
        var moved = true;
        for (var pass = 0; moved && pass < (problem.Features.Contains(Feature.GeneralLinks) ? MostPasses : 1); pass++)
        {
            moved = false;
            foreach (var activity in lastFirst.Order)
            {
                moved |= problem.Activities[activity].PinnedStart is null && Slide(activity);
            }
        }

        return [.. starts.Select((start, activity) => start - plan.Times.Starts[activity])];
    }

    private ReadOnlySpan<ResourceUse> UsesOf(int activity) => uses.Of(problem.Modes[plan.Modes[activity]], plan.TeamOf(activity));

    private bool Slide(int activity)
    {
        int latestStart = plan.Times.Makespan, latestFinish = Math.Min(latestStart, problem.Activities[activity].Deadline);
        foreach (var link in problem.Links(Direction.Backward).LinksInto(activity))
        {
            // Turned round, a link's start is the successor's finish and its finish is this activity's start.
            var bound = (link.FromStart ? finishes : starts)[link.Predecessor] - link.Lag;
            (latestStart, latestFinish) = link.ToFinish ? (Math.Min(latestStart, bound), latestFinish) : (latestStart, Math.Min(latestFinish, bound));
        }

        var used = UsesOf(activity);
        var duration = problem.Modes[plan.Modes[activity]].Duration;
        var (start, finish) = (starts[activity], finishes[activity]);
        if (problem.Activities[activity].MayPause && !used.IsEmpty)
        {
            latestFinish = absences.FirstShortage(ref profile, used, finish, latestFinish);
            for (var last = latestStart; start < last;)
            {
                var middle = last - ((last - start) / 2);
                var fits = absences.NextPiece(used, middle, 1).Start <= latestStart && absences.FinishFrom(used, middle, duration) <= latestFinish;
                (start, last) = fits ? (middle, last) : (start, middle - 1);
            }

            finish = absences.FinishFrom(used, start, duration);
        }
        else
        {
            latestFinish = Math.Min(latestFinish, latestStart + duration);
            finish = used.IsEmpty ? latestFinish : profile.FirstShortage(used, finish, latestFinish);
            start = finish - duration;
        }

        if (start == starts[activity])
        {
            return false;
        }

        absences.Take(ref profile, used, starts[activity], finishes[activity], sign: -1);
        absences.Take(ref profile, used, start, finish);
        (starts[activity], finishes[activity]) = (start, finish);
        return true;
    }
}
