using System.Globalization;
using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>The problem as the user sent it, with its ids looked up once. Read-only, so checks can share it.</summary>
internal sealed class IndexedProblem
{
    public IndexedProblem(Problem problem)
    {
        Source = problem;
        Decimals = problem.Decimals();
        Projects = problem.Projects.Count > 0 ? [.. problem.Projects] : [new Project()];
        ActivityById = IndexOf(problem.Activities.Select(activity => activity.Id));
        ResourceById = IndexOf(problem.Resources.Select(resource => resource.Id));
        var projectById = IndexOf(Projects.Select(project => project.Id));
        ProjectOf = [.. problem.Activities.Select(activity => activity.ProjectId.Length == 0 ? 0 : projectById[activity.ProjectId])];
        Predecessors = [.. problem.Links.Select(link => ActivityById[link.Predecessor])];
        Successors = [.. problem.Links.Select(link => ActivityById[link.Successor])];
        Capacities = [.. problem.Resources.Select(resource => new CapacitySteps(resource))];
        Prices = [.. problem.Resources.Select(resource => Money.ToMinor(resource.PricePerUnit, Decimals))];
        Rates = [.. problem.Resources.Select(resource => Money.ToMinor(resource.PricePerUnitPeriod, Decimals))];
        SkillLevels = [.. problem.Resources.Select(resource => resource.Skills.ToDictionary(skill => skill.Name, skill => skill.Level))];
        Calendar = problem.Calendar is null ? null : new PeriodCalendar(problem.Calendar);
        DueTimes = FindDueTimes();
    }

    public Problem Source { get; }

    public int Decimals { get; }

    /// <summary>At least one: the implied project when the problem lists none.</summary>
    public Project[] Projects { get; }

    public Dictionary<string, int> ActivityById { get; }

    public Dictionary<string, int> ResourceById { get; }

    /// <summary>By activity.</summary>
    public int[] ProjectOf { get; }

    /// <summary>By link.</summary>
    public int[] Predecessors { get; }

    /// <summary>By link.</summary>
    public int[] Successors { get; }

    /// <summary>By resource.</summary>
    public CapacitySteps[] Capacities { get; }

    /// <summary>By resource, in minor units for each unit.</summary>
    public long[] Prices { get; }

    /// <summary>By resource, in minor units for each unit and period.</summary>
    public long[] Rates { get; }

    /// <summary>By resource; empty for all but people.</summary>
    public Dictionary<string, int>[] SkillLevels { get; }

    public PeriodCalendar? Calendar { get; }

    /// <summary>By project, given or default.</summary>
    public int[] DueTimes { get; }

    public static bool LeavesAtFinish(Link link) => link.Type is not (LinkType.StartStart or LinkType.StartFinish);

    public static bool ArrivesAtFinish(Link link) => link.Type is LinkType.FinishFinish or LinkType.StartFinish;

    /// <summary>How messages write a start or a period: <c>6</c>, or with a calendar <c>6 (2027-03-09)</c>.</summary>
    public string StartText(long period) => TimeText(period, isFinish: false);

    /// <summary>How messages write a finish, whose date is that of the period before it.</summary>
    public string FinishText(long finish) => TimeText(finish, isFinish: true);

    public string TimeText(long time, bool isFinish)
    {
        var date = Calendar is null || time is < 0 or > SolverLimits.MaxHorizon ? DateTime.MaxValue
            : isFinish ? Calendar.EndOf((int)time)
            : Calendar.StartOf((int)time);
        return date == DateTime.MaxValue ? $"{time}"
            : Source.Calendar.Unit is PeriodUnit.Hour or PeriodUnit.Minute ? $"{time} ({Iso(date, "yyyy-MM-dd HH:mm")})"
            : $"{time} ({Iso(isFinish && time > 0 ? date.AddMinutes(-1) : date, "yyyy-MM-dd")})";

        static string Iso(DateTime date, string format) => date.ToString(format, CultureInfo.InvariantCulture);
    }

    private static Dictionary<string, int> IndexOf(IEnumerable<string> ids)
    {
        var positions = new Dictionary<string, int>();
        foreach (var id in ids)
        {
            positions.Add(id, positions.Count);
        }

        return positions;
    }

    private int[] FindDueTimes()
    {
        var count = Source.Activities.Count;
        var durations = Source.Activities.Select(activity => activity.Modes.Min(mode => mode.Duration)).ToArray();
        var outgoing = new List<int>?[count];
        var waitingFor = new int[count];
        for (var link = 0; link < Predecessors.Length; link++)
        {
            if (ProjectOf[Predecessors[link]] == ProjectOf[Successors[link]])
            {
                (outgoing[Predecessors[link]] ??= []).Add(link);
                waitingFor[Successors[link]]++;
            }
        }

        var starts = new int[count];
        var criticalPaths = new int[Projects.Length];
        var ready = new Stack<int>(Enumerable.Range(0, count).Where(activity => waitingFor[activity] == 0));
        while (ready.TryPop(out var activity))
        {
            var finish = starts[activity] + durations[activity];
            criticalPaths[ProjectOf[activity]] = Math.Max(criticalPaths[ProjectOf[activity]], finish);
            foreach (var index in outgoing[activity] ?? [])
            {
                var link = Source.Links[index];
                var successor = Successors[index];
                var earliest = (LeavesAtFinish(link) ? finish : starts[activity]) + link.Lag;
                starts[successor] = Math.Max(starts[successor], ArrivesAtFinish(link) ? earliest - durations[successor] : earliest);
                if (--waitingFor[successor] == 0)
                {
                    ready.Push(successor);
                }
            }
        }

        return [.. Projects.Select((project, index) => project.HasDue ? project.Due : project.Release + criticalPaths[index])];
    }
}
