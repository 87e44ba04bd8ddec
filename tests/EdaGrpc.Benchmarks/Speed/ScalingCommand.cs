using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Engine.Solving;
using EdaGrpc.Strategies;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>Time for each schedule, time to the first plan and peak memory on large problems. Each size gets a new process, so it starts cold and its peak is its own.</summary>
internal static class ScalingCommand
{
    private const string SingleName = "scaling-single";

    public static Command Create()
    {
        var sizes = new Option<int[]>("--sizes") { Description = "Numbers of activities.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [1_000, 10_000] };
        var run = new Option<string>("--run") { Description = "As for compare.", DefaultValueFactory = _ => "eda time=5s" };
        var calendars = CommonOptions.Count("--calendars", "Generates a site in hours with so many calendars, instead of a plain problem.", 0, least: 0);
        var (objectives, output) = (CommonOptions.Objectives("makespan,cost"), CommonOptions.Output("scaling"));
        var command = new Command("scaling", "Solves generated problems of growing size.") { sizes, calendars, run, objectives, output };
        command.SetAction(parsed =>
        {
            var rows = parsed.GetRequiredValue(sizes).Select(size => MeasureInNewProcess(size, parsed.GetValue(calendars), parsed.GetRequiredValue(run), parsed.GetRequiredValue(objectives))).ToArray();
            var report = new Markdown(parsed);
            report.Paragraph($"`{parsed.GetRequiredValue(run)}`, objectives {parsed.GetRequiredValue(objectives)}, a new process for each size. The first plan is timed from the request, "
                + "with validation and just-in-time compiling. Time for each schedule is wall-clock time, over all threads, from the first plan to the last generation.");
            report.Table(0, ["Activities", "First plan", "Each schedule", "Against the first row", "Peak memory", "Whole call", "Plans", "Least makespan", "Its lower bound"], rows.Select(row => new[]
            {
                $"{row.Activities:N0}", $"{row.FirstPlanSeconds:0.00} s", $"{row.MicrosecondsPerSchedule:N1} µs", $"{row.MicrosecondsPerSchedule / rows[0].MicrosecondsPerSchedule:0.0}×",
                $"{row.PeakBytes / 1e6:0} MB", $"{row.Seconds:0.00} s", $"{row.Plans}", $"{row.Makespan:N0}", $"{row.LowerBound:N0}",
            }));
            return report.Publish(parsed.GetRequiredValue(output), [.. rows.Where(row => row.Plans == 0).Select(row => $"No plan for {row.Activities} activities.")]);
        });
        return command;
    }

    /// <summary>What the new process runs. It prints a <see cref="Measurement"/> as JSON.</summary>
    public static Command CreateSingle()
    {
        var (size, run, objectives) = (new Argument<int>("size"), new Argument<string>("run"), new Argument<string>("objectives"));
        var calendars = new Argument<int>("calendars");
        var command = new Command(SingleName) { size, calendars, run, objectives };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var options = new SolveOptions(RunSettings.Parse(parsed.GetRequiredValue(run)).Options) { Seed = 1, Objectives = { CommonOptions.ParseObjectives(parsed.GetRequiredValue(objectives)) } };
            var problem = parsed.GetValue(calendars) is > 0 and var count
                ? ShiftProblem.Generate(parsed.GetValue(size), count, seed: 1)
                : LargeProblem.Generate(parsed.GetValue(size), seed: 1);
            Console.WriteLine(JsonSerializer.Serialize(Measure(new SolveRequest { Problem = problem, Options = options })));
        });
        return command;
    }

    private static Measurement MeasureInNewProcess(int size, int calendars, string run, string objectives)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ScalingCommand).Assembly.Location, SingleName, $"{size}", $"{calendars}", run, objectives]) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? JsonSerializer.Deserialize<Measurement>(output)! : throw new IOException($"The search of {size} activities failed.");
    }

    private static Measurement Measure(SolveRequest request)
    {
        var watch = new Watch();
        var result = new Solver(BuiltInStrategies.All).Prepare(request).Run(watch);
        var (first, last) = (watch.First?.Generation ?? new Generation(), watch.Last?.Generation ?? new Generation());
        var (time, schedules) = last.Schedules > first.Schedules ? (last.Elapsed - first.Elapsed, last.Schedules - first.Schedules) : (result.Summary.Elapsed, result.Summary.Schedules);
        return new(
            request.Problem.Activities.Count, watch.FirstPlanSeconds, time.ToTimeSpan().TotalMicroseconds / Math.Max(1, schedules), watch.Clock.Elapsed.TotalSeconds,
            Process.GetCurrentProcess().PeakWorkingSet64, result.Front.Count, result.Front.Min(plan => (int?)plan.Makespan), result.Summary.LowerBounds.Makespan);
    }

    private sealed record Measurement(int Activities, double? FirstPlanSeconds, double MicrosecondsPerSchedule, double Seconds, long PeakBytes, int Plans, int? Makespan, int LowerBound);

    /// <summary>Keeps only two generations, since each holds its plans and would count towards the peak.</summary>
    private sealed class Watch : ISolveObserver
    {
        public Stopwatch Clock { get; } = Stopwatch.StartNew();

        public double? FirstPlanSeconds { get; private set; }

        public SearchProgress? First { get; private set; }

        public SearchProgress? Last { get; private set; }

        public void OnStarted(Started started)
        {
        }

        public void OnGeneration(SearchProgress progress)
        {
            Last = progress;
            if (First is null && progress.Generation.Front.Count > 0)
            {
                (First, FirstPlanSeconds) = (progress, Clock.Elapsed.TotalSeconds);
            }
        }
    }
}
