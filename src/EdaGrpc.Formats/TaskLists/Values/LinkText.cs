using System.Text.RegularExpressions;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>One predecessor or successor, such as <c>5SS+2d</c>, <c>5FS+2d[Nights]</c> or <c>5 max 2h</c>.</summary>
/// <param name="Task">The other task.</param>
/// <param name="Type">Unspecified for finish-start.</param>
/// <param name="Lag">With its sign.</param>
/// <param name="Calendar">The calendar that the lag counts in; empty for the project's.</param>
internal sealed partial record LinkText(TaskRow Task, LinkType Type, Cell? Lag, Cell? Calendar = null)
{
    private const int MostLostZeros = 9;

    private static readonly string[] TypeCodes = ["FS", "FS", "SS", "FF", "SF"];

    /// <summary>Null where the successor may wait for any time.</summary>
    public LinkLimit? Limit { get; init; }

    /// <summary>The cell's items. The name of one task may have a comma in it.</summary>
    public static IEnumerable<Cell> Items(Cell cell, Names<TaskRow> tasks, bool hasDottedCodes, WarningList warnings)
    {
        if (tasks.Find(cell.Text, cell) is not null)
        {
            return [cell];
        }

        if (!cell.IsStoredNumber || cell.Text.Split('.') is not [var first, var second])
        {
            return ListText.Items(cell);
        }

        // Where the decimal mark is a comma, a spreadsheet stores the list 3,5 as a number, and 3,50 as the same one.
        var isPair = !hasDottedCodes && tasks.WithId(first) is not null && tasks.WithId(second) is not null
            && Enumerable.Range(1, MostLostZeros).All(zeros => tasks.WithId(second + new string('0', zeros)) is null);
        if (!isPair)
        {
            throw cell.Error($"There is no task {cell.Quoted}. If the spreadsheet took a list for a decimal number, "
                + $"type it with a semicolon: {first}; {second}.");
        }

        warnings.Add(
            $"{cell.Row.Table.Sheet.Place}: A spreadsheet took these links for decimal numbers, "
            + "and each was read as two tasks",
            $"{cell.Quoted} in row {cell.Row.Number}");
        return [cell.Part(first), cell.Part(second)];
    }

    /// <summary>The links of one item; null if it names no task. "3 5" and "A and B" are lists too.</summary>
    public static List<LinkText>? Read(Cell item, Names<TaskRow> tasks)
    {
        if (TryRead(item, tasks) is { } link)
        {
            return [link];
        }

        var links = item.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word is not ("and" or "y" or "&"))
            .Select(word => TryRead(item.Part(word), tasks))
            .ToList();
        var limited = WithLimit(item, tasks);

        // Tasks may be called "Max" or "Test max 5", so a limit is the last reading, unless quotes set it apart.
        if (links.Count > 0 && !links.Contains(null) && (limited is null || !item.Text.StartsWith('"')))
        {
            return [.. links.OfType<LinkText>()];
        }

