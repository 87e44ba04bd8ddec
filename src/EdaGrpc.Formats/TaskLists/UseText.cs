using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Resources and skills in a list: <c>Developer[2]</c>, <c>Ana[50%]</c>, <c>2 x Crane</c>, <c>backend:3[2]</c>.</summary>
internal static partial class UseText
{
    /// <summary>The name, and the amount if one is given.</summary>
    public static (string Name, Cell? Amount) Resource(Cell item)
    {
        var parts = Split(item, ResourcePattern(), out var name);
        return (name, parts["amount"].Success ? item.Part(parts["amount"].Value) : null);
    }

    public static SkillNeed Skill(Cell item)
    {
        var parts = Split(item, SkillPattern(), out var name);
        var need = new SkillNeed { Skill = name, Level = parts["level"].Success ? item.Part(parts["level"].Value).WholeNumber() : 0 };
        if (parts["amount"].Success)
        {
            need.Count = item.Part(parts["amount"].Value).WholeNumber();
        }

        return need;
    }

    /// <summary>2, 0.5, 50% or 30 tons.</summary>
    public static decimal Units(Cell cell) => NumberText.Read(cell) switch
    {
        ( < 0, _) => throw cell.Error($"{cell.Quoted} is negative."),
        (_, var unit) when unit.Contains('/') || unit is "k" or "K" or "M" => throw cell.Error($"{cell.Quoted} is not a plain amount, such as 2 or 50%."),
        var (number, unit) => unit == "%" ? number / 100 : number,
    };

    public static string Write(IEnumerable<Demand> demands) =>
        ListText.Join(demands.Select(demand => ListText.Quote(demand.ResourceId) + (demand.Amount == 1 ? "" : $"[{demand.Amount}]")));

    public static string Write(string skill, int level, int? count = null) =>
        ListText.Quote(skill) + (level > 0 ? $":{level}" : "") + (count is null ? "" : $"[{count}]");

    private static GroupCollection Split(Cell item, Regex pattern, out string name)
    {
        var quoted = ListText.Unquote(item.Text);
        var parts = pattern.Match(quoted is null ? item.Text : $"_{quoted.Value.After}").Groups;
        name = quoted?.Name ?? parts["name"].Value.Trim();
        return name.Length > 0 && (quoted is null ? !name.AsSpan().ContainsAny('[', ']') : parts["name"].Value.Trim() == "_")
            ? parts
            : throw item.Error($"{item.Quoted} is not a name with an optional amount, such as Developer[2].");
    }

    [GeneratedRegex(
        @"^((?<name>.+?)\s*(\[(?<amount>[^\[\]]*)\]|\((?<amount>[0-9][0-9.,]*\s?%?)\)|(\s[x×*]|:)\s?(?<amount>[0-9]+))|(?<amount>[0-9]+)\s?[x×*]\s(?<name>.+)|(?<name>.+))$",
        RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking | RegexOptions.Singleline)]
    private static partial Regex ResourcePattern();

    [GeneratedRegex(@"^(?<name>.+?)(:\s*(?<level>[^\[\]:]+?))?\s*(\[(?<amount>[^\[\]]*)\])?$", RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking | RegexOptions.Singleline)]
    private static partial Regex SkillPattern();
}
