using System.Text;
using EdaGrpc.Cli.Display;
using EdaGrpc.Formats;
using EdaGrpc.Server.Web;

namespace EdaGrpc.Cli.Planning;

/// <summary>A file for the chosen plan, in the format that its extension names.</summary>
internal sealed class PlanFile(OutputFile file)
{
    public const string Extensions = ".json, .csv, .xlsx, .xml (Microsoft Project) or .html (a report with the whole front)";

    // Null for the report.
    private readonly PlanFormat? _format = Path.GetExtension(file.Name).ToLowerInvariant() is ".html" or ".htm"
        ? null
        : PlanWriter.FormatOf(file.Name) ?? throw new CommandException($"--output {file.Name}: The name must end in {Extensions}.");

    public void Write(Problem problem, SolveResult result, int chosen)
    {
        if (_format is { } format)
        {
            var export = PlanWriter.Write(problem, result.Front[chosen], format);
            file.Write(export.Content.Span);
            Terminal.Warn(export.Warnings);
        }
        else
        {
            file.Write(Encoding.UTF8.GetBytes(PlanReport.Render(problem, result, chosen)));
        }

        Terminal.Note($"Wrote plan {chosen + 1} to {file.Name}: {new Figures(problem).Describe(result.Front[chosen])}.");
    }
}
