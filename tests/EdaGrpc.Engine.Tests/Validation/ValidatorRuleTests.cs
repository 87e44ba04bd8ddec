using EdaGrpc.Engine.Validation;

namespace EdaGrpc.Engine.Tests.Validation;

public sealed class ValidatorRuleTests
{
    private const int TooLate = SolverLimits.MaxHorizon + 1;
    private const string Dig = "activities[0]", DigMode = "activities[0].modes[0]", Need = "activities[1].modes[0].skill_needs";
    private const string Window = "resources[3].windows[0]";

    // Each breaks one rule: the field that is blamed, and words that the message must have.
    private static readonly (string Field, string Words, Action<Problem> Break)[] Rules =
    [
        ("now", "is -1", p => p.Now = -1),
        ("overhead_per_period", "NaN", p => p.OverheadPerPeriod = double.NaN),
        ("currency.decimals", "0 to 6", p => p.Currency = new() { Decimals = 7 }),
        ("calendar.start_date", "2027-02-30", p => p.Calendar.StartDate = "2027-02-30"),
        ("projects[2].id", "'shed' is already used", p => p.Projects.Add(new Project { Id = "shed" })),
        ("projects[2].id", "named 'Barn' has no id", p => p.Projects.Add(new Project { Name = "Barn" })),
        ("projects[1].release", "'shed'", p => p.Projects[1].Release = -1),
        ("projects[1].due", "at most 500,000,000", p => p.Projects[1].Due = TooLate),
        ("projects[1].deadline", "is -2", p => p.Projects[1].Deadline = -2),
        ("projects[1].weight", "is -1", p => p.Projects[1].Weight = -1),
        ("resources[4].id", "'crew' is already used", p => p.Resources.Add(p.Resources[0].Clone())),
        ("resources[0].kind", "unknown", p => p.Resources[0].Kind = (ResourceKind)9),
        ("resources[0].capacity", "no capacity", p => p.Resources[0].ClearCapacity()),
        ("resources[0].capacity", "is -1", p => p.Resources[0].Capacity = -1),
        ("resources[2].capacity", "one person", p => p.Resources[2].Capacity = 2),
        ("resources[0].price_per_unit", "only 2 decimals", p => p.Resources[0].PricePerUnit = 0.125),
        ("resources[0].price_per_unit", "only 2 decimals", p => p.Resources[0].PricePerUnit = 1e-40),
        ("resources[0].price_per_unit_period", "at most", p => p.Resources[0].PricePerUnitPeriod = 1e300),
        ("resources[0].project_id", "'barn'", p => p.Resources[0].ProjectId = "barn"),
        ("resources[1].price_per_unit_period", "non-renewable", p => p.Resources[1].PricePerUnitPeriod = 1),
        ("resources[1].windows", "non-renewable", p => p.Resources[1].Windows.Add(new CapacityWindow())),
        ("resources[1].skills", "non-renewable", p => p.Resources[1].Skills.Add(new Skill { Name = "wire" })),
        ("resources[2].skills[1].name", "twice", p => p.Resources[2].Skills[1].Name = "wire"),
        ("resources[2].skills[1].name", "no name", p => p.Resources[2].Skills[1].Name = ""),
        ("resources[2].skills[1].level", "'paint' is -1", p => p.Resources[2].Skills[1].Level = -1),
        ($"{Window}.start", "is -1", p => p.Resources[3].Windows[0] = new() { Start = -1 }),
        ($"{Window}.end", "after its start", p => p.Resources[3].Windows[0].End = 10),
        ($"{Window}.capacity", "0 or 1", p => p.Resources[3].Windows[0].Capacity = 2),
        ($"{Window}.repeat_every", "length, 2", p => p.Resources[3].Windows[0].RepeatEvery = 1),
        ($"{Window}.repeat_every", "never ends", p => p.Resources[3].Windows[0].ClearEnd()),
        ($"{Window}.occurrences", "1 or more", p => p.Resources[3].Windows[0].Occurrences = 0),
        ($"{Window}.occurrences", "must be 0", p => p.Resources[3].Windows[0].RepeatEvery = 0),
        ("activities", "no activities", p => { p.Activities.Clear(); p.Links.Clear(); }),
        ("activities[2].id", "'dig' is already used", p => p.Activities[2].Id = "dig"),
        ("activities[2].id", "position 3", p => p.Activities[2].Id = ""),
        ($"{Dig}.modes", "'dig' (Dig the hole): it has no mode", p => p.Activities[0].Modes.Clear()),
        ($"{Dig}.project_id", "names no project", p => p.Activities[0].ProjectId = ""),
        ($"{Dig}.project_id", "'barn' does not exist", p => p.Activities[0].ProjectId = "barn"),
        ($"{Dig}.earliest_start", "is -1", p => p.Activities[0].EarliestStart = -1),
        ($"{Dig}.deadline", "at most", p => p.Activities[0].Deadline = TooLate),
        ($"{Dig}.modes[1].id", "same id", p => p.Activities[0].Modes[1].Id = "1"),
        ($"{DigMode}.duration", "is -3", p => p.Activities[0].Modes[0].Duration = -3),
        ($"{DigMode}.duration", "at most", p => p.Activities[0].Modes[0].Duration = int.MaxValue),
        ($"{DigMode}.fixed_cost", "0 or more", p => p.Activities[0].Modes[0].FixedCost = -0.01),
        ($"{DigMode}.demands[0].amount", "is -1", p => Demands(p)[0].Amount = -1),
        ($"{DigMode}.demands[0].resource_id", "'Crew', which does not exist", p => Demands(p)[0].ResourceId = "Crew"),
        ($"{DigMode}.demands[1].resource_id", "twice", p => Demands(p).Add(Demands(p)[0])),
        ($"{DigMode}.demands[0].resource_id", "reserved for project 'shed'", p => p.Resources[0].ProjectId = "shed"),
        ($"{Need}[0].skill", "names no skill", p => Needs(p)[0].Skill = ""),
        ($"{Need}[0].level", "level -1", p => Needs(p)[0].Level = -1),
        ($"{Need}[0].count", "1 or more", p => Needs(p)[0].Count = 0),
        (Need, "101 people", p => Needs(p)[0].Count = 100),
        ($"{Dig}.pin.start", "is -1", p => p.Activities[0].Pin = new() { Start = -1 }),
        ($"{Dig}.pin.mode", "mode '2'", p => p.Activities[0].Pin = new() { Mode = "2" }),
        ($"{Dig}.pin.assignees[0]", "'cy'", p => p.Activities[0].Pin = new() { Assignees = { "cy" } }),
        ($"{Dig}.pin.assignees[0]", "no person", p => p.Activities[0].Pin = new() { Assignees = { "crew" } }),
        ($"{Dig}.pin.assignees[1]", "twice", p => p.Activities[0].Pin = new() { Assignees = { "bo", "bo" } }),
        ("links[0].predecessor", "no activity 'x'", p => p.Links[0].Predecessor = "x"),
        ("links[0].successor", "no activity 'x'", p => p.Links[0].Successor = "x"),
        ("links[0].successor", "itself", p => p.Links[0].Successor = "dig"),
        ("links[0].type", "unknown", p => p.Links[0].Type = (LinkType)5),
        ("links[0].lag", "at most", p => p.Links[0].Lag = int.MinValue),
        ("", "reaches period 500,000,006", p => p.Activities[0].Modes[0].Duration = SolverLimits.MaxHorizon - 17),
        ("", "could cost", p => (Demands(p)[0].Amount, p.Resources[0].PricePerUnit) = (int.MaxValue, 1e9)),
        ("projects", "total delay", p => (p.Projects[0].Weight, p.Now) = (int.MaxValue, 1_000_000)),
    ];

    public static TheoryData<int, string> Cases => [.. Rules.Select((rule, index) => (index, rule.Field))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_broken_rule_is_reported_once_with_its_field_and_cause(int rule, string field)
    {
        var problem = SmallProblem.Problem();
        Rules[rule].Break(problem);

        var fault = Assert.Single(ProblemValidator.Validate(problem, new SolverLimits()));

        Assert.Equal($"problem.{field}".TrimEnd('.'), fault.Field);
        Assert.Contains(Rules[rule].Words, fault.Message, StringComparison.Ordinal);
    }

    private static Google.Protobuf.Collections.RepeatedField<Demand> Demands(Problem problem) =>
        problem.Activities[0].Modes[0].Demands;

    private static Google.Protobuf.Collections.RepeatedField<SkillNeed> Needs(Problem problem) =>
        problem.Activities[1].Modes[0].SkillNeeds;
}
