using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using EdaGrpc.Benchmarks.Statistics;

namespace EdaGrpc.Benchmarks.Reports;

/// <summary>A report. It opens with the command and the machine that made it.</summary>
internal sealed class Markdown
{
    private readonly StringBuilder text = new();

    public Markdown(ParseResult command)
    {
        var words = command.Tokens.Select(token => token.Value.Contains(' ', StringComparison.Ordinal) ? $"\"{token.Value}\"" : token.Value);
        Paragraph($"```sh\ndotnet run --project tests/EdaGrpc.Benchmarks -- {string.Join(' ', words)}\n```");
        var processor = (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";
        Paragraph($"{processor}, {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.");
    }

    /// <summary>The columns that <see cref="Cells"/> fills.</summary>
    public static string[] TestColumns => ["Better", "Equal", "Worse", "Wilcoxon p"];

    /// <summary>For a measure of which less is better.</summary>
    public static string[] Cells(SignedRankTest test) =>
        [$"{test.Lower}", $"{test.Equal}", $"{test.Higher}", test.PValue < 0.0001 ? "< 0.0001" : $"{test.PValue:0.####}"];

    public void Paragraph(string paragraph) => text.Append(paragraph).Append("\n\n");

    /// <summary>Leaves out each column that is empty in every row, and a table without rows.</summary>
    /// <param name="textColumns">How many columns, from the left, are not numbers.</param>
    /// <param name="header">The columns' names.</param>
    /// <param name="rows">A cell for each column.</param>
    public void Table(int textColumns, string[] header, IEnumerable<string[]> rows)
    {
        string[][] body = [.. rows];
        var shown = Enumerable.Range(0, header.Length).Where(column => body.Any(row => row[column].Length > 0)).ToArray();
        string[][] lines = [header, [.. header.Select((_, column) => column < textColumns ? "---" : "---:")], .. body];
        if (shown.Length > 0)
        {
            Paragraph(string.Join('\n', lines.Select(line => $"| {string.Join(" | ", shown.Select(column => line[column]))} |")));
        }
    }

    /// <summary>Prints the report and saves it as report.md.</summary>
    /// <returns>The exit code: 1 if there are faults.</returns>
    public int Publish(string folder, IReadOnlyList<string> faults)
    {
        if (faults.Count > 0)
        {
            Paragraph($"**Wrong results: {faults.Count}.**\n\n{string.Join('\n', faults.Select(fault => $"- {fault}"))}");
        }

        var report = text.ToString().TrimEnd() + "\n";
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "report.md"), report);
        Console.Write(report);
        return faults.Count > 0 ? 1 : 0;
    }
}
