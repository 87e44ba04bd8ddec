using System.Net;
using System.Security.Cryptography;
using System.Text;
using EdaGrpc.V1;
using EdaGrpc.Web;
using Google.Protobuf;

// The namespace in which it was released. EdaGrpc.Server forwards the type here.
namespace EdaGrpc.Server.Web;

/// <summary>Writes a search's result as one HTML file that needs no server and no network.</summary>
public static class PlanReport
{
    private static readonly string[] StyleSheets = ["base", "layout", "plan", "charts", "time-grid"];
    private static readonly string Script = ModuleBundler.Bundle("report.js");
    private static readonly string Style = string.Concat(StyleSheets.Select(name => WebAssets.Files[$"styles/{name}.css"]));
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    /// <summary>Renders the front and all its plans, with the charts of the server's page.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <param name="result">Its result. Without a plan, the report gives the reasons.</param>
    /// <param name="chosenIndex">The place in the front of the plan that the report opens on; 0 for an empty front.</param>
    /// <returns>The document, to be saved as UTF-8.</returns>
    public static string Render(Problem problem, SolveResult result, int chosenIndex)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(result);
        ArgumentOutOfRangeException.ThrowIfNegative(chosenIndex);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(chosenIndex, Math.Max(result.Front.Count, 1));
        return $$"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src '{{Hash(Script)}}'; style-src '{{Hash(Style)}}'; img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{WebUtility.HtmlEncode(problem.Name.Length > 0 ? problem.Name : "Project plan")}}</title>
            <link rel="icon" href="data:image/svg+xml,{{Uri.EscapeDataString(WebAssets.Files["icon.svg"])}}">
            <style>{{Style}}</style>
            </head>
            <body>
            <noscript>This report draws its charts with JavaScript.</noscript>
            <script id="report-data" type="application/json">{"problem":{{Json(problem)}},"result":{{Json(result)}},"chosenIndex":{{chosenIndex}}}</script>
            <script type="module">{{Script}}</script>
            </body>
            </html>

            """;
    }

    // Without a '<', no name can close the element that holds the data.
    private static string Json(IMessage message) =>
        Formatter.Format(message).Replace("<", "\\u003c", StringComparison.Ordinal);

    private static string Hash(string text) => $"sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}";
}
