namespace EdaGrpc.LoadBenchmarks;

/// <summary>Requests that each go to some of the default limits, and pass none.</summary>
internal static class LargeRequests
{
    private const int MostActivities = 50_000;

    public static IReadOnlyDictionary<string, Func<SolveRequest>> All { get; } =
        new Dictionary<string, Func<SolveRequest>>
        {
            ["50,000 activities, 1,000,000 modes and links"] = () => Request(Problem(MostActivities, modes: 20, links: 20)),
            ["50,000 activities"] = () => Request(Problem(MostActivities, modes: 2, links: 2)),
            ["50,000 activities, makespan only"] = () =>
                Request(Problem(MostActivities, modes: 1, links: 1), options => options.Objectives.Add(Objective.Makespan)),
            ["50,000 activities, front of 400"] = () =>
                Request(Problem(MostActivities, modes: 2, links: 1), options => options.MaxFrontSize = 400),
            ["10,000 activities, 64 threads"] = () =>
                Request(Problem(10_000, modes: 3, links: 2), options => options.Threads = 64),
            ["2,000 activities, ga, population of 10,000"] = () => Request(Problem(2_000, modes: 3, links: 2), options =>
            {
                options.Strategy = "ga";
                options.Population = 10_000;
            }),
            ["1,000 activities, front of 1,000"] = () =>
                Request(Problem(1_000, modes: 3, links: 2), options => options.MaxFrontSize = 1_000),
            ["5,000 efforts of 20 crew sizes, overtime"] = () =>
            {
                var problem = Problem(5_000, modes: 0, links: 2);
                problem.Overtime = new() { Speedup = 0.5 };
                foreach (var activity in problem.Activities)
                {
                    activity.Effort = new() { Work = 200, ResourceId = "r0", MaxCrew = 20 };
                }

                return Request(problem);
            },
            ["5,000 activities at 1,000 locations"] = () => Request(Sites(5_000, locations: 1_000)),
            ["2,000 activities, 20 choices of time or cost"] = () =>
                Request(Choices(2_000, choices: 20), options => options.Generations = 1_000),
            ["20 activities among 1,000 locations"] = () => Request(Sites(20, locations: 1_000)),
            ["10,000 activities with ties and splits"] = () => Request(Teams(10_000, people: 500)),
            ["10,000 activities, 100,000 deliveries, a daily limit"] = () => Request(Stocks(10_000, deliveries: 100_000)),
            ["a message of 64 MB"] = () =>
            {
                var problem = Problem(1_000, modes: 2, links: 1);
                problem.Name = new string('x', (64 << 20) - (1 << 20));
                return Request(problem);
            },
        };

    private static SolveRequest Request(Problem problem, Action<SolveOptions>? change = null)
    {
        var options = new SolveOptions { Seed = 1, TimeLimit = new() { Seconds = 3 } };
        change?.Invoke(options);
        return new SolveRequest { Problem = problem, Options = options };
    }

    private static Problem Sites(int activities, int locations)
    {
        var problem = Problem(activities, modes: 2, links: 1);
        foreach (var (index, activity) in problem.Activities.Index())
        {
            activity.Location = $"site {index % locations}";
        }

        // Each resource with times of its own has a table of all pairs.
        problem.Travel.Add(Enumerable.Range(1, locations - 1).Select(site => new TravelTime
        {
            From = $"site {site - 1}",
            To = $"site {site}",
            Duration = 2,
            ResourceId = site % 4 == 0 ? "" : $"r{site % 4}",
        }));
        return problem;
    }

    private static Problem Choices(int activities, int choices)
    {
        var problem = Problem(activities, modes: 1, links: 2);
        problem.Resources.Add(new Resource { Id = "crane", Capacity = 1 });
        for (var choice = 1; choice <= choices; choice++)
        {
            foreach (var (name, duration, cost) in new[] { ("fast", 100, 100 * choice), ("cheap", 100 + choice, 0) })
            {
                var crane = new Demand { ResourceId = "crane", Amount = 1 };
                problem.Activities.Add(new Activity
                {
                    Id = $"{name} {choice}",
                    Option = new() { Choice = $"{choice}", Name = name },
                    Modes = { new Mode { Duration = duration, FixedCost = cost, Demands = { crane } } },
                });
            }
        }

        return problem;
    }

    private static Problem Teams(int activities, int people)
    {
        var problem = Problem(activities, modes: 2, links: 1);
        problem.Resources.Add(Enumerable.Range(0, people).Select(person => new Resource
        {
            Id = $"p{person}",
            Skills = { new Skill { Name = "fitter" } },
        }));
        foreach (var (index, activity) in problem.Activities.Index())
        {
            activity.Modes.ToList().ForEach(mode => mode.SkillNeeds.Add(new SkillNeed { Skill = "fitter" }));
            activity.NotBy.Add(Enumerable.Range(1, Math.Min(index, 40)).Select(back => $"{index - back}"));
            (activity.Split, activity.Priority) = (new(), index % 5);
        }

        return problem;
    }

    private static Problem Stocks(int activities, int deliveries)
    {
        var problem = Problem(activities, modes: 2, links: 1);
        problem.SpendLimit = new() { Amount = 5_000, Interval = LedgerInterval.Day };
        problem.Resources.Add(new Resource
        {
            Id = "steel",
            Kind = ResourceKind.NonRenewable,
            Capacity = 0,
            Deliveries = { Enumerable.Range(0, deliveries).Select(day => new StockDelivery { Arrival = day, Amount = 5 }) },
        });
        foreach (var mode in problem.Activities.SelectMany(activity => activity.Modes))
        {
            mode.Demands.Add(new Demand { ResourceId = "steel", Amount = 1 });
        }

        return problem;
    }

    private static Problem Problem(int activities, int modes, int links)
    {
        var random = new Random(activities);
        var problem = new Problem
        {
            Calendar = new() { StartDate = "2027-01-04" },
            Resources = { Enumerable.Range(0, 4).Select(number => new Resource { Id = $"r{number}", Capacity = 40 }) },
        };
        for (var index = 0; index < activities; index++)
        {
            problem.Activities.Add(
                new Activity { Id = $"{index}", Modes = { Enumerable.Range(0, modes).Select(Mode) } });
            var predecessors = Enumerable.Range(1, links).Select(step => index - (step * 50) - random.Next(50));
            problem.Links.AddRange(predecessors.Where(earlier => earlier >= 0)
                .Select(earlier => new Link { Predecessor = $"{earlier}", Successor = $"{index}" }));
        }

        return problem;

        Mode Mode(int number) => new()
        {
            Duration = 1 + number + random.Next(3),
            FixedCost = (100 * (modes - number)) + random.Next(50),
            Demands = { new Demand { ResourceId = $"r{random.Next(4)}", Amount = random.Next(1, 6) } },
        };
    }
}
