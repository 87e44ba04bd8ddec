using System.Globalization;

namespace EdaGrpc.Testing;

internal static partial class RandomProblems
{
    private static readonly DateOnly FirstDay = new(2027, 3, 1);

    /// <summary>
    /// As <see cref="Whole"/>, and each of calendars, elapsed time, history, an outline, due dates, extra units and overtime
    /// in about half. Every one has a baseline. Times are periods, and progress leaves nothing to a default.
    /// </summary>
    public static Problem Real(int seed, int activities, int longestDuration = 3, int capacityScale = 1)
    {
        var problem = Whole(seed, activities, longestDuration, capacityScale);
        var random = new Random(~seed);
        var span = activities * longestDuration / 2;
        foreach (var stock in problem.Resources.Where(resource => resource.Kind == ResourceKind.NonRenewable))
        {
            stock.Capacity += activities;
        }

        Sometimes(random, 2, () => AddCalendars(problem, random, span));
        Sometimes(random, 2, () => AddOutline(problem, random, span));
        Sometimes(random, 2, () => AddHistory(problem, random));
        Sometimes(random, 2, () => AddExtraWork(problem, random));
        foreach (var activity in random.Next(2) == 0 ? problem.Activities : [])
        {
            Sometimes(random, 2, () => (activity.Due, activity.Weight) = (random.Next(1, span + 3), random.Next(3)));
        }

        problem.Baseline = new Plan();
        foreach (var (index, activity) in problem.Activities.Index().Where(_ => random.Next(6) > 0))
        {
            var mode = random.Next(activity.Modes.Count);
            var people = problem.Resources.Where(resource => resource.Skills.Count > 0).Select(resource => resource.Id).OrderBy(_ => random.Next());
            problem.Baseline.Activities.Add(new PlannedActivity
            {
                Id = activity.Id,
                Mode = Id(mode),
                Start = (index * longestDuration / 2) + random.Next(4),
                Assignees = { people.Take(activity.Modes[mode].SkillNeeds.Sum(need => need.HasCount ? need.Count : 1)) },
            });
        }

        return problem;
    }

    private static void AddCalendars(Problem problem, Random random, int span)
    {
        problem.Calendar = new WorkCalendar { StartDate = DayText(random.Next(7)), Holidays = { DayText(random.Next(span + 7)) } };
        for (var index = 0; index < 2; index++)
        {
            // Wednesday is always worked, so that most activities have a plan.
            var week = Enumerable.Range(1, 7).Where(day => day == 3 || random.Next(4) > 0).Select(day => new WorkingDay { Day = (Weekday)day });
            var away = random.Next(span + 7);
            problem.Calendars.Add(new NamedCalendar
            {
                Id = $"calendar{index}",
                Standalone = random.Next(3) == 0,
                Week = { random.Next(4) > 0 ? week : [] },
                DaysOff = { new DateRange { First = DayText(away), Last = DayText(away + random.Next(3)) } },
            });
        }

        var hasElapsed = random.Next(2) == 0;
        foreach (var resource in problem.Resources.Where(resource => resource.Kind != ResourceKind.NonRenewable))
        {
            Sometimes(random, 2, () => resource.CalendarId = $"calendar{random.Next(2)}");
        }

        foreach (var activity in problem.Activities)
        {
            Sometimes(random, 4, () => activity.CalendarId = $"calendar{random.Next(2)}");
            activity.IgnoreResourceCalendars = random.Next(6) == 0;
            activity.Modes[0].Elapsed = hasElapsed && random.Next(4) == 0;
            Sometimes(random, activity.HasDeadline ? 1 : 0, () => activity.Deadline *= 2);
        }

        foreach (var link in problem.Links)
        {
            link.Elapsed = hasElapsed && random.Next(2) == 0;
            Sometimes(random, 5, () => link.CalendarId = random.Next(2) == 0 ? "" : "calendar0");
        }
    }

