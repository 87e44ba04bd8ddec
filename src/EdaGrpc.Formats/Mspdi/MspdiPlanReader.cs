using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Reads the dates and assignments of a Project file as a plan for a problem.</summary>
internal static class MspdiPlanReader
{
    public static Plan Read(Import import, Problem problem)
    {
        var root = Schema.ReadProject(import);
        var tasks = FileTask.AllOf(root, [.. root.All("Tasks", "Task").Where(task => !task.Flag("IsNull"))], import.Warnings);
        _ = new Outline(tasks, import);
        var clock = new ExportClock(problem);
        var activities = problem.Activities.ToDictionary(activity => activity.Id);
        var people = problem.Resources.Where(resource => resource.Skills.Count > 0).Select(resource => resource.Id).ToHashSet();
        var resources = FileResources.AllOf(root).ToDictionary(resource => resource.Uid, resource => resource.Id);
        var assigned = root.All("Assignments", "Assignment").ToLookup(record => record.Integer("TaskUID"), record => resources.GetValueOrDefault(record.Integer("ResourceUID") ?? -1));
        var plan = new Plan();
        foreach (var task in tasks.Where(task => !task.IsSummary))
        {
            var activity = activities.GetValueOrDefault(task.Activity.Id);
            var mode = activity?.Modes.Where((_, index) => task.Mode.Id.Length == 0 || activity.ModeId(index) == task.Mode.Id).FirstOrDefault();
            var start = task.Record.Date("Start") ?? throw task.Record.Error($"Task {task.Label} has no Start.");
            var period = clock.Periods.PeriodAt(start);
            import.Warnings.AddIf(start.Date < clock.Origin, "Starts before the problem's calendar begins were read as period 0", task.Label);
            import.Warnings.AddIf(period != clock.Periods.FinishBy(start), "Starts within a period were moved to the next", task.Label);
            import.Warnings.AddIf(
                mode is not null && activity?.MayPause == false && task.Record.Date("Finish") is { } finish && clock.Periods.PeriodAt(finish) - period != mode.Duration,
                "Durations come from the problem, so these finishes were not read",
                task.Label);
            var named = mode?.Demands.Select(demand => demand.ResourceId) ?? [];
            plan.Activities.Add(new PlannedActivity
            {
                Id = task.Activity.Id,
                Mode = task.Mode.Id,
                Start = period,
                Assignees = { assigned[task.Record.Integer("UID")].OfType<string>().Where(people.Contains).Except(named) },
            });
        }

        return plan;
    }
}
