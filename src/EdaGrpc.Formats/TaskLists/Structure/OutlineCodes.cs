using System.Globalization;
using System.Text.RegularExpressions;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.Formats.TaskLists.Columns;

namespace EdaGrpc.Formats.TaskLists.Structure;

/// <summary>
/// Finds each row's outline code, such as 2.1: under WBS, in the margin, as its id or before its name.
/// </summary>
internal sealed partial class OutlineCodes(Import import)
{
    private const int MaxLength = 200;

    private readonly Dictionary<string, TaskRow> _byCode = [];
    private string _lastCode = "";

    /// <summary>The codes that a code lies under, the nearest first.</summary>
    public static IEnumerable<string> Above(string code)
    {
        for (var dot = code.LastIndexOf('.'); dot > 0; dot = code.LastIndexOf('.', dot - 1))
        {
            yield return code[..dot];
        }
    }

    /// <summary>Takes the rows in the file's order.</summary>
    public void Give(TaskRow task)
    {
        var written = RestoreFromDate(task) ?? Written(task);

        // Where the decimal mark is a comma, a spreadsheet saves 2.1 as 2,1.
        var code = written.Length > MaxLength ? "" : Words.Loose(WithPoint(written).TrimEnd('.'));
        if (_byCode.TryGetValue(code, out var namesake) && HasLostZero(code))
        {
            code += "0";
            namesake.Lookalike = task;
            task.Id = task.Id == written ? $"{written.TrimEnd('.')}0" : task.Id;
            import.Warnings.Add(
                $"{task.First.Table.Sheet.Place}: A spreadsheet dropped the last zero of these codes, "
                + "which was put back",
                $"{Excerpt.Of(code)} in row {task.First.Number}");
        }

        task.Code = code;
        if (code.Length > 0)
        {
            _byCode.TryAdd(code, task);
            _lastCode = code;
        }
    }

    private static string WithPoint(string code) =>
        code.Count(char.IsAsciiDigit) == code.Length - 1 ? code.Replace(',', '.') : code;

    private static string Written(TaskRow task)
    {
        var row = task.First;
        if (row.Table.Has(TaskColumns.Wbs))
        {
            return row[TaskColumns.Wbs].Text;
        }

        var margin = row.Source.Cells[0];
        if (margin.Column < row.Table.Header.Headings[0].Column
            && Leading().Match(margin.Text).Length == margin.Text.Length)
        {
            return margin.Text;
        }

        var inName = Leading().Match(task.Name).Groups["code"].Value;
        return inName.Length > 0 && !task.Id.Contains('.') ? inName : task.Id;
    }

    /// <summary>
    /// A spreadsheet stores the code 2.1 as 2 January or as 1 February. The code above says which number came first.
    /// </summary>
    private string? RestoreFromDate(TaskRow task)
    {
        if (task.First.Given(TaskColumns.Wbs) is not { IsStoredNumber: true } cell
            || !DateOnly.TryParseExact(
                cell.Text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            return null;
        }

        var phase = _lastCode.Split('.')[0];
        string[] readings = [$"{date.Day}.{date.Month}", $"{date.Month}.{date.Day}"];
        if (Array.Find(readings, reading => Above(reading).Contains(phase)) is not { } code)
        {
            return null;
        }

        // Links that were turned into dates too find the task by the date.
        var table = task.First.Table;
        var mayBeNamed = table.Has(TaskColumns.Predecessors) || table.Has(TaskColumns.Successors);
        task.Id = task.Id == cell.Text && !mayBeNamed ? code : task.Id;
        import.Warnings.Add(
            $"{table.Sheet.Place}: A spreadsheet turned these codes into dates, which was undone",
            $"{Excerpt.Of(code)} in row {task.First.Number}");
        return code;
    }

    /// <summary>Whether the code is a second 1.1 that follows 1.9, and so stands for 1.10.</summary>
    private bool HasLostZero(string code)
    {
        var parts = code.Split('.');
        return parts is [_, { Length: < 4 }]
            && int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out var last)
            && _byCode.ContainsKey($"{parts[0]}.{(last * 10) - 1}")
            && !_byCode.ContainsKey($"{code}0");
    }

    [GeneratedRegex(@"^(?<code>[0-9]{1,4}(\.[0-9]{1,4}){0,20})[.):]?(\s|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex Leading();
}
