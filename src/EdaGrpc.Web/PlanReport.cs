using EdaGrpc.V1;
using EdaGrpc.Web;
using Google.Protobuf;

// The namespace in which it was released. EdaGrpc.Server forwards the type here.
namespace EdaGrpc.Server.Web;

/// <summary>Writes a search's result as one HTML file that needs no server and no network.</summary>
public static class PlanReport
{
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    /// <summary>Renders the front and all its plans, with the charts of the server's page.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <param name="result">Its result. Without a plan, the report gives the reasons and the nearest plan.</param>
    /// <param name="chosenIndex">The place in the front of the plan that the report opens on; 0 for an empty front.</param>
    /// <returns>The document, to be saved as UTF-8.</returns>
    public static string Render(Problem problem, SolveResult result, int chosenIndex)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(result);
        ArgumentOutOfRangeException.ThrowIfNegative(chosenIndex);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(chosenIndex, Math.Max(result.Front.Count, 1));
        var data = $$"""{"problem":{{Json(problem)}},"result":{{Json(result)}},"chosenIndex":{{chosenIndex}}}""";
        return ReportTemplate.Fill(problem.Name, data);
    }

    private static string Json(IMessage message) =>
        Formatter.Format(message).Replace("<", "\\u003c", StringComparison.Ordinal);
}
