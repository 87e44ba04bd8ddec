using System.CommandLine;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Reports;
using EdaGrpc.Benchmarks.Running;
using EdaGrpc.Benchmarks.Statistics;
using EdaGrpc.Engine.Choosing;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Solving;
using Google.Protobuf;

namespace EdaGrpc.Benchmarks.Planning;

/// <summary>Holds one strategy's fronts of makespan against extra work beside a peer's.</summary>
internal static class ExtraWorkCommand
{
    private static readonly Objective[] Objectives = [Objective.Makespan, Objective.Extra];

    private static readonly Option<string> DataFolder = CommonOptions.Data();
    private static readonly Option<string> Output = CommonOptions.Output("extra-work");
    private static readonly Option<int> Extra = CommonOptions.Count("--extra", "Units that each renewable may be exceeded by.", 4);
    private static readonly Option<int> Every = CommonOptions.Count("--every", "Takes every Nth file.", 1);
    private static readonly Option<int> Skip = CommonOptions.Count("--skip", "Files to pass over first.", 0, least: 0);
    private static readonly Option<string> Set = new("--set") { Description = "A folder below the data folder.", Required = true };
    private static readonly Option<string> Run = new("--run") { Description = "As for compare.", DefaultValueFactory = _ => "eda time=1s" };
    private static readonly Option<string> Peer = new("--peer") { Description = "As for compare.", DefaultValueFactory = _ => "cp-sat time=10s" };
    private static readonly Option<bool> Resume = new("--resume") { Description = "Keeps the peer's fronts that the output folder holds." };

    public static Command Create()
    {
        var command = new Command("extra-work", "Compares fronts of makespan against extra units with a peer's.")
        {
            DataFolder, Set, Every, Skip, Extra, Run, Peer, Output, Resume,
        };
        command.SetAction(Measure);
        return command;
    }

    private static int Measure(ParseResult parsed)
    {
        var instances = new DataSets(parsed.GetRequiredValue(DataFolder)).Sample(parsed.GetRequiredValue(Set), parsed.GetValue(Every), parsed.GetValue(Skip));
        RunSettings run = RunSettings.Parse(parsed.GetRequiredValue(Run)), peer = RunSettings.Parse(parsed.GetRequiredValue(Peer));
        var solver = TrialRunner.SolverFor([run, peer], plugins: null);
        foreach (var resource in instances.SelectMany(instance => instance.Problem.Resources).Where(resource => resource.IsRenewable()))
        {
            resource.ExtraUnits = parsed.GetValue(Extra);
        }

        // Unmeasured, so that the first file does not pay for compiling.
        Solve(solver, instances[0], run);
        var rows = instances.Select(instance => new Row(Solve(solver, instance, run), Kept(parsed, instance, () => Solve(solver, instance, peer)))).ToArray();
        var proven = rows.Where(row => row.Peer.Status == SolveStatus.Optimal).ToArray();
        var (points, found) = (proven.Sum(row => row.Peer.Front.Count), proven.Sum(row => row.Peer.Front.Count(row.Matches)));
        var report = new Markdown(parsed);
        report.Table(0, ["Files", "Proven by the peer", "Their points", "Found", "More hypervolume", "As much", "Less", "Mean", "The peer's mean"],
        [[
            $"{rows.Length}", $"{proven.Length}", $"{points}", points == 0 ? "" : $"{found} ({100.0 * found / points:0.0}%)",
            $"{rows.Count(row => row.Volume > row.PeerVolume)}", $"{rows.Count(row => row.Volume == row.PeerVolume)}",
            $"{rows.Count(row => row.Volume < row.PeerVolume)}", $"{rows.Average(row => row.Volume):0.0000}", $"{rows.Average(row => row.PeerVolume):0.0000}",
        ]]);
        var beaten = instances.Zip(rows).Where(pair => pair.Second.Peer.Status == SolveStatus.Optimal && pair.Second.Volume > pair.Second.PeerVolume);
        return report.Publish(parsed.GetRequiredValue(Output), [.. beaten.Select(pair => $"{pair.First.File}: a proven front was beaten.")]);
    }

    private static SolveResult Solve(Solver solver, Instance instance, RunSettings run) =>
        solver.Solve(new SolveRequest { Problem = instance.Problem, Options = new(run.Options) { Seed = 1, Objectives = { Objectives } } });

    private static SolveResult Kept(ParseResult parsed, Instance instance, Func<SolveResult> solve)
    {
        var path = Path.Combine(parsed.GetRequiredValue(Output), "peer", $"{instance.File}.binpb");
        if (parsed.GetValue(Resume) && File.Exists(path))
        {
            return SolveResult.Parser.ParseFrom(File.ReadAllBytes(path));
        }

        var result = solve();
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, result.ToByteArray());
        return result;
    }

    private sealed record Row(SolveResult Own, SolveResult Peer)
    {
        private readonly CommonBox box = new(Own.Front.Concat(Peer.Front).Select(plan => plan.ToPoint()), Objectives);

        public double Volume => box.HypervolumeOf(Own.Front.Select(plan => plan.ToPoint()));

        public double PeerVolume => box.HypervolumeOf(Peer.Front.Select(plan => plan.ToPoint()));

        public bool Matches(Plan exact) => Own.Front.Any(plan => plan.Makespan == exact.Makespan && plan.Extra == exact.Extra);
    }
}
