using System.Text.RegularExpressions;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>One predecessor or successor, such as <c>5SS+2d</c>: the task, the type and the lag, if any.</summary>
internal sealed partial record LinkText(TaskRow Task, LinkType Type, Cell? Lag)
{
    private static readonly string[] TypeCodes = ["FS", "FS", "SS", "FF", "SF"];

    public static IEnumerable<LinkText> Read(Cell cell, Names<TaskRow> tasks)
    {
        if (!cell.IsNothing && tasks.Find(cell.Text, cell) is { } whole)
        {
            return [new(whole, default, null)];
        }

        return cell.IsStoredNumber && cell.Text.Contains('.')
            ? throw cell.Error($"There is no task {cell.Quoted}. If the spreadsheet took a list for a decimal number, type it with a semicolon: {cell.Text.Replace(".", "; ")}.")
            : ListText.Items(cell).SelectMany(item => TryRead(item, tasks) is { } link ? [link] : ReadWords(item, tasks));
    }

    /// <summary>The id goes in quotes where it would run into the type and lag and spell another task.</summary>
    public static string Write(Link link, Func<string, bool> isTask)
    {
        var type = link is { Lag: 0, Type: LinkType.Unspecified or LinkType.FinishStart } ? "" : TypeCodes[(int)link.Type];
        var suffix = $"{type}{link.Lag:+0;-0;#}";
        return ListText.Quote(link.Predecessor, always: type.Length > 0 && (isTask(link.Predecessor + type) || isTask(link.Predecessor + suffix))) + suffix;
    }

    // "3 5" and "A and B" are lists too.
    private static IEnumerable<LinkText> ReadWords(Cell item, Names<TaskRow> tasks) =>
        item.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(word => word is not ("and" or "y" or "&"))
            .Select(word => TryRead(item.Part(word), tasks)).DefaultIfEmpty()
            .Select(link => link ?? throw item.Error($"There is no task {item.Quoted}. Expected tasks' IDs or names, such as 3, 5SS+2d."));

    private static LinkText? TryRead(Cell item, Names<TaskRow> tasks)
    {
        if (ListText.Unquote(item.Text) is var (name, after))
        {
            return tasks.Find(name, item) is { } named && WithLag().Match(after) is var suffix
                && (suffix.Success ? suffix.Groups[1].Value : after).Trim() is var code && (code.Length == 0 || TypeOf(code) is not null)
                ? new(named, TypeOf(code) ?? default, suffix.Success ? item.Part(suffix.Groups[2].Value) : null)
                : null;
        }

        if (WithType(item.Text, null) is { } plain)
        {
            return plain;
        }

        var match = WithLag().Match(item.Text);
        var (head, lag) = (match.Groups[1].Value.TrimEnd(), item.Part(match.Groups[2].Value));
        return !match.Success ? null
            : lag.Text.StartsWith('-') && tasks.WithId(head) is not null && tasks.WithId(lag.Text[1..].Trim()) is not null
                ? throw item.Error($"{item.Quoted} could be a run of tasks or a lead. List each task, or write {head}FS{lag.Text}.")
            : WithType(head, lag);

        LinkText? WithType(string text, Cell? lag) =>
            tasks.Find(text, item) is { } task ? new(task, default, lag)
            : text.Length > 2 && TypeOf(text[^2..]) is { } type && tasks.Find(text[..^2].TrimEnd(), item) is { } typed ? new(typed, type, lag)
            : null;
    }

    // In Spanish, C is for comienzo.
    private static LinkType? TypeOf(string code) => code.ToUpperInvariant() switch
    {
        "FS" or "FC" => LinkType.Unspecified,
        "SS" or "CC" => LinkType.StartStart,
        "FF" => LinkType.FinishFinish,
        "SF" or "CF" => LinkType.StartFinish,
        _ => null,
    };

    [GeneratedRegex(@"^(.*)([-+−]\s*[0-9.,]*[0-9][^-+0-9]*)$", RegexOptions.NonBacktracking)]
    private static partial Regex WithLag();
}
