namespace EdaGrpc.PageBenchmarks;

/// <summary>Houses of twenty tasks each, in an outline, built by fifty crews, some on a four-day week.</summary>
internal static class Estate
{
    private const int TasksInAHouse = 20;
    private const int Crews = 50;

    public static Problem Of(int activities)
    {
        var random = new Random(1);
        var fourDays = Enumerable.Range(1, 4).Select(day => new WorkingDay { Day = (Weekday)day });
        var problem = new Problem
        {
            Name = "Estate",
            Currency = new() { Code = "EUR" },
            Calendar = new() { StartDate = "2027-03-01" },
            Calendars = { new NamedCalendar { Id = "four-days", Week = { fourDays } } },
            Resources = { Enumerable.Range(0, Crews).Select(Crew) },
        };
        for (var index = 0; index < activities; index++)
        {
            var house = $"house{index / TasksInAHouse}";
            if (index % TasksInAHouse == 0)
            {
                problem.Summaries.Add(new SummaryActivity { Id = house, Name = house });
            }
            else
            {
                problem.Links.Add(new Link { Predecessor = $"task{index - 1}", Successor = $"task{index}" });
            }

            var demand = new Demand { ResourceId = $"crew{random.Next(Crews)}", Amount = random.Next(1, 3) };
            problem.Activities.Add(new Activity
            {
                Id = $"task{index}",
                Name = $"Task {index + 1}",
                ParentId = house,
                Modes =
                {
                    new Mode { Name = "Own crew", Duration = random.Next(4, 10), Demands = { demand } },
                    new Mode { Name = "Contractor", Duration = random.Next(1, 4), FixedCost = random.Next(2000, 4000) },
                },
            });
        }

        return problem;
    }

    private static Resource Crew(int index) => new()
    {
        Id = $"crew{index}",
        Name = $"Crew {index + 1}",
        Capacity = 4,
        PricePerUnitPeriod = 100,
        CalendarId = index % 5 == 0 ? "four-days" : "",
    };
}
