using System.CommandLine;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Reports;
using Job = BenchmarkDotNet.Jobs.Job;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>The engine's decoder against the scalar one, with BenchmarkDotNet.</summary>
internal static class DecoderCommand
{
    public static Command Create()
    {
        var (data, output) = (CommonOptions.Data(), CommonOptions.Output("decoder"));
        var set = new Option<string>("--set") { Description = "A folder or file below the data folder.", DefaultValueFactory = _ => "mmlib100" };
        var every = CommonOptions.Count("--every", "Takes every Nth file, in name order.", 27);
        var iterations = CommonOptions.Count("--iterations", "Measurements of half a second, for each decoder.", 10);
        var command = new Command("decoder", "Times the decoder against an allocation-free scalar one, on one thread.") { data, set, every, iterations, output };
        command.SetAction(parsed =>
        {
            var instances = new DataSets(parsed.GetRequiredValue(data)).Sample(parsed.GetRequiredValue(set), parsed.GetValue(every));
            DecoderBenchmark.Workloads = [.. instances.SelectMany(instance => DecoderWorkload.Of(instance.Problem))];
            var (report, folder) = (new Markdown(parsed), parsed.GetRequiredValue(output));
            if (!DecoderBenchmark.Workloads.All(workload => workload.DecodersAgree()))
            {
                return report.Publish(folder, ["The two decoders give different starts."]);
            }

            var job = Job.ShortRun.WithIterationCount(parsed.GetValue(iterations)).WithToolchain(InProcessEmitToolchain.Instance);
            var config = ManualConfig.CreateEmpty().AddJob(job).AddColumnProvider(DefaultColumnProviders.Instance).AddLogger(NullLogger.Instance).WithArtifactsPath(folder);
            if (BenchmarkRunner.Run<DecoderBenchmark>(config).Reports is not [{ ResultStatistics: { } scalar }, { ResultStatistics: not null }] reports)
            {
                return report.Publish(folder, [$"BenchmarkDotNet measured nothing. Its log is in {folder}."]);
            }

            report.Paragraph($"{DecoderBenchmark.Workloads.Length} random candidates of {instances.Length} files of {instances[0].Set}, one thread. Both decoders give the same starts.");
            report.Table(1, ["Decoder", "Mean", "Standard deviation", "Schedules a second", "Speed", "Allocated"], reports.Select(measured => new[]
            {
                measured.BenchmarkCase.Descriptor.WorkloadMethod.Name, $"{measured.ResultStatistics!.Mean / 1000:0.00} µs", $"{measured.ResultStatistics.StandardDeviation / 1000:0.00} µs",
                $"{1e9 / measured.ResultStatistics.Mean:N0}", $"{scalar.Mean / measured.ResultStatistics.Mean:0.00}×", $"{measured.GcStats.GetBytesAllocatedPerOperation(measured.BenchmarkCase)} B",
            }));
            return report.Publish(folder, []);
        });
        return command;
    }
}
