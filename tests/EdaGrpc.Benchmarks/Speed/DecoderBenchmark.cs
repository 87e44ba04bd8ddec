using BenchmarkDotNet.Attributes;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>One whole decoding for each operation, going round the workloads.</summary>
[MemoryDiagnoser]
public class DecoderBenchmark
{
    private readonly DecoderWorkload[] workloads = Workloads;
    private int next;

    /// <summary>Set by the command; the benchmark runs in its process.</summary>
    internal static DecoderWorkload[] Workloads { get; set; } = [];

    [Benchmark(Baseline = true)]
    public int Scalar()
    {
        var workload = Next();
        return workload.Scalar.Decode(workload.Candidate);
    }

    [Benchmark]
    public int Engine()
    {
        var workload = Next();
        workload.Engine.Decode(workload.Candidate);
        return workload.Candidate.Times.Makespan;
    }

    private DecoderWorkload Next() => workloads[next = next + 1 == workloads.Length ? 0 : next + 1];
}
