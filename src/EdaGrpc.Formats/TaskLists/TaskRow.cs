using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A task of a list, with a row for each of its modes.</summary>
internal sealed class TaskRow(Activity activity, int level, List<Row> rows) : OutlineRow(activity, level)
{
    public List<Row> Rows => rows;

    /// <summary>The task's value in a column. Any of its rows may give it, but they must agree.</summary>
    public Cell? Value(Column column) => rows.Select(row => row[column]).Where(cell => !cell.IsNothing).DistinctBy(cell => cell.Text).Take(2).ToList() switch
    {
        [var first, var other] => throw other.Error($"{other.Quoted} differs from {first.Quoted} in row {first.Row.Source.Number}, which is the same task."),
        var cells => cells.FirstOrDefault(),
    };
}
