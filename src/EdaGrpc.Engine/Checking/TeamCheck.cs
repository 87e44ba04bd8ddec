using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Checks that an activity's assignees, in any order, fill its skill needs.</summary>
internal sealed class TeamCheck(IndexedProblem problem, ViolationList violations)
{
    private readonly List<int> _people = [];
    private readonly List<SkillNeed> _places = [];
    private readonly HashSet<string> _demanded = [];
    private readonly HashSet<int> _listed = [];

    /// <summary>For history: adds to <paramref name="people"/> each assignee who exists.</summary>
    public void FindKnown(Activity activity, IList<string> assignees, List<int> people)
    {
        FindPeople(activity, new Mode(), project: null, assignees);
        people.AddRange(_people);
    }

    /// <summary>Also adds to <paramref name="people"/> each assignee who may work on the activity.</summary>
    public void Check(Activity activity, Mode mode, Project project, IList<string> assignees, List<int> people)
    {
        if (assignees.Count == 0 && mode.SkillNeeds.Count == 0)
        {
            return;
        }

        FindPeople(activity, mode, project, assignees);
        people.AddRange(_people);
        _places.Clear();
        foreach (var need in mode.SkillNeeds)
        {
            _places.AddRange(Enumerable.Repeat(need, need.Headcount()));
        }

        if (assignees.Count != _places.Count)
        {
            var needed = _places.Count == 1 ? "1 person" : $"{_places.Count} people";
            Report(activity, $"needs {needed} by skill, but the plan assigns {assignees.Count}");
        }
        else if (_people.Count == _places.Count && !FillsPlacesInOrder())
        {
            MatchPlaces(activity);
        }
    }

    private void FindPeople(Activity activity, Mode mode, Project? project, IList<string> assignees)
    {
        _people.Clear();
        _listed.Clear();
        _demanded.Clear();
        foreach (var demand in mode.Demands.Where(demand => demand.Amount > 0))
        {
            _demanded.Add(demand.ResourceId);
        }

        foreach (var id in assignees)
        {
            if (!problem.Resolved.ResourceById.TryGetValue(id, out var person))
            {
                Report(activity, $"is assigned to '{id}', who is not among the resources", id);
                continue;
            }

            var resource = problem.Source.Resources[person];
            var cause = resource.Skills.Count == 0 ? ", which is no person"
                : !_listed.Add(person) ? " more than once"
                : _demanded.Contains(id) ? ", whom its mode already demands by name"
                : project is not null && resource.ProjectId.Length > 0 && resource.ProjectId != project.Id
                ? $", who works only for project '{resource.ProjectId}'"
                : null;
            if (cause is null)
            {
                _people.Add(person);
            }
            else
            {
                Report(activity, $"is assigned to {resource.Label()}{cause}", id);
            }
        }
    }

    private bool FillsPlacesInOrder()
    {
        for (var place = 0; place < _places.Count; place++)
        {
            if (!Qualifies(place, place))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Kuhn's augmenting paths. The recursion is no deeper than the team is large.</summary>
    private void MatchPlaces(Activity activity)
    {
        var placeOf = new int[_people.Count];
        var tried = new bool[_people.Count];
        Array.Fill(placeOf, -1);
        SkillNeed? reported = null;
        for (var place = 0; place < _places.Count; place++)
        {
            Array.Clear(tried);
            if (!ReferenceEquals(_places[place], reported) && !Fill(place))
            {
                reported = _places[place];
                var team = string.Join(", ", _people.Select(person => problem.Source.Resources[person].Label()));
                Report(activity, $"needs {reported.Headcount()} with '{reported.Skill}' at level {reported.Level} or above, which {team} cannot cover");
            }
        }

        bool Fill(int place)
        {
            for (var member = 0; member < placeOf.Length; member++)
            {
                if (!tried[member] && Qualifies(member, place))
                {
                    tried[member] = true;
                    if (placeOf[member] < 0 || Fill(placeOf[member]))
                    {
                        placeOf[member] = place;
                        return true;
                    }
                }
            }

            return false;
        }
    }

    private bool Qualifies(int member, int place) =>
        problem.SkillLevels[_people[member]].TryGetValue(_places[place].Skill, out var level) && level >= _places[place].Level;

    private void Report(Activity activity, string cause, string? resourceId = null) =>
        violations.Add(ViolationKind.Skill, $"Activity {activity.Label()} {cause}.", [activity.Id], resourceId);
}
