using CsCheck;

namespace EdaGrpc.Formats.Tests;

/// <summary>Small feasible problems with every part of the model, and with ids that a spreadsheet could mistake.</summary>
internal static class AwkwardProblems
{
    private static readonly string[] Ids =
        ["1", "2", "1SS", "1-2", "007", "0", "=1+1", "+a", "-b", "@c", "'=d", "'e", "a, b", "x;y", "say \"hi\"", "A[2]", "k:3", "ñ <&>", "two\nlines", "2 x 4", "Total", "staff"];

    public static Gen<Problem> Any { get; } = Gen.Int.Select(seed => Make(new Random(seed)));

    private static Problem Make(Random random)
    {
        var problem = new Problem
        {
            Name = Pick(Ids),
            Calendar = new WorkCalendar { StartDate = "2027-03-01", Unit = Pick(PeriodUnit.Unspecified, PeriodUnit.Hour, PeriodUnit.Minute), Holidays = { "2027-03-03" } },
            OverheadPerPeriod = Pick(0, 12.5),
            Now = Pick(0, 0, 2),
            Projects = { Some(Pick(0, 2)).Select(id => new Project { Id = id, Release = random.Next(3), Due = 9, Weight = 2 }) },
        };
        if (random.Next(2) == 0)
        {
            problem.Calendar.Week.AddRange(Enumerable.Range(2, 6).Select(day => new WorkingDay { Day = (Weekday)day, Shifts = { new Shift { Start = "17:00", End = "24:00" } } }));
            problem.Calendar.SpecialDays.Add(new SpecialDay { Date = "2027-03-08", Shifts = { new Shift { Start = "09:00", End = "16:00" } } });
        }

        var (ids, skill) = (Some(4), Pick(Ids));
        problem.Resources.Add(new Resource { Id = ids[0], Capacity = 3, PricePerUnit = 1.25, Windows = { new CapacityWindow { Start = 2, End = 5, Capacity = Pick(0, 2, 4) } } });
        problem.Resources.Add(new Resource { Id = ids[1], Kind = ResourceKind.NonRenewable, Capacity = 99, PricePerUnit = 3 });
        problem.Resources.AddRange(ids[2..].Select(id => new Resource
        {
            Id = id,
            PricePerUnitPeriod = random.Next(90_000) / 100.0,
            Skills = { new Skill { Name = skill, Level = 2 } },
            Windows = { new CapacityWindow { Start = 1, End = Pick(2, 3), RepeatEvery = 5, Occurrences = 2 } },
        }));
        foreach (var id in Some(random.Next(1, 7)))
        {
            problem.Links.AddRange(problem.Activities.Where(_ => random.Next(3) == 0).Select(before => new Link
            {
                Predecessor = before.Id,
                Successor = id,
                Type = Pick(LinkType.Unspecified, LinkType.StartStart, LinkType.FinishFinish, LinkType.StartFinish),
                Lag = Pick(0, 0, 2, -1),
            }));
            problem.Activities.Add(new Activity
            {
                Id = id,
                Name = Pick("", $"{Pick(Ids)} task"),
                ProjectId = problem.Projects.Count > 0 ? Pick([.. problem.Projects]).Id : "",
                EarliestStart = Pick(0, 0, 4),
                MayPause = random.Next(2) == 0,
                Modes = { Enumerable.Range(0, random.Next(1, 3)).Select(index => RandomMode(Pick("", $"={index}"))) },
            });
        }

        problem.Activities[0].Pin = Pick(null, new Pin { Start = 20 });
        problem.Activities[^1].Deadline = 500;
        return problem;

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string[] Some(int count) => [.. Ids.OrderBy(_ => random.Next()).Take(count)];

        Mode RandomMode(string id) => new()
        {
            Id = id,
            Duration = random.Next(5),
            FixedCost = Pick(0, 1234.56),
            Demands = { ids[..2].Where(_ => random.Next(2) == 0).Select(resource => new Demand { ResourceId = resource, Amount = random.Next(1, 3) }) },
            SkillNeeds = { Pick<SkillNeed[]>([], [new() { Skill = skill }], [new() { Skill = skill, Level = 1, Count = 2 }]) },
        };
    }
}
