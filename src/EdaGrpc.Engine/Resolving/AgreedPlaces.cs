using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>What the baseline says of each activity.</summary>
internal static class AgreedPlaces
{
    /// <summary>By activity: its entry in the baseline, on today's periods. Null for one that is new.</summary>
    public static PlannedActivity?[] Match(ResolvedProblem resolved)
    {
        var matched = new PlannedActivity?[resolved.Problem.Activities.Count];
        if (resolved.Problem.Baseline is { } baseline)
        {
            foreach (var planned in ProblemDates.Rebase(baseline, resolved.Timeline).Activities)
            {
                if (resolved.ActivityById.TryGetValue(planned.Id, out var activity))
                {
                    matched[activity] ??= planned;
                }
            }
        }

        return matched;
    }

    /// <summary>
    /// The same for what is still to be planned: nothing for finished work, and for work under way its remainder, which
    /// is agreed to go on as soon as it can.
    /// </summary>
    public static PlannedActivity?[] OfOpenWork(ResolvedProblem resolved, PlannedActivity?[] matched)
    {
        var availability = new Availability(resolved);
        var places = new PlannedActivity?[matched.Length];
        for (var index = 0; index < places.Length; index++)
        {
            places[index] = (matched[index], resolved.Histories[index]) switch
            {
                (var agreed, null) => agreed,
                ({ } agreed, { IsFinished: false } history) =>
                    Remainder(resolved, availability, index, agreed, history),
                _ => null,
            };
        }

        return places;
    }

    /// <summary>The baseline as a plan for the problem as it stands, with its history.</summary>
    public static Plan AsPlan(ResolvedProblem resolved)
    {
        var plan = new Plan();
        foreach (var (index, activity) in resolved.Problem.Activities.Index())
        {
            if (resolved.Baseline[index] is { } place)
            {
                plan.Activities.Add(place);
            }
            else if (resolved.Histories[index] is not null)
            {
                plan.Activities.Add(
                    new PlannedActivity { Id = activity.Id, Assignees = { activity.Pin?.Assignees ?? [] } });
            }
        }

        return plan;
    }

    /// <summary>The agreed start of open work that others now do: no leave of the agreed people delays it.</summary>
    public static int StartForOthers(ResolvedProblem resolved, int index)
    {
        var start = resolved.Baseline[index]!.Start;
        return resolved.Histories[index] is { } history
            ? Math.Min(start, resolved.Own.Next(Math.Max(history.Resume, resolved.Agreed[index]!.Resume)))
            : start;
    }

    /// <summary>When the last piece of an activity's agreed place begins.</summary>
    public static int LastPieceOf(ResolvedProblem resolved, Activity activity, PlannedActivity place) =>
        activity.Split is null
        ? place.Start
        : ProblemDates.SplitsOf(place, resolved.Timeline).Select(split => split.End).Append(place.Start).Max();

    private static PlannedActivity Remainder(
        ResolvedProblem resolved, Availability availability, int index, PlannedActivity agreed, History history)
    {
        var activity = resolved.Problem.Activities[index];
        var mode = activity.Modes[history.Mode];

        // A hand-over that the baseline does not have is a change.
        var isOpen = history is { IsHandedOver: true, People.Length: > 0 } && agreed.Assignees.Count > 0;
        var people = activity.Pin is { Assignees.Count: > 0 } pin && !isOpen ? pin.Assignees
            : mode.SkillNeeds.Count > 0 ? agreed.Assignees
            : [];
        int[] known = [.. people.Where(resolved.ResourceById.ContainsKey).Select(id => resolved.ResourceById[id])];
        var calendar = resolved.MaskOf(activity, mode, known.Select(person => resolved.Problem.Resources[person]));
        var earliest = Math.Max(history.Resume, agreed.Resume);
        var stretches =
            availability.From(earliest, calendar, activity.MayPause ? availability.UsesOf(mode, known) : []);
        var splits = Spans
            .Joined(ProblemDates.SplitsOf(agreed, resolved.Timeline).Where(_ => activity.Split is not null));
        var resume = Spans.Without(stretches, splits).FirstOrDefault((Start: earliest, End: earliest)).Start;
        return new PlannedActivity
        {
            Id = activity.Id,
            Mode = activity.ModeId(history.Mode),
            Start = resume,
            Resume = resume,
            Assignees = { people },
            Overtime = history.RemainingOvertime,
            Splits = { agreed.Splits },
        };
    }
}
