using EdaGrpc.Engine.Model;

namespace EdaGrpc.Engine.Tests.Solving;

/// <summary>The exact front of a tiny random problem, by trying every mode, team and start. It reads only the problem as sent.</summary>
internal sealed class BruteForce(Problem problem, Objective[] objectives)
{
    private readonly int horizon = 20 + problem.Activities.Sum(activity => activity.Modes.Max(mode => mode.Duration) + 2);
    private readonly Dictionary<string, Resource> resources = problem.Resources.ToDictionary(resource => resource.Id);
    private readonly Dictionary<string, (int Start, int Finish)> times = [];
    private readonly List<decimal[]> front = [];
    private Dictionary<string, int[]> free = [];
    private Dictionary<string, int[]> capacities = [];
    private Dictionary<string, int> dues = [];

    public List<decimal[]> Front()
    {
        capacities = resources.Values.ToDictionary(resource => resource.Id, resource => Enumerable.Range(0, horizon).Select(period => CapacityAt(resource, period)).ToArray());
        free = capacities.ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());
        dues = Projects().ToDictionary(project => project.Id, project => project.HasDue ? project.Due : project.Release + CriticalPath(project));
        IEnumerable<Choice[]> combinations = [[]];
        foreach (var choices in problem.Activities.Select(activity => ChoicesOf(activity).ToArray()))
        {
            combinations = combinations.SelectMany(chosen => choices.Select(choice => (Choice[])[.. chosen, choice])).Where(FitStocks);
        }

        foreach (var chosen in combinations)
        {
            Place(chosen, 0);
        }

