namespace EdaGrpc.Strategies.Tests.Eda;

/// <summary>Problems in which each activity takes one person or machine.</summary>
internal static class Teams
{
    /// <summary>Jobs of as many operations as there are machines, each with a choice of one or two.</summary>
    public static Problem JobShop(int seed, int jobs, int machines)
    {
        var random = new Random(seed);
        var problem = new Problem();
        problem.Resources.Add(Enumerable.Range(0, machines).Select(id => new Resource { Id = $"m{id}", Capacity = 1 }));
        for (var index = 0; index < machines * jobs; index++)
        {
            var choices = Enumerable.Range(0, random.Next(1, 3)).Select(_ => random.Next(machines)).ToArray();
            var modes = choices.Distinct().Select(machine => new Mode
            {
                Duration = random.Next(30, 60),
                Demands = { new Demand { ResourceId = $"m{machine}", Amount = 1 } },
            });
            problem.Activities.Add(new Activity { Id = $"a{index}", Modes = { modes } });
            if (index % machines > 0)
            {
                problem.Links.Add(new Link { Predecessor = $"a{index - 1}", Successor = $"a{index}" });
            }
        }

        return problem;
    }

    /// <summary>
    /// Cuts up each person's time but for a week of leave, so that no plan is shorter than <paramref name="length"/>.
    /// Links and deadlines are such that the plan that was cut up keeps them, the deadlines with five periods to spare.
    /// </summary>
    public static Problem FullyBooked(int seed, int people, int length, bool mayPause = true)
    {
        var random = new Random(seed);
        var problem = new Problem();
        List<(int Start, int Finish, string Skill)> pieces = [];
        for (var person = 0; person < people; person++)
        {
            string[] skills = [$"s{person % 4}", $"s{(person + 1) % 4}"];
            var leave = random.Next(length - 5);
            problem.Resources.Add(new Resource
            {
                Id = $"p{person}",
                Skills = { skills.Select(name => new Skill { Name = name }) },
                Windows = { new CapacityWindow { Start = leave, End = leave + 5 } },
            });
            foreach (var (from, to) in new[] { (0, leave), (leave + 5, length) })
            {
                for (var start = from; start < to; start = pieces[^1].Finish)
                {
                    pieces.Add((start, Math.Min(to, start + random.Next(1, 9)), skills[random.Next(2)]));
                }
            }
        }

        foreach (var (index, (start, finish, skill)) in pieces.Index())
        {
            var mode = new Mode { Duration = finish - start, SkillNeeds = { new SkillNeed { Skill = skill } } };
            problem.Activities.Add(new Activity { Id = $"a{index}", MayPause = mayPause, Modes = { mode } });
            if (index % 20 == 0)
            {
                problem.Activities[^1].Deadline = finish + 5;
            }

            var other = random.Next(pieces.Count);
            if (pieces[other].Start < start)
            {
                var type = pieces[other].Finish <= start ? LinkType.FinishStart : LinkType.StartStart;
                problem.Links.Add(new Link { Predecessor = $"a{other}", Successor = $"a{index}", Type = type });
            }
        }

        return problem;
    }

    /// <summary>Gives every other person a week of three days.</summary>
    public static Problem WithPartTime(Problem problem)
    {
        Weekday[] days = [Weekday.Monday, Weekday.Thursday, Weekday.Saturday];
        problem.Calendar = new WorkCalendar { StartDate = "2027-01-04" };
        var week = days.Select(day => new WorkingDay { Day = day });
        problem.Calendars.Add(new NamedCalendar { Id = "part", Week = { week } });
        foreach (var person in problem.Resources.Where((_, index) => index % 2 == 0))
        {
            person.CalendarId = "part";
        }

        foreach (var activity in problem.Activities)
        {
            activity.ClearDeadline();
        }

        return problem;
    }
}
