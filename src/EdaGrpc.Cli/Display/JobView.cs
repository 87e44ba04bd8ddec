using System.Globalization;

namespace EdaGrpc.Cli.Display;

internal static class JobView
{
    public static void Print(List<Job> jobs, bool json)
    {
        if (json)
        {
            jobs.ForEach(JsonLine.Print);
        }
        else if (jobs.Count == 0)
        {
            Terminal.Note("There are no such jobs.");
        }
        else
        {
            new TextTable<Job>(jobs)
                .Text("Id", job => job.Id)
                .Text("Name", job => job.Name)
                .Text("State", job => Figures.Words(job.State) + (job.Attempts > 1 ? $" (attempt {job.Attempts})" : ""))
                .Text("Submitted", job => job.CreateTime.ToDateTime().ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))
                .Text("Result", Outcome)
                .Print();
        }
    }

    private static string Outcome(Job job) => job switch
    {
        { Error.Length: > 0 } => job.Error,
        { Summary: { } summary } => $"{Figures.Words(summary.Status)}, {Figures.Count(summary.FrontSize, "plan")}",
        { Progress: { } progress } => $"{Figures.Count(progress.Front.Count, "plan")} after {Figures.Effort(progress.Number, progress.Schedules, progress.Elapsed)}",
        _ => "",
    };
}