    /// <summary>A summary spans activities in a row, and its links run from earlier activities and to later ones.</summary>
    private static void AddOutline(Problem problem, Random random, int span)
    {
        var count = problem.Activities.Count;
        List<string> earlier = [];
        for (var first = 0; first < count;)
        {
            var size = Math.Min(count - first, random.Next(1, 3 + (count / 5)));
            var members = problem.Activities.Skip(first).Take(size).ToArray();
            var id = members[0].Id;
            if (size > 1 || random.Next(2) == 0)
            {
                id = AddSummary(problem, random, span, $"s{first}", members);
                Sometimes(random, 3, () => problem.Summaries[^1].ParentId = id = $"outer{first}");
                Sometimes(random, id[0] == 'o' ? 1 : 0, () => AddSummary(problem, random, span, id, members[1..]));
            }

            foreach (var other in earlier.TakeLast(3).Where(_ => random.Next(2) == 0))
            {
                problem.Links.Add(new Link { Predecessor = other, Successor = id, Type = (LinkType)random.Next(1, 5), Lag = random.Next(-1, 3) });
            }

            earlier.Add(id);
            first += size;
        }
    }

    private static string AddSummary(Problem problem, Random random, int span, string id, Activity[] members)
    {
        var summary = new SummaryActivity { Id = id, FixedCost = random.Next(3) };
        Sometimes(random, 4, () => summary.EarliestStart = random.Next(3));
        Sometimes(random, 6, () => summary.Deadline = (3 * span) + random.Next(span));
        Sometimes(random, 4, () => summary.Due = random.Next(1, span + 3));
        Sometimes(random, 4, () => summary.Demands.Add([new Demand { ResourceId = "crew", Amount = 1, Work = 4 }, new Demand { ResourceId = "steel", Amount = 1 }]));
        problem.Summaries.Add(summary);
        Array.ForEach(members, member => member.ParentId = id);
        return id;
    }

    /// <summary>It takes no notice of links or capacity, so it is often out of sequence and overloaded.</summary>
    private static void AddHistory(Problem problem, Random random)
    {
        problem.Now = random.Next(4);
        foreach (var activity in problem.Activities.Where((_, index) => random.Next(2 + index) < 2))
        {
            var (start, worked) = (random.Next(3), random.Next(3));
            var progress = activity.Progress = new Progress { ActualStart = start, ActualDuration = worked };
            activity.Pin = new Pin { Mode = "1" };
            activity.Modes[0].Duration = Math.Max(1, activity.Modes[0].Duration);
            if (random.Next(2) == 0)
            {
                progress.ActualFinish = start + random.Next(4);
                activity.Pin.Assignees.Add(activity.Modes[0].SkillNeeds.Count > 0 ? [$"person{random.Next(3)}"] : []);
            }
            else
            {
                progress.RemainingDuration = random.Next(1, 4);
                progress.OverridesLinks = random.Next(3) == 0;
                Sometimes(random, 3, () => progress.Resume = random.Next(6));
            }
        }
    }

    private static void AddExtraWork(Problem problem, Random random)
    {
        Sometimes(random, 2, () => problem.Overtime = new Overtime { Speedup = 0.5 * random.Next(1, 3), RateFactor = 2 });
        foreach (var resource in problem.Resources.Where(resource => resource.Kind != ResourceKind.NonRenewable))
        {
            Sometimes(random, 2, () => (resource.ExtraUnits, resource.ExtraPricePerUnitPeriod) = (random.Next(1, 3), random.Next(3)));
            Sometimes(random, 4, () => resource.OvertimePricePerUnitPeriod = 6);
            Sometimes(random, resource.HasCapacity ? 2 : 0, () => resource.Capacity -= 1);
        }

        foreach (var demand in problem.Activities.SelectMany(activity => activity.Modes).SelectMany(mode => mode.Demands.Take(1)))
        {
            Sometimes(random, 8, () => demand.Overbooked = Math.Min(1, demand.Amount));
            Sometimes(random, 8, () => demand.Work = 2);
            Sometimes(random, 12, () => demand.Cost = 1.5);
        }
    }

    private static string DayText(int offset) => FirstDay.AddDays(offset).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
