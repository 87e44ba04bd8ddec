using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace EdaGrpc.Benchmarks.Fidelity;

/// <summary>A task's dates as its file has them.</summary>
internal sealed record StoredTask(DateTime? Start, DateTime? Finish);

/// <summary>
/// The dates and the cost that a file itself states. It shares no code with the readers that it is held against.
/// </summary>
/// <param name="Tasks">By the id that an import gives them.</param>
/// <param name="Cost">Null if the file states none.</param>
internal sealed record StoredPlan(ILookup<string, StoredTask> Tasks, double? Cost)
{
    public static StoredPlan Of(string format, byte[] bytes) => format switch
    {
        "mspdi" => OfProject(Xml(bytes)),
        "projectlibre" => OfProject(Xml(bytes[bytes.AsSpan().LastIndexOf("<?xml"u8)..])),
        "p6-xml" => OfP6(Xml(bytes)),
        "xer" => OfXer(Encoding.Latin1.GetString(bytes)),
        "ganttproject" => OfGanttProject(Xml(bytes)),
        _ => throw new FormatException($"A file of the format '{format}' has no dates of its own."),
    };

    private static XElement Xml(byte[] bytes)
    {
        var root = XElement.Load(new MemoryStream(bytes));
        root.DescendantsAndSelf().ToList().ForEach(element => element.Name = element.Name.LocalName);
        return root;
    }

    private static DateTime? Date(params string?[] choices) =>
        choices.FirstOrDefault(text => text?.Length > 0) is { } text
        ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal).DateTime
        : null;

    private static double? Number(string? text) =>
        text?.Length > 0 ? double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) : null;

    private static string? Text(XElement record, string field) => record.Element(field)?.Value.Trim();

    private static StoredPlan OfProject(XElement root)
    {
        var tasks = root.Elements("Tasks").Elements("Task").Where(task => Text(task, "IsNull") != "1").ToList();
        var topLevel = tasks.Min(task => Number(Text(task, "OutlineLevel")));
        var costs = tasks.Where(task => Number(Text(task, "OutlineLevel")) == topLevel)
            .Select(task => Number(Text(task, "Cost"))).ToList();
        return new(
            tasks.ToLookup(
                task => Text(task, "UID") ?? "",
                task => new StoredTask(Date(Text(task, "Start")), Date(Text(task, "Finish")))),
            costs.Contains(null) ? null : costs.Sum() / 100);
    }

    private static StoredPlan OfP6(XElement root)
    {
        var projects = root.Elements("Project").ToList();
        var costs = projects.Elements("ResourceAssignment").Concat(projects.Elements("ActivityExpense"))
            .Select(
                row => Number(Text(row, "AtCompletionCost"))
                    ?? Number(Text(row, "ActualCost")) + Number(Text(row, "RemainingCost")));
        return new(
            projects.Elements("Activity").ToLookup(task => Text(task, "Id") ?? "", task => new StoredTask(
                Date(Text(task, "StartDate"), Text(task, "PlannedStartDate")),
                Date(Text(task, "FinishDate"), Text(task, "PlannedFinishDate")))),
            costs.Sum());
    }

    private static StoredPlan OfXer(string text)
    {
        List<(string Table, ILookup<string, string> Values)> rows = [];
        var table = "";
        string[] fields = [];
        foreach (var cells in text.Split('\n').Select(line => line.TrimEnd('\r').Split('\t')))
        {
            table = cells is ["%T", var name, ..] ? name : table;
            fields = cells[0] == "%F" ? cells : fields;
            rows.AddRange(
                cells[0] == "%R" ? [(table, fields.Zip(cells).ToLookup(cell => cell.First, cell => cell.Second))] : []);
        }

        return new(
            rows.Where(row => row.Table == "TASK").Select(row => row.Values)
                .ToLookup(task => task["task_code"].First(), task => new StoredTask(
                Date([.. task["act_start_date"], .. task["early_start_date"], .. task["target_start_date"]]),
                Date([.. task["act_end_date"], .. task["early_end_date"], .. task["target_end_date"]]))),
            rows.Where(row => row.Table is "TASKRSRC" or "PROJCOST").Sum(row => Cost(row.Values)));

        static double? Cost(ILookup<string, string> row) => Number(row["remain_cost"].FirstOrDefault()) is { } remaining
            ? remaining + row["act_cost"].Concat(row["act_reg_cost"]).Concat(row["act_ot_cost"]).Sum(Number)
            : Number(row["target_cost"].FirstOrDefault());
    }

    private static StoredPlan OfGanttProject(XElement root) => new(
        root.Descendants("task").ToLookup(
            task => task.Attribute("id")?.Value ?? "",
            task => new StoredTask(Date(task.Attribute("start")?.Value), null)),
        Cost: null);
}