        return limited is null ? null : [limited];
    }

    /// <summary>The number or code that an item begins with, and whether it is a plain finish-start link.</summary>
    public static (string Number, bool IsPlain)? NumberIn(Cell item) =>
        Numbered().Match((LinkLimit.Split(item)?.Link ?? item).Text) is { Success: true } match
            ? (Words.Loose(match.Groups["number"].Value), !match.Groups["rest"].Success)
            : null;

    /// <summary>The id goes in quotes where it would run into the type and lag and spell another task.</summary>
    public static string Write(Link link, string elapsedUnit, Func<string, bool> isTask)
    {
        var isPlain = link is { Lag: 0, Type: LinkType.Unspecified or LinkType.FinishStart };
        var type = isPlain ? "" : TypeCodes[(int)link.Type];
        var unit = link.Elapsed ? elapsedUnit : "";
        var suffix = type
            + (link.Lag != 0 ? $"{link.Lag:+0;-0}{unit}" : "")
            + LinkLimit.Write(link, unit)
            + (link.HasCalendarId && (link.Lag != 0 || link.HasMaxLag) ? $"[{link.CalendarId}]" : "");
        var runsOn = (type.Length > 0 && isTask(link.Predecessor + type))
            || (suffix.Length > 0 && isTask(link.Predecessor + suffix))
            || (link.HasMaxLag && (isTask("max") || isTask("wait")));
        return ListText.Quote(link.Predecessor, always: runsOn) + suffix;
    }

    private static LinkText? TryRead(Cell item, Names<TaskRow> tasks)
    {
        if (!item.Text.StartsWith('"') && WithType(item, item.Text, lag: null, tasks) is { } plain)
        {
            return plain;
        }

        // GanttProject writes 3-SS=P2D, or 3-FS>P2D.
        if (OfGanttProject().Match(item.Text) is { Success: true, Groups: var parts })
        {
            var days = parts["days"].Value is "" or "0" ? null : item.Part($"{parts["days"].Value}d");
            return WithType(item, parts["id"].Value + parts["type"].Value, days, tasks);
        }

        if (item.Text.EndsWith(']') && item.Text.LastIndexOf('[') is > 0 and var open)
        {
            return WithLag(item.Part(item.Text[..open]), tasks) is { Lag: not null } link
                ? link with { Calendar = item.Part(item.Text[(open + 1)..^1]) }
                : null;
        }

        return WithLag(item, tasks);
    }

    private static LinkText? WithLimit(Cell item, Names<TaskRow> tasks) =>
        LinkLimit.Split(item) is var (rest, limit, calendar) && TryRead(rest, tasks) is { } link
            ? link with { Limit = limit, Calendar = calendar ?? link.Calendar }
            : null;

    private static LinkText? WithLag(Cell item, Names<TaskRow> tasks)
    {
        var quoted = ListText.Unquote(item.Text);
        var (head, lag) = SplitLag(item, quoted?.After ?? item.Text);
        if (quoted is var (name, _))
        {
            return tasks.Find(name, item) is { } named && (head.Length == 0 || TypeOf(head) is not null)
                ? new(named, TypeOf(head) ?? default, lag)
                : null;
        }

        if (lag is { Text: ['-', .. var other] } && tasks.WithId(head) is not null
            && tasks.WithId(other.Trim()) is not null)
        {
            throw item.Error(
                $"{item.Quoted} could be a run of tasks or a lead. List each task, or write {head}FS{lag.Text}.");
        }

        return lag is null ? null : WithType(item, head, lag, tasks);
    }

    /// <summary>The lag begins at the last sign, if a number follows that.</summary>
    private static (string Head, Cell? Lag) SplitLag(Cell item, string text)
    {
        var sign = text.AsSpan().LastIndexOfAny('+', '-', '−');
        return sign >= 0 && LagPattern().IsMatch(text.AsSpan(sign + 1))
            && LinkLimit.Split(item.Part(text[sign..])) is null
            ? (text[..sign].Trim(), item.Part(text[sign..]))
            : (text.Trim(), null);
    }

    private static LinkText? WithType(Cell item, string text, Cell? lag, Names<TaskRow> tasks) =>
        tasks.Find(text, item) is { } task ? new(task, default, lag)
        : text.Length > 2 && TypeOf(text[^2..]) is { } type
            && tasks.Find(text[..^2].TrimEnd(' ', ':'), item) is { } typed
            ? new(typed, type, lag)
        : null;

    // As Microsoft Project writes them in English, Spanish, French, German and Portuguese.
    private static LinkType? TypeOf(string code) => code.ToUpperInvariant() switch
    {
        "FS" or "FC" or "FD" or "EA" or "TI" => LinkType.Unspecified,
        "SS" or "CC" or "DD" or "AA" or "II" => LinkType.StartStart,
        "FF" or "EE" or "TT" => LinkType.FinishFinish,
        "SF" or "CF" or "DF" or "AE" or "IT" => LinkType.StartFinish,
        _ => null,
    };

    [GeneratedRegex(@"^\s*(?>[0-9.,]*[0-9])[^0-9]*$")]
    private static partial Regex LagPattern();

    [GeneratedRegex(
        @"^(?<id>[0-9]{1,9})-(?<type>[FS]{2})([=>]P(?<days>-?[0-9]{1,9})D)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex OfGanttProject();

    [GeneratedRegex(
        @"^(?<number>[0-9]{1,9}(\.[0-9]{1,9}){0,20})(?<rest> ?([A-Za-z]{2} ?)?([-+−].*)| ?[A-Za-z]{2})?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Numbered();
}
