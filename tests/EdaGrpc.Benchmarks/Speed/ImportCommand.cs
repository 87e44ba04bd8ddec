using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Formats;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>Time and peak memory to import a large file of each format, and how the time grows with its size.</summary>
internal static class ImportCommand
{
    private const string SingleName = "import-single";
    private const int Growth = 10;
    private const int WarmRuns = 2;

    public static Command Create()
    {
        var rows = CommonOptions.Count("--rows", "The tasks in each large file.", 50_000, least: 500);
        var formats = new Option<string[]>("--formats")
        {
            Description = "By default all.",
            AllowMultipleArgumentsPerToken = true,
            DefaultValueFactory = _ => [.. LargeFiles.Formats],
        };
        var output = CommonOptions.Output("import");
        var command = new Command("import", "Imports a large generated file of each format.") { rows, formats, output };
        command.SetAction(parsed =>
        {
            var count = parsed.GetValue(rows);
            var results = parsed.GetRequiredValue(formats)
                .ToDictionary(format => format, format => Measure(format, count));
            var report = new Markdown(parsed);
            report.Paragraph(
                $"{count:N0} tasks, in a new process for each format. The first import includes just-in-time "
                    + "compiling. Growth compares later imports of the file with those "
                    + $"of one of {count / Growth:N0} tasks.");
            report.Table(
                1,
                ["Format", "Size", "First import", "Its CPU time", "Peak memory", "Later imports", "Growth"],
                results.Select(row => new[]
                {
                    row.Key, $"{row.Value.Bytes / 1e6:0.0} MB", $"{row.Value.FirstSeconds:0.00} s",
                    $"{row.Value.CpuSeconds:0.00} s",
                    $"{row.Value.PeakBytes / 1e6:0} MB", $"{row.Value.LargeSeconds:0.00} s",
                    $"{row.Value.LargeSeconds / row.Value.SmallSeconds:0.0}×",
                }));

            // Summaries are rows too, so a few are no activities.
            var faults = results.Where(row => row.Value.Activities < count * 0.8)
                .Select(row => $"{row.Key} gave only {row.Value.Activities} activities.");
            return report.Publish(parsed.GetRequiredValue(output), [.. faults]);
        });
        return command;
    }

    /// <summary>What the new process runs. It prints a <see cref="Measurement"/> as JSON.</summary>
    public static Command CreateSingle()
    {
        var large = new Argument<string>("large");
        var small = new Argument<string>("small");
        var command = new Command(SingleName) { large, small };
        command.Hidden = true;
        command.SetAction(parsed =>
            Console.WriteLine(
                JsonSerializer.Serialize(MeasureHere(parsed.GetRequiredValue(large), parsed.GetRequiredValue(small)))));
        return command;
    }

    private static Measurement Measure(string format, int rows)
    {
        var folder = Directory.CreateTempSubdirectory("eda-import-");
        try
        {
            var large = LargeFiles.Write(format, rows, Path.Combine(folder.FullName, "large"));
            var small = LargeFiles.Write(format, rows / Growth, Path.Combine(folder.FullName, "small"));
            string[] arguments = [typeof(ImportCommand).Assembly.Location, SingleName, large, small];
            using var process = Process.Start(
                new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? JsonSerializer.Deserialize<Measurement>(output)!
                : throw new IOException($"The import of {format} failed.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Measurement MeasureHere(string large, string small)
    {
        var clock = Stopwatch.StartNew();
        var activities = ProblemReader.ReadFile(large).Problem.Activities.Count;
        var firstSeconds = clock.Elapsed.TotalSeconds;
        var cpuSeconds = Environment.CpuUsage.TotalTime.TotalSeconds;
        var peakBytes = Process.GetCurrentProcess().PeakWorkingSet64;
        return new(
            new FileInfo(large).Length,
            activities,
            firstSeconds,
            cpuSeconds,
            peakBytes,
            Mean(large, WarmRuns),
            Mean(small, WarmRuns * Growth));
    }

    /// <summary>
    /// Runs are timed together, so that small files pay for collecting their garbage as large ones do.
    /// </summary>
    private static double Mean(string path, int runs)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        for (var run = 0; run < runs; run++)
        {
            ProblemReader.ReadFile(path);
        }

        return clock.Elapsed.TotalSeconds / runs;
    }

    private sealed record Measurement(
        long Bytes, int Activities, double FirstSeconds, double CpuSeconds, long PeakBytes, double LargeSeconds,
        double SmallSeconds);
}
