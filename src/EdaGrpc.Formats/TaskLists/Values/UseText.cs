using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>
/// Resources and skills in a list: <c>Developer[2]</c>, <c>Ana[50%]</c>, <c>2 x Crane</c>, <c>backend:3[2]</c>,
/// <c>Fitter[1-4]</c>, <c>1 to 4 fitters</c>.
/// </summary>
internal static partial class UseText
{
    private static readonly SearchValues<char> AmountMarks = SearchValues.Create("0123456789[]\"");

    /// <summary>The name, and the amount if one is given.</summary>
    public static (string Name, Cell? Amount) Resource(Cell item)
    {
        if (!item.Text.AsSpan().ContainsAny(AmountMarks))
        {
            return (item.Text, null);
        }

        // The commonest spelling needs no pattern.
        if (item.Text.Split('[') is [[not '"', ..] plain, [.. var amount, ']']] && !$"{plain}{amount}".Contains(']'))
        {
            return (plain.Trim(), item.Part(amount));
        }

        var parts = Split(item, ResourcePattern(), out var name);
        return (name, parts["amount"].Success ? item.Part(parts["amount"].Value) : null);
    }

    public static (string Name, int Level, Cell? Count) Skill(Cell item)
    {
        var parts = Split(item, SkillPattern(), out var name);
        var level = parts["level"].Success ? item.Part(parts["level"].Value).WholeNumber() : 0;
        return (name, level, parts["amount"].Success ? item.Part(parts["amount"].Value) : null);
    }

    /// <summary>2, 0.5, 50% or 30 tons.</summary>
    public static decimal Units(Cell cell) => NumberText.Read(cell) switch
    {
        ( < 0, _) => throw cell.Error($"{cell.Quoted} is negative."),
        ( > int.MaxValue, _) => throw cell.Error($"{cell.Quoted} is too large."),
        (_, var unit) when unit.Contains('/') || unit is "k" or "K" or "M" =>
            throw cell.Error($"{cell.Quoted} is not a plain amount, such as 2 or 50%."),
        var (number, unit) => unit == "%" ? number / 100 : number,
    };

    /// <summary>The ends of "1-4", "1..4" or "1 to 4"; null for other text.</summary>
    public static (int Least, int Most)? Range(Cell cell) => RangePattern().Match(cell.Text) is { Success: true } match
        ? (cell.Part(match.Groups["least"].Value).WholeNumber(), cell.Part(match.Groups["most"].Value).WholeNumber())
        : null;

    /// <summary>Whether the text is GanttProject's list of resource ids and percentages.</summary>
    public static bool IsLoads(string text) => LoadsPattern().IsMatch(text);

    public static string Write(string resource, decimal amount) => ListText.Quote(resource) + amount switch
    {
        1 => "",
        _ when decimal.IsInteger(amount) => string.Create(CultureInfo.InvariantCulture, $"[{amount:0}]"),
        _ => string.Create(CultureInfo.InvariantCulture, $"[{amount * 100:0}%]"),
    };

    public static string Write(string skill, int level, string? count) =>
        ListText.Quote(skill, always: PaceText.IsIn(skill))
        + (level > 0 ? $":{level}" : "")
        + (count is null ? "" : $"[{count}]");

    private static GroupCollection Split(Cell item, Regex pattern, out string name)
    {
        var quoted = ListText.Unquote(item.Text);
        var parts = pattern.Match(quoted is null ? item.Text : $"_{quoted.Value.After}").Groups;
        name = quoted?.Name ?? parts["name"].Value.Trim();
        var isPlain = quoted is null ? !name.AsSpan().ContainsAny('[', ']') : parts["name"].Value.Trim() == "_";
        return name.Length > 0 && isPlain
            ? parts
            : throw item.Error($"{item.Quoted} is not a name with an optional amount, such as Developer[2].");
    }

    [GeneratedRegex(
        """
        ^( (?<name>.+?)\s*(\[(?<amount>[^\[\]]*)\]|\((?<amount>[0-9][-0-9.,]*\s?%?)\)|(\s[x×*]|:)\s?(?<amount>[0-9]+))
         | (?<amount>[0-9]+)\s?[x×*]\s(?<name>.+)
         | (?<amount>[0-9]+(\s?[-–]\s?|\.\.|\sto\s|\sa\s)[0-9]+)\s(?<name>.+)
         | (?<name>.+) )$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking | RegexOptions.Singleline
        | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ResourcePattern();

    [GeneratedRegex(
        @"^(?<name>.+?)(:\s*(?<level>[^\[\]:]+?))?\s*(\[(?<amount>[^\[\]]*)\])?$",
        RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking | RegexOptions.Singleline)]
    private static partial Regex SkillPattern();

    [GeneratedRegex(@"^(?<least>[0-9]{1,9})( ?([-–]|\.\.|to|a) ?)(?<most>[0-9]{1,9})$", RegexOptions.ExplicitCapture)]
    private static partial Regex RangePattern();

    [GeneratedRegex(@"^([0-9]+:[0-9.]+;?)+$", RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking)]
    private static partial Regex LoadsPattern();
}
