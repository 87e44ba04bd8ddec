using System.Xml.Linq;
using EdaGrpc.Benchmarks.Data;
using EdaGrpc.Benchmarks.Paper;
using EdaGrpc.Benchmarks.Speed;
using Google.Protobuf;

namespace EdaGrpc.Benchmarks.Tests;

/// <summary>The commands, on a data folder whose right answers are plain: each file is one activity that takes 10 periods for 8, or 20 for 4.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("eda-benchmarks-").FullName;

    public CommandTests()
    {
        var problem = new Problem { Activities = { new Activity { Id = "a", Modes = { new Mode { Duration = 10, FixedCost = 8 }, new Mode { Duration = 20, FixedCost = 4 } } } } };
        Directory.CreateDirectory(Path.Combine(folder, "set"));
        foreach (var name in "abcd")
        {
            File.WriteAllText(Path.Combine(folder, "set", $"{name}.json"), JsonFormatter.Default.Format(problem));
        }

        Know("a.json,5,5,10", "b.json,5,,infeasible", "c.json,5,5,16", "d.json,5,5,20");
    }

    private string Output => Path.Combine(folder, "output");

    private string Report => File.ReadAllText(Path.Combine(Output, "report.md"));

    private string Table => Path.Combine(Output, "results.csv");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void The_table_gives_gaps_and_shares_and_a_record_is_kept()
    {
        Assert.Equal(0, Compare("--run", "ga schedules=50", "--run", "eda schedules=50", "--seeds", "2", "--parallel", "2", "--json"));

        // The gaps are 0%, -37.5% and -50%.
        Assert.Contains("| ga schedules=50 | -29.167% | 100.0% (6/6) | 100.000% | 10.00 | 6 |", Report);
        Assert.Contains("| eda schedules=50 | makespan | 0 | 3 | 0 | 1 |", Report);
        Assert.Contains("| set/d.json | ga schedules=50 | 10 | 20 |", Report);
        Assert.Equal(12, CsvTable.Parse(File.ReadAllText(Table)).Count);
        Assert.Equal(10, SolveResult.Parser.ParseJson(File.ReadAllText(Path.Combine(Output, "records/set/d.json.10.json"))).Front[0].Makespan);
        Assert.Single(File.ReadAllLines(Path.Combine(Output, "plans/ga_schedules_50/seed-2/set/a.json.json")));
    }

    [Fact]
    public void Fronts_are_held_against_the_exact_ones()
    {
        File.WriteAllText(Path.Combine(folder, "exact-fronts.jsonl"), """{"file":"set/a.json","points":[[10,8],[15,6],[20,4]]}""");

        Assert.Equal(0, Compare("--run", "ga schedules=50", "--run", "ga schedules=1", "--objectives", "makespan,cost"));

        Assert.Contains("| 66.7% (2/3) | 100.0% (3/3) |", Report);
        Assert.Contains("| ga schedules=1 | hypervolume | 3 | 0 | 0 | 0.25 |", Report);
    }

    [Theory]
    [InlineData("a.json,5,11,12", "The plan of makespan 10 and cost 8 is better than what is proven possible.")]
    [InlineData("a.json,5,5,8", "The makespan's lower bound is given as 10, but a plan of 8 is known.")]
    public void A_result_that_contradicts_what_is_known_fails_the_command(string known, string fault)
    {
        Know(known);

        Assert.Equal(1, Compare("--run", "ga schedules=50"));
        Assert.Contains($"set/a.json, ga schedules=50, seed 1: {fault}", Report);
    }

    [Fact]
    public void A_resumed_trial_keeps_whole_rows_and_runs_the_rest()
    {
        Compare("--run", "ga schedules=50");
        var (rows, report) = (File.ReadAllLines(Table), Report);
        File.WriteAllText(Table, $"{rows[0]}\n{rows[1]}\n{rows[2][..20]}");

        Assert.Equal(0, Compare("--run", "ga schedules=50", "--resume"));

        Assert.Equal(rows[..2], File.ReadAllLines(Table)[..2]);
        Assert.Equal(["set/a.json", "set/c.json", "set/d.json"], CsvTable.Parse(File.ReadAllText(Table)).Select(row => row["file"]));
        Assert.All(new[] { report, Report }, text => Assert.Contains("| -29.167% | 100.0% (3/3) |", text));
        Assert.Equal(2, Compare("--run", "ga schedules=50", "--resume", "--objectives", "cost"));
    }

    [Fact]
    public void A_timed_run_is_drawn_and_its_line_ends_at_the_tables_gap()
    {
        Assert.Equal(0, Compare("--run", "ga time=60s"));

        Assert.Contains(XDocument.Load(Path.Combine(Output, "gap-against-time.svg")).Descendants(), element => element.Value == "ga time=60s: -29.17%");
    }

    [Theory]
    [InlineData("ga time=1")]
    [InlineData("ga fast")]
    [InlineData("ga colour=red schedules=5")]
    [InlineData("ga time=1s", "--parallel", "2")]
    [InlineData("ga schedules=5", "--skip", "9")]
    public void Bad_input_is_refused_before_earlier_results_are_touched(string run, params string[] more)
    {
        Directory.CreateDirectory(Output);
        File.WriteAllText(Table, "earlier");

        Assert.Equal(2, Compare(["--run", run, .. more]));
        Assert.Equal("earlier", File.ReadAllText(Table));
    }

    [Fact]
    public void A_sample_is_every_nth_feasible_file_in_name_order()
    {
        Assert.Equal(["set/a.json", "set/d.json"], new DataSets(folder).Sample("set", every: 2).Select(instance => instance.File));
        Assert.Equal(["set/c.json"], new DataSets(folder).Sample("set", every: 2, skip: 1).Select(instance => instance.File));
    }

    [Fact]
    public void The_first_experiment_counts_the_papers_impossible_makespans()
    {
        string[] files = ["psplib-mm/c15/c159_1.mm", "psplib-mm/c15/c159_2.mm", "psplib-mm/j30/j301_1.mm"];
        string[] printed = ["18,300,18,294", "22,288,21,290", "40,508,40,506"];
        Directory.CreateSymbolicLink(Path.Combine(folder, "psplib-mm"), TestEnvironment.PublicData("psplib-mm"));
        File.Copy(TestEnvironment.PublicData("best-known.csv"), Path.Combine(folder, "best-known.csv"), overwrite: true);
        var tables = Path.Combine(folder, "tables.csv");
        File.WriteAllLines(
            tables, ["file,ga_makespan,ga_cost,eda_makespan,eda_cost", .. files.Zip(printed, (a, b) => $"{a},{b}")]);
        string[] experiment = ["experiment-1", "--data", folder, "--tables", tables, "--seeds", "1", "--output", Output];

        Assert.Equal(2, Program.Main(experiment));
        Assert.Equal(0, Program.Main(["prove-fronts", "--data", folder, "--files", .. files]));
        Assert.Equal(0, Program.Main(experiment));

        Assert.Contains("| Algorithm 1 in the paper | 19.50 | 292.0 | 1 | 1 |", Report);
        Assert.Contains(@"| c159_2 | 29 / 266 | 21\* / 290 | 22\* / 288 |", Report);
        Assert.Contains(@"| j301_1 | infeasible | 40\* / 506\* | 40\* / 508\* | infeasible | infeasible | infeasible |", Report);
    }

    [Fact]
    public void The_second_experiment_runs_on_a_seeded_case_of_the_papers_shape()
    {
        Assert.Equal(0, Program.Main(["experiment-2", "--seeds", "1", "--generations", "1", "--output", Output]));

        Assert.Contains("5 projects, 502 activities and 21 people", Report);
        Assert.All(CsvTable.Parse(File.ReadAllText(Table)), row => Assert.Equal(double.Parse(row["total_delay"], null) / 5, double.Parse(row["mean_project_duration"], null), 9));
        Assert.Equal(SoftwarePortfolio.Generate(7), SoftwarePortfolio.Generate(7));
        Assert.NotEqual(SoftwarePortfolio.Generate(7).Activities, SoftwarePortfolio.Generate(8).Activities);
    }

    [Fact]
    public void Scaling_reports_a_row_for_each_size()
    {
        Assert.Equal(0, Program.Main(["scaling", "--sizes", "50", "--run", "ga schedules=300", "--output", Output]));

        Assert.Matches(@"\| 50 \| [\d.]+ s \| [\d.,]+ µs \| 1.0× \| [1-9]\d+ MB \|", Report);
    }

    [Fact]
    public void Size_reports_a_row_for_each_pool_and_goal()
    {
        string[] small = ["--activities", "50", "--people", "20", "--run", "eda schedules=20"];
        Assert.Equal(0, Program.Main(["size", .. small, "--output", Output]));

        Assert.Matches(@"\| pool-paced.json \| eda schedules=20 \| makespan,cost \|.* [1-9]\d+ MB \| [1-9]", Report);
    }

    [Fact]
    public void The_scalar_decoder_gives_the_engines_starts_and_allocates_nothing()
    {
        var workloads = Enumerable.Range(0, 10).SelectMany(seed => DecoderWorkload.Of(RandomProblems.Plain(seed, activities: 40))).ToArray();
        Assert.All(workloads, workload => Assert.True(workload.DecodersAgree()));

        var before = GC.GetAllocatedBytesForCurrentThread();
        workloads[0].Scalar.Decode(workloads[0].Candidate);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private void Know(params string[] rows) =>
        File.WriteAllLines(Path.Combine(folder, "best-known.csv"), ["file,critical_path,lower_bound,best_makespan", .. rows.Select(row => $"set/{row}")]);

    private int Compare(params string[] arguments) => Program.Main(["compare", "--data", folder, "--sets", "set", "--threads", "1", "--output", Output, .. arguments]);
}
