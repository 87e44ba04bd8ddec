using System.CommandLine;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Formats;

namespace EdaGrpc.Benchmarks.Fidelity;

/// <summary>Holds what we make of other programs' files against what the files themselves say.</summary>
internal static class FidelityCommand
{
    private const double CostTolerance = 0.005;

    private static readonly Argument<string> Folder =
        new("folder") { Description = "Holds Project XML, P6, GanttProject or ProjectLibre files, at any depth." };
    private static readonly Option<string> Output = CommonOptions.Output("fidelity");
    private static readonly Option<bool> Details =
        new("--details") { Description = "Lists each file's first differences, and its warnings about them." };

    public static Command Create()
    {
        var command = new Command(
            "fidelity",
            "Solves each file, compares its dates and cost without resource limits with its own, and exports and "
            + "imports it again.")
        {
            Folder, Details, Output,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        List<(string Name, FileFidelity Result)> files = [];
        List<string> refusals = [];
        foreach (var path in Directory.GetFiles(
            parsed.GetRequiredValue(Folder), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            try
            {
                files.Add((Path.GetFileName(path), FileFidelity.Of(path)));
            }
            catch (ProblemFormatException error)
            {
                refusals.Add($"- {Path.GetFileName(path)}: {error.Failure.Faults[0].Cause}");
            }
        }

        var report = new Markdown(parsed);
        report.Table(
            textColumns: 2,
            [
                "File", "Format", "Tasks", "Begun", "On own dates", "Without status date", "Own cost", "Our cost",
                "Plan", "Reads back",
            ],
            files.Select(file => Row(file.Name, file.Result)));
        var results = files.ConvertAll(file => file.Result);
        var dated = Math.Max(1.0, results.Sum(result => result.Dated));
        var costed = results.FindAll(result => result.OwnCost > 0);
        report.Paragraph(
            $"{results.Count(result => result.HasPlan)} of {results.Count} files give a plan; "
            + $"{results.Count(result => result.Begun > 0)} have progress. "
            + $"Of {dated:N0} tasks with dates, {results.Sum(result => result.OnOwnDates) / dated:P1} are on them "
            + "without resource limits, and "
            + $"{results.Sum(result => result.OnOwnDatesWithoutNow) / dated:P1} if the status date holds nothing back "
            + "either. "
            + $"{costed.Count(result => Math.Abs((result.Cost / result.OwnCost!.Value) - 1) <= CostTolerance)} of "
            + $"{costed.Count} files with a cost "
            + $"are within {CostTolerance:P1} of it. {results.Count(result => result.ChangeByExport is null)} read "
            + "back from an export unchanged.");
        report.Paragraph(refusals.Count == 0 ? "" : $"Refused:\n\n{string.Join('\n', refusals)}");
        foreach (var (name, result) in files.Where(file => parsed.GetValue(Details) && file.Result.Remarks.Count > 0))
        {
            report.Paragraph($"{name}\n{string.Concat(result.Remarks.Select(remark => $"\n- {remark}"))}");
        }

        return report.Publish(
            parsed.GetRequiredValue(Output),
            [.. files.Where(file => !file.Result.HasPlan).Select(file => $"{file.Name} gives no plan.")]);
    }

    private static string[] Row(string name, FileFidelity result) =>
    [
        name,
        result.Format,
        $"{result.Dated}",
        $"{result.Begun}",
        $"{result.OnOwnDates}",
        $"{result.OnOwnDatesWithoutNow}",
        $"{result.OwnCost:N2}",
        $"{result.Cost:N2}",
        result.HasPlan ? "yes" : "no",
        result.ChangeByExport is null ? "yes" : "no",
    ];
}
