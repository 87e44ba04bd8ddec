using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Works out a plan's projects, dates, costs and objective values from its placed activities.</summary>
internal static class PlanFigures
{
    public static Plan Total(IndexedProblem problem, PlannedActivity?[] placed, Int128[] resourceCosts, long fixedCost)
    {
        var plan = new Plan();
        plan.Activities.Capacity = placed.Length;
        var spans = new PlannedProject?[problem.Projects.Length];
        for (var index = 0; index < placed.Length; index++)
        {
            if (placed[index] is not { } activity)
            {
                continue;
            }

            (activity.StartDate, activity.FinishDate) = Dates(problem, activity.Start, activity.Finish);
            plan.Activities.Add(activity);
            plan.Makespan = Math.Max(plan.Makespan, activity.Finish);
            var span = spans[problem.ProjectOf[index]] ??= new PlannedProject { Start = activity.Start, Finish = activity.Finish };
            span.Start = Math.Min(span.Start, activity.Start);
            span.Finish = Math.Max(span.Finish, activity.Finish);
        }

        plan.FinishDate = Dates(problem, 0, plan.Makespan).Finish;
        AddProjects(problem, spans, plan);
        AddCosts(problem, resourceCosts, fixedCost, plan);
        return plan;
    }

    private static void AddProjects(IndexedProblem problem, PlannedProject?[] spans, Plan plan)
    {
        for (var index = 0; index < spans.Length; index++)
        {
            var project = problem.Projects[index];
            var planned = spans[index] ?? new PlannedProject { Start = project.Release, Finish = project.Release };
            planned.Id = project.Id;
            planned.Duration = int.CreateSaturating((long)planned.Finish - project.Release);
            planned.Due = problem.DueTimes[index];
            planned.Delay = spans[index] is null ? 0 : (int)Math.Max(0, (long)planned.Finish - planned.Due);
            (planned.StartDate, planned.FinishDate) = Dates(problem, planned.Start, planned.Finish);
            plan.Projects.Add(planned);
            plan.TotalDelay += (double)project.DelayWeight() * planned.Delay;
        }
    }

    private static void AddCosts(IndexedProblem problem, Int128[] resourceCosts, long fixedCost, Plan plan)
    {
        var overhead = (Int128)Money.ToMinor(problem.Source.OverheadPerPeriod, problem.Decimals) * plan.Makespan;
        var total = overhead + fixedCost;
        for (var resource = 0; resource < resourceCosts.Length; resource++)
        {
            if (resourceCosts[resource] > 0)
            {
                total += resourceCosts[resource];
                plan.ResourceCosts.Add(new ResourceCost { ResourceId = problem.Source.Resources[resource].Id, Cost = Major(resourceCosts[resource]) });
            }
        }

        plan.FixedCost = Major(fixedCost);
        plan.OverheadCost = Major(overhead);
        plan.Cost = Major(total);

        // Only a plan far past the problem's horizon can leave the range in which money is exact.
        double Major(Int128 minor) => minor <= long.MaxValue
            ? Money.ToMajor((long)minor, problem.Decimals)
            : (double)minor * Money.ToMajor(1, problem.Decimals);
    }

    private static (string Start, string Finish) Dates(IndexedProblem problem, int start, int finish) =>
        problem.Calendar is null || start < 0 || finish > SolverLimits.MaxHorizon ? ("", "") : problem.Calendar.Dates(start, finish);
}
