using EdaGrpc.Engine.Model;

namespace EdaGrpc.Cli.Display;

/// <summary>One plan for people: its activities in the order in which they start, then its projects.</summary>
internal static class PlanView
{
    public static void Print(Problem problem, Plan plan, int number)
    {
        var figures = new Figures(problem);
        var people = problem.Resources.ToDictionary(resource => resource.Id, resource => resource.Name.Length > 0 ? resource.Name : resource.Id);
        Terminal.Print("", $"Plan {number}: {figures.Describe(plan)}");
        new TextTable<(PlannedActivity Planned, Activity Source)>([.. plan.Activities.Zip(problem.Activities).OrderBy(pair => pair.First.Start)])
            .Text("Id", row => row.Source.Id)
            .Text("Activity", row => row.Source.Name)
            .Text("Mode", row => ModeName(row.Source, row.Planned.Mode))
            .Number("Start", row => When(row.Planned.Start, row.Planned.StartDate))
            .Number("Finish", row => When(row.Planned.Finish, row.Planned.FinishDate))
            .Number("Slack", row => Figures.Number(row.Planned.Slack))
            .Text("People", row => string.Join(", ", row.Planned.Assignees.Select(id => people[id])))
            .Print();
        if (problem.Projects.Count > 1)
        {
            Terminal.Print("");
            new TextTable<(PlannedProject Planned, Project Source)>([.. plan.Projects.Zip(problem.Projects)])
                .Text("Project", row => row.Source.Name.Length > 0 ? row.Source.Name : row.Source.Id)
                .Number("Start", row => When(row.Planned.Start, row.Planned.StartDate))
                .Number("Finish", row => When(row.Planned.Finish, row.Planned.FinishDate))
                .Number("Delay", row => Figures.Number(row.Planned.Delay))
                .Print();
        }

        string When(int period, string date) => date.Length > 0 ? figures.Date(date) : Figures.Number(period);
    }

    private static string ModeName(Activity activity, string id) => activity.Modes.Count == 1
        ? ""
        : activity.Modes.Where((_, index) => activity.ModeId(index) == id).First().Name is { Length: > 0 } name ? name : id;
}
