using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists.Values;

/// <summary>How much faster work may go, and at what factor of the rate: <c>25%</c>, <c>25%@2</c>, <c>no</c>.</summary>
internal static class OvertimeText
{
    private const int MaxPercent = 200;

    public static Overtime Read(Cell cell)
    {
        if (Cell.YesOrNo(cell.Text) == false)
        {
            return new Overtime();
        }

        var parts = cell.Text.Split(["@", " at ", " a "], 2, StringSplitOptions.None);
        var speedup = cell.Part(parts[0]);
        if (!NumberText.IsNumber(speedup)
            || NumberText.Read(speedup) is not ( >= 0 and <= MaxPercent and var percent, "%"))
        {
            throw cell.Error($"{cell.Quoted} is not overtime. Write how much faster the work may go, from 0% to "
                + $"{MaxPercent}%, and perhaps the factor of the rate: 25% or 25%@1.5.");
        }

        var overtime = new Overtime { Speedup = (double)(percent / 100) };
        if (parts is [_, var factor])
        {
            overtime.RateFactor = NumberText.Read(cell.Part(factor)) is ( >= 1 and var times, "" or "x" or "×")
                ? (double)times
                : throw cell.Error(
                    $"{cell.Quoted} pays less for overtime than for other work. The factor must be 1 or more.");
        }

        return overtime;
    }

    public static string? Write(Overtime? overtime) => overtime is null ? null
        : $"{NumberText.Write((decimal)overtime.Speedup * 100)}%"
            + (overtime.HasRateFactor ? $"@{NumberText.Write(decimal.CreateSaturating(overtime.RateFactor))}" : "");
}
