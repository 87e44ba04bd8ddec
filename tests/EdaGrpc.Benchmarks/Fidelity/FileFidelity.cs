using System.Globalization;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Formats;
using EdaGrpc.Strategies;

namespace EdaGrpc.Benchmarks.Fidelity;

/// <summary>How true to one file its import is.</summary>
internal sealed class FileFidelity
{
    private const int Schedules = 300;
    private const int DifferencesShown = 3;

    private static readonly Solver Solver = new(BuiltInStrategies.All);

    private readonly Problem problem;
    private readonly StoredPlan stored;

    private FileFidelity(ImportProblemResponse imported, StoredPlan stored)
    {
        problem = imported.Problem;
        this.stored = stored;
        Format = imported.Format;
        HasPlan = Solve(problem) is not null;
        var unlimited = Solve(WithoutLimits(keepsNow: true));
        var differences = Differences(unlimited);
        Cost = unlimited?.Cost ?? 0;
        OnOwnDates = Dated - differences.Count;

        // P6's own dates follow its data date, and Project's do not follow its status date.
        var isPrimavera = Format is "xer" or "p6-xml";
        OnOwnDatesWithoutNow = differences.Count == 0 || isPrimavera
            ? OnOwnDates
            : Dated - Differences(Solve(WithoutLimits(keepsNow: false))).Count;
        ChangeByExport = Format == "ganttproject" ? Change(Again(problem, PlanFormat.Mspdi), PlanFormat.Mspdi)
            : Change(problem, isPrimavera ? PlanFormat.P6Xml : PlanFormat.Mspdi);
        Remarks = [.. differences.Take(DifferencesShown)];
        Remarks.AddRange(differences.Count > 0 ? imported.Warnings.Where(IsAboutDates) : []);
        Remarks.AddRange(ChangeByExport is null ? [] : [ChangeByExport]);
    }

    public string Format { get; }

    public bool HasPlan { get; }

    /// <summary>The activities for which the file has a date.</summary>
    public int Dated => problem.Activities.Count(activity => StoredOf(activity) is not null);

    public int Begun => problem.Activities.Count(activity => activity.HasBegun());

    public int OnOwnDates { get; }

    public int OnOwnDatesWithoutNow { get; }

    public double? OwnCost => stored.Cost;

    public double Cost { get; }

    /// <summary>Where the problem first differs after an export and an import; null if it is the same.</summary>
    public string? ChangeByExport { get; }

    public List<string> Remarks { get; }

    public static FileFidelity Of(string path)
    {
        var imported = ProblemReader.ReadFile(path);
        return new(imported, StoredPlan.Of(imported.Format, File.ReadAllBytes(path)));
    }

    private static bool IsAboutDates(string warning) => warning.Contains("date", StringComparison.Ordinal);

    private static Plan? Solve(Problem problem)
    {
        var options =
            new SolveOptions { Seed = 1, Threads = 1, MaxSchedules = Schedules, Objectives = { Objective.Makespan } };
        return Solver.Solve(new SolveRequest { Problem = problem, Options = options }, CancellationToken.None)
            .Front.FirstOrDefault();
    }

    private static Problem Again(Problem problem, PlanFormat format) => ProblemReader.Read(new ImportProblemRequest
    {
        File = new InputFile { Name = $"{problem.Name}.xml", Content = ProblemWriter.Write(problem, format).Content },
    }).Problem;

    private static string? Change(Problem problem, PlanFormat format)
    {
        var again = Again(problem, format);

        // Each holds the file that it was read from, and those may be of two formats.
        problem = problem.Clone();
        problem.Annotations.Remove("source");
        again.Annotations.Remove("source");
        if (again.Equals(problem))
        {
            return null;
        }

        var before = problem.ToString();
        var after = again.ToString();
        var from = Math.Max(0, before.AsSpan().CommonPrefixLength(after) - 60);
        return $"`{string.Concat(before.Skip(from).Take(160))}` reads back as "
            + $"`{string.Concat(after.Skip(from).Take(160))}`";
    }

    private Problem WithoutLimits(bool keepsNow)
    {
        var lifted = problem.Clone();
        var renewables = lifted.Resources.Where(resource => resource.IsRenewable()).Select(resource => resource.Id)
            .ToHashSet();
        foreach (var demand in lifted.Activities.SelectMany(activity => activity.Modes[0].Demands))
        {
            demand.Overbooked = renewables.Contains(demand.ResourceId) ? demand.Amount : 0;
        }

        lifted.Now = keepsNow ? lifted.Now : 0;
        lifted.NowDate = keepsNow ? lifted.NowDate : "";
        return lifted;
    }

    /// <summary>An id that two projects share cannot be matched here.</summary>
    private StoredTask? StoredOf(Activity activity) =>
        stored.Tasks[activity.Id].ToList() is [{ } task] && (task.Start ?? task.Finish) is not null ? task : null;

    /// <summary>
    /// Dates are compared to the minute, in the working time of each calendar involved: Friday evening is Monday
    /// morning.
    /// </summary>
    private List<string> Differences(Plan? plan)
    {
        var inMinutes = problem.Clone();
        inMinutes.Calendar.Unit = PeriodUnit.Minute;
        var timeline = Timeline.Of(inMinutes)!;
        var calendarIds = problem.Resources.Where(resource => resource.IsRenewable())
            .ToDictionary(resource => resource.Id, resource => resource.CalendarId);
        List<string> differences = [];
        foreach (var (index, activity) in problem.Activities.Index())
        {
            var planned = plan?.Activities[index];
            if (StoredOf(activity) is { } task
                && !(Agrees(task.Start, planned?.StartDate) && Agrees(task.Finish, planned?.FinishDate)))
            {
                differences.Add(
                    $"{activity.Label()} is on {task.Start:s} to {task.Finish:s}, and for us on {planned?.StartDate} "
                    + $"to {planned?.FinishDate}.");
            }

            bool Agrees(DateTime? own, string? ours) =>
                ours is not null && (own is null || Masks().All(mask => 1 >= Math.Abs(
                mask.CountBefore(timeline.PeriodAt(own.Value)) - mask.CountBefore(
                    timeline.PeriodAt(DateTime.Parse(ours, CultureInfo.InvariantCulture))))));

            IEnumerable<WorkMask> Masks() => activity.Modes[0].Demands.Where(_ => !activity.IgnoreResourceCalendars)
                .Select(demand => calendarIds.GetValueOrDefault(demand.ResourceId)).OfType<string>()
                .Concat(activity.CalendarId.Length > 0 ? [activity.CalendarId] : []).DefaultIfEmpty("")
                .Select(timeline.MaskOf);
        }

        return differences;
    }
}
