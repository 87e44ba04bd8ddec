using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Resolving;

/// <summary>What a problem with alternatives has become by one selection of them.</summary>
/// <param name="Options">The options that were chosen.</param>
/// <param name="Dropped">By project.</param>
/// <param name="DroppedValue">In minor units.</param>
/// <param name="Changes">The activities that it leaves out or takes up, against the baseline.</param>
internal sealed record Selected(Alternative[] Options, bool[] Dropped, long DroppedValue, Change[] Changes);

/// <summary>
/// The choices of a problem: its options, and its optional projects. A selection has an option for each choice. It
/// reduces the problem to one without alternatives, so that nothing else needs to know of them.
/// </summary>
internal sealed class Alternatives
{
    // The two options of a project.
    private const int Done = 0, Dropped = 1;

    private readonly ResolvedProblem _resolved;
    private readonly List<(string Name, List<string> Options, int? Project)> _choices = [];

    // By activity: the options that must all be chosen for it to be done.
    private readonly (int Choice, int Option)[][] _conditions;
    private readonly int[]? _agreed;

    public Alternatives(ResolvedProblem resolved)
    {
        _resolved = resolved;
        var problem = resolved.Problem;
        Dictionary<int, int> ofProject = [];
        Dictionary<string, int> byName = [];
        foreach (var project in resolved.ProjectOf.Distinct().Order()
            .Where(project => resolved.Projects[project].Optional))
        {
            ofProject[project] = _choices.Count;
            _choices.Add((resolved.Projects[project].Label(), ["done", "dropped"], project));
        }

        _conditions = [.. problem.Activities.Select((activity, index) => resolved.Outline.SummariesAbove(index)
            .Select(summary => problem.Summaries[summary].Option).Append(activity.Option).OfType<Alternative>()
            .Select(IndexOf)
            .Concat(ofProject.TryGetValue(resolved.ProjectOf[index], out var choice) ? [(choice, Done)] : [])
            .Distinct().ToArray())];
        var begun = _conditions.Where((_, activity) => resolved.Histories[activity] is not null)
            .SelectMany(each => each)
            .Distinct().ToLookup(condition => condition.Choice, condition => condition.Option);
        Open = [.. _choices.Select((choice, index) =>
            (begun.Contains(index) ? begun[index] : Enumerable.Range(0, choice.Options.Count)).ToArray())];
        Faults = [.. begun.Where(options => options.Count() > 1).Select(options =>
                $"Work has begun on several options of '{_choices[options.Key].Name}', of which only one can be done. "
                + "Take the option off the work that was given up.")
            .Concat(problem.Activities
                .Where((_, index) => _conditions[index].CountBy(each => each.Choice).Any(each => each.Value > 1))
                .Select(activity =>
                    $"Activity {activity.Label()} is in two options of one choice, so it could never be done."))];
        _agreed = problem.Baseline is null ? null : In(problem.Baseline, mayBeSettled: false);

        (int Choice, int Option) IndexOf(Alternative option)
        {
            if (byName.TryAdd(option.Choice, _choices.Count))
            {
                _choices.Add((option.Choice, [], null));
            }

            var names = _choices[byName[option.Choice]].Options;
            names.AddRange(names.Contains(option.Name) ? [] : [option.Name]);
            return (byName[option.Choice], names.IndexOf(option.Name));
        }
    }

    /// <summary>By choice: the options that history leaves.</summary>
    public int[][] Open { get; }

    public string[] Faults { get; }

    /// <summary>The choices that have only one option.</summary>
    public IEnumerable<string> Foregone =>
        _choices.Where(choice => choice.Options.Count == 1).Select(choice => $"'{choice.Name}'");

    /// <summary>The selection that a plan has made, going by the activities that it lists.</summary>
    public int[] In(Plan plan) => In(plan, mayBeSettled: true);

    /// <summary>The same, but for the choices that these activities settle by beginning.</summary>
    public int[] In(Plan plan, IEnumerable<int> beginning)
    {
        var selection = In(plan);
        foreach (var (choice, option) in beginning.SelectMany(activity => _conditions[activity]))
        {
            selection[choice] = option;
        }

        return selection;
    }

    /// <summary>Gives its first open option to each choice whose work is all left out anyway.</summary>
    public int[] Normalised(int[] selection)
    {
        var matters = Mattering(selection);
        return WithoutIdleDrops([.. selection.Select((option, choice) => matters[choice] ? option : Open[choice][0])]);
    }

    /// <summary>"frame = precast, project 'Kiosk' dropped".</summary>
    public string Describe(int[] selection) => string.Join(", ", _choices.Zip(selection, (choice, option) =>
        choice.Project is null ? $"{choice.Name} = {choice.Options[option]}"
            : $"project {choice.Name} {choice.Options[option]}"));

