using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Updating.Versions;

/// <summary>
/// Takes the next version of a user's file into a problem. The old problem first gets the file's ids, and then lends
/// the file whatever that does not speak of.
/// </summary>
internal static class NextVersion
{
    /// <param name="problem">Valid, with dates for its times if it has a calendar. It stays as it is.</param>
    /// <param name="next">Likewise. It may be changed, and returned.</param>
    /// <param name="log">Receives warnings and faults.</param>
    /// <param name="limits">The largest problem to take.</param>
    /// <returns>The merged problem, and the new id of each task that stays by its old one.</returns>
    public static (Problem Problem, VersionReport Report, Dictionary<string, string> NewIds) Merge(
        Problem problem, Problem next, UpdateLog log, SolverLimits? limits = null)
    {
        (var old, next) = CalendarMerge.Align(problem.Clone(), next, limits ?? new SolverLimits(), log);
        var (report, notes) = (new VersionReport(), new VersionNotes());
        var resources = new ResourceMerge(old, next, notes);
        resources.Match();

        var (before, after) = (TaskNode.AllOf(old), TaskNode.AllOf(next));
        new TaskMatcher(before, after).Run();
        Likeness.Judge(before, after, old, next, report);
        var ids = Renaming.NewIds(before.ConvertAll(node => (node.Id, node.Match?.Id)), after.Select(node => node.Id));
        Renaming.OfTasks(old, ids);

        var tasks = new TaskMerge(old, next, notes);
        foreach (var node in after.Where(node => node.Match is not null))
        {
            if (node.Activity is null)
            {
                tasks.Carry(old.Summaries[node.Match!.Row], next.Summaries[node.Row]);
            }
            else
            {
                tasks.Carry(node.Match!.Activity!, node.Activity);
            }
        }

        CalendarMerge.Carry(old, next, notes);
        CarrySettings(old, next, notes);
        var kept = new KeptTasks(old, next, notes).Add();
        var differences = new Differences(old, next);
        report.Resources.Add(resources.Merge(differences));
        CalendarMerge.AddNamed(old, next);
        AddedByEdit.Carry(old, next);
        RuleReferences.DropWhatIsGone(next);
        report.Tasks.Add(after.Select(node => EntryOf(node, old, next, differences)));
        report.Tasks.Add(before.Where(node => node.Match is null).Select(node => new VersionEntry
        {
            Outcome = kept.Contains(ids[node.Id]) ? VersionOutcome.Kept : VersionOutcome.Removed,
            Id = kept.Contains(ids[node.Id]) ? ids[node.Id] : "",
            Name = kept.Contains(ids[node.Id]) ? node.Name : "",
            OldId = node.Id,
            OldName = node.Name,
        }));
        if (old.Baseline is not null)
        {
            next.Baseline = Renaming.OfPlan(old.Baseline, report);
            notes.Keep("the agreed plan");
        }

        report.Changes.Add(differences.OfWhole());
        report.Kept.Add(notes.Kept);
        log.Warnings.AddRange(notes.Warnings);
        if (report.Doubts.Count > 0)
        {
            log.Warnings.Add($"The file may be another project. {string.Join(' ', report.Doubts)}");
        }

        return (next, report, Renaming.Surviving(report.Tasks));
    }

    private static VersionEntry EntryOf(TaskNode node, Problem old, Problem next, Differences differences)
    {
        if (node.Match is not { } last)
        {
            return new VersionEntry { Outcome = VersionOutcome.Added, Id = node.Id, Name = node.Name };
        }

        return new VersionEntry
        {
            Outcome = VersionOutcome.Matched,
            Id = node.Id,
            Name = node.Name,
            OldId = last.Id,
            OldName = last.Name,
            MatchedBy = (node.Id == last.Id, node.Key == last.Key) switch
            {
                (true, true) => MatchedBy.IdAndName,
                (false, true) => MatchedBy.Name,
                (true, false) => MatchedBy.Id,
                _ => MatchedBy.Place,
            },
            Changes =
            {
                node.Activity is null
                    ? differences.Of(old.Summaries[last.Row], next.Summaries[node.Row])
                    : differences.Of(last.Activity!, node.Activity),
            },
        };
    }

    private static void CarrySettings(Problem old, Problem next, VersionNotes notes)
    {
        // A file without a title is named after itself, as "list (1)".
        if (old.Name.Length > 0 && old.Name != next.Name)
        {
            next.Name = old.Name;
            notes.Keep("the name");
        }

        new UnspokenFields<Problem>(
            [next],
            ("overtime", "overtime"), ("overhead_per_period", "overhead"), ("travel", "travel times"),
            ("spend_limit", "spend limit"))
            .Carry(old, next, notes, noun: "");
        next.SpentOverhead = old.SpentOverhead ?? next.SpentOverhead;
        if (old.Currency is { Code.Length: > 0 } && next.Currency is not { Code.Length: > 0 })
        {
            (next.Currency ??= new Currency()).Code = old.Currency.Code;
        }

        // The prices that stay, and what is spent, may need the digits.
        if (old.Decimals() > next.Decimals())
        {
            (next.Currency ??= new Currency()).Decimals = old.Decimals();
        }

        if (next.Projects.Count == 0 && old.Projects is [var only]
            && next.Activities.All(task => task.ProjectId.Length == 0))
        {
            next.Projects.Add(only);
            notes.Keep("the project's dates");
            return;
        }

        var unspoken = new UnspokenFields<Project>(
            next.Projects,
            ("release", "release"), ("release_date", "release"), ("due", "due date"), ("due_date", "due date"),
            ("deadline", "deadline"), ("deadline_date", "deadline"), ("weight", "weight"), ("late_cost", "late cost"),
            ("optional", "being optional"), ("value", "value"));
        foreach (var (last, project) in old.Projects.Join(
            next.Projects, last => last.Id, project => project.Id, (last, project) => (last, project)))
        {
            unspoken.Carry(last, project, notes, "project");
        }
    }
}