        return front;
    }

    private static int CapacityAt(Resource resource, int period) => resource.Windows
        .Where(window => Enumerable.Range(0, Math.Max(1, window.Occurrences)).Any(repeat => period - (repeat * window.RepeatEvery) is var at && at >= window.Start && at < window.End))
        .Select(window => window.Capacity).DefaultIfEmpty(resource.BaseCapacity()).Min();

    private static bool Keeps(Link link, (int Start, int Finish) from, (int Start, int Finish) to) =>
        (link.Type is LinkType.FinishFinish or LinkType.StartFinish ? to.Finish : to.Start)
        >= link.Lag + (link.Type is LinkType.StartStart or LinkType.StartFinish ? from.Start : from.Finish);

    private IEnumerable<Project> Projects() => problem.Projects.DefaultIfEmpty(new Project());

    private int CriticalPath(Project project)
    {
        Dictionary<string, (int Start, int Finish)> earliest = [];
        foreach (var activity in problem.Activities.Where(activity => activity.ProjectId == project.Id))
        {
            earliest[activity.Id] = Enumerable.Range(0, horizon).Select(start => (start, start + activity.Modes.Min(mode => mode.Duration)))
                .First(span => problem.Links.All(link => link.Successor != activity.Id || !earliest.TryGetValue(link.Predecessor, out var from) || Keeps(link, from, span)));
        }

        return earliest.Values.Select(span => span.Finish).DefaultIfEmpty().Max();
    }

    private static bool FitStocks(Choice[] chosen) => chosen.SelectMany(choice => choice.Uses).Where(use => !use.Resource.IsRenewable())
        .GroupBy(use => use.Resource.Id).All(uses => uses.Sum(use => use.Amount) <= uses.First().Resource.Capacity);

    /// <returns>False when no later start of the activity before can give a new plan.</returns>
    private bool Place(Choice[] chosen, int index)
    {
        // Links alone put the rest at their earliest, which no plan from here can beat.
        for (var later = index; later < chosen.Length; later++)
        {
            if (SpansAfterLinks(chosen, later).FirstOrDefault() is not (var span, not null))
            {
                return false;
            }

            times[problem.Activities[later].Id] = span;
        }

        var values = Values(chosen.Sum(choice => choice.Price));
        if (front.Any(known => known.Zip(values).All(pair => pair.First <= pair.Second)))
        {
            return false;
        }

        if (index == problem.Activities.Count)
        {
            front.RemoveAll(known => known.Zip(values).All(pair => pair.First >= pair.Second));
            front.Add(values);
            return false;
        }

        foreach (var (span, worked) in SpansAfterLinks(chosen, index))
        {
            times[problem.Activities[index].Id] = span;
            var canLaterPay = !Take(chosen[index].Uses, worked, 1) || Place(chosen, index + 1);
            Take(chosen[index].Uses, worked, -1);
            if (!canLaterPay)
            {
                break;
            }
        }

        return true;
    }

    private IEnumerable<((int Start, int Finish) Span, int[] Worked)> SpansAfterLinks(Choice[] chosen, int index)
    {
        var links = problem.Links.Where(link => link.Successor == problem.Activities[index].Id).Select(link => (Link: link, From: times[link.Predecessor])).ToArray();
        return chosen[index].Spans.Where(option => Array.TrueForAll(links, link => Keeps(link.Link, link.From, option.Span)));
    }

    private IEnumerable<Choice> ChoicesOf(Activity activity) =>
        from mode in activity.Modes.Where((_, number) => activity.Pin is not { Mode.Length: > 0 } || activity.Pin.Mode == activity.ModeId(number))
        from team in Teams([.. mode.SkillNeeds.SelectMany(need => Enumerable.Repeat(need, need.Headcount()))]).DistinctBy(team => string.Join(' ', team.Order()))
        let uses = mode.Demands.Where(demand => demand.Amount > 0).Select(demand => (resources[demand.ResourceId], demand.Amount))
            .Concat(team.Select(person => (resources[person], 1))).ToArray<(Resource Resource, int Amount)>()
        let price = (decimal)mode.FixedCost + uses.Sum(use => use.Amount * (decimal)(use.Resource.PricePerUnit + (use.Resource.PricePerUnitPeriod * mode.Duration)))
        let spans = SpansOf(activity, mode.Duration, uses).ToArray()
        where spans.Length > 0
        select new Choice(uses, price, spans);

    /// <summary>Earliest first: every way to place an activity that breaks no rule of its own.</summary>
    private IEnumerable<((int Start, int Finish) Span, int[] Worked)> SpansOf(Activity activity, int duration, (Resource Resource, int Amount)[] uses)
    {
        var project = Projects().First(project => project.Id == activity.ProjectId);
        var isPinned = activity.Pin is { HasStart: true };
        var deadline = Math.Min(activity.HasDeadline ? activity.Deadline : horizon, project.HasDeadline ? project.Deadline : horizon);
        for (var start = Math.Max(Math.Max(project.Release, activity.EarliestStart), isPinned ? 0 : problem.Now); start < horizon; start++)
        {
            var worked = Enumerable.Range(start, horizon - start)
                .Where(period => !activity.MayPause || period == start || uses.All(use => !use.Resource.IsRenewable() || capacities[use.Resource.Id][period] > 0))
                .Take(duration).ToArray();
            var finish = worked.Length == 0 ? start : worked[^1] + 1;
            var fits = Take(uses, worked, 1);
            Take(uses, worked, -1);
            if (fits && worked.Length == duration && finish <= deadline && (!isPinned || start == activity.Pin.Start))
            {
                yield return ((start, finish), worked);
            }
        }
    }

    private bool Take((Resource Resource, int Amount)[] uses, int[] worked, int sign)
    {
        var fits = true;
        foreach (var (resource, amount) in uses)
        {
            var left = free[resource.Id];
            foreach (var period in resource.IsRenewable() ? worked : [0])
            {
                fits &= (left[period] -= sign * amount) >= 0;
            }
        }

        return fits;
    }

    private IEnumerable<string[]> Teams(SkillNeed[] places) => places.Length == 0 ? [[]] :
        from others in Teams(places[1..])
        from person in problem.Resources
        where !others.Contains(person.Id) && person.Skills.Any(skill => skill.Name == places[0].Skill && skill.Level >= places[0].Level)
        select others.Append(person.Id).ToArray();

    private decimal[] Values(decimal cost)
    {
        var makespan = problem.Activities.Select(activity => times[activity.Id].Finish).DefaultIfEmpty().Max();
        return Array.ConvertAll(objectives, objective => objective switch
        {
            Objective.Makespan => makespan,
            Objective.Cost => cost + (makespan * (decimal)problem.OverheadPerPeriod),
            _ => Projects().Sum(project => project.DelayWeight() * problem.Activities.Where(activity => activity.ProjectId == project.Id)
                .Select(activity => times[activity.Id].Finish - dues[project.Id]).Append(0).Max()),
        });
    }

    private sealed record Choice((Resource Resource, int Amount)[] Uses, decimal Price, ((int Start, int Finish) Span, int[] Worked)[] Spans);
}