    /// <summary>The problem without what a selection leaves out, on the same periods.</summary>
    public ResolvedProblem Reduce(int[] selection)
    {
        var (whole, outline) = (_resolved.Problem, _resolved.Outline);
        var isKept = new bool[outline.Parents.Length];
        for (var activity = 0; activity < _conditions.Length; activity++)
        {
            isKept[activity] = Keeps(selection, activity);
        }

        foreach (var row in outline.BottomUp)
        {
            isKept[outline.Parents[row]] |= isKept[row];
        }

        // The parts are shared with the whole problem. Resolving writes only to work that has begun.
        var reduced = new Problem();
        foreach (var field in Problem.Descriptor.Fields.InFieldNumberOrder().Where(field => !field.IsRepeated))
        {
            field.Accessor.SetValue(reduced, field.Accessor.GetValue(whole));
        }

        reduced.Activities.Add(whole.Activities.Where((_, row) => isKept[row])
            .Select(activity => activity.Progress is null ? activity : activity.Clone()));
        reduced.Summaries.Add(whole.Summaries.Where((_, index) => isKept[outline.ActivityCount + index]));
        reduced.Links.Add(whole.Links
            .Where(link => isKept[outline.RowOf(link.Predecessor)] && isKept[outline.RowOf(link.Successor)]));
        reduced.Resources.Add(whole.Resources);
        reduced.Projects.Add(whole.Projects);
        reduced.Calendars.Add(whole.Calendars);
        reduced.Travel.Add(whole.Travel);
        return new(reduced, _resolved.Timeline, isInPeriods: true)
        {
            Selected = SelectedBy(selection),
            EarlierOvertime = _resolved.EarlierOvertime,
            Followed = _resolved.Followed.Where(entry => isKept[entry.Key])
                .ToDictionary(entry => isKept.AsSpan(0, entry.Key).Count(true), entry => entry.Value),
        };
    }

    private bool Keeps(int[] selection, int activity) =>
        Array.TrueForAll(_conditions[activity], condition => selection[condition.Choice] == condition.Option);

    /// <summary>A project whose work is all in options that are not chosen is done, and keeps its value.</summary>
    private int[] WithoutIdleDrops(int[] selection)
    {
        var sparesWork = new bool[selection.Length];
        foreach (var conditions in _conditions)
        {
            if (Array.FindAll(conditions, condition => selection[condition.Choice] != condition.Option) is [var only])
            {
                sparesWork[only.Choice] = true;
            }
        }

        return [.. selection.Select(
            (option, choice) => _choices[choice].Project is null || sparesWork[choice] ? option : Done)];
    }

    /// <summary>By choice: whether some of its work is not left out by another.</summary>
    private bool[] Mattering(int[] selection)
    {
        var matters = new bool[_choices.Count];
        foreach (var conditions in _conditions)
        {
            var unmet = conditions.Count(condition => selection[condition.Choice] != condition.Option);
            foreach (var (choice, option) in conditions)
            {
                matters[choice] |= _choices[choice].Project is not null
                    || unmet == (selection[choice] == option ? 0 : 1);
            }
        }

        return matters;
    }

    private int[] In(Plan plan, bool mayBeSettled)
    {
        var listed = plan.Activities.Select(planned => planned.Id).ToHashSet();
        var selection = new int[_choices.Count];
        var members = _conditions
            .SelectMany((conditions, activity) => conditions.Select(condition => (condition, activity)))
            .ToLookup(member => member.condition, member => member.activity);

        // Projects come first. Of options that are listed alike, the one that lacks least is meant.
        for (var choice = 0; choice < selection.Length; choice++)
        {
            var options = mayBeSettled ? Open[choice] : Enumerable.Range(0, _choices[choice].Options.Count);
            selection[choice] = options.MaxBy(option => (
                members[(choice, option)].Count(activity => listed.Contains(_resolved.Outline.IdOf(activity))),
                plan.Options.Any(stated => stated.Choice == _choices[choice].Name
                    && stated.Name == _choices[choice].Options[option]),
                -members[(choice, option)].Count(activity => _conditions[activity]
                    .All(condition => condition.Choice >= choice || selection[condition.Choice] == condition.Option))));
        }

        return WithoutIdleDrops(selection);
    }

    private Selected SelectedBy(int[] selection)
    {
        var matters = Mattering(selection);
        var dropped = new bool[_resolved.Projects.Length];
        List<Alternative> options = [];
        foreach (var (index, (name, names, project)) in _choices.Index())
        {
            if (project is not null)
            {
                dropped[project.Value] = selection[index] == Dropped;
            }
            else if (matters[index])
            {
                options.Add(new() { Choice = name, Name = names[selection[index]] });
            }
        }

        var value = _resolved.Projects.Where((_, project) => dropped[project])
            .Sum(project => Money.ToMinor(project.Value, _resolved.Problem.Decimals()));
        var changes = Enumerable.Range(0, _agreed is null ? 0 : _conditions.Length)
            .Where(activity => _resolved.Histories[activity] is null
                && Keeps(selection, activity) != Keeps(_agreed!, activity))
            .Select(activity => new Change
            {
                ActivityId = _resolved.Outline.IdOf(activity),
                LeftOut = !Keeps(selection, activity),
                TakenUp = Keeps(selection, activity),
            });
        return new([.. options], dropped, value, [.. changes]);
    }
}
