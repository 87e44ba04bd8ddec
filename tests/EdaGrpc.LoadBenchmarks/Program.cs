using System.CommandLine;
using EdaGrpc.LoadBenchmarks;

// Each takes the share of its full length that is to be run.
var benchmarks = new Dictionary<string, Func<double, Task<Finding[]>>>
{
    ["overload"] = share => Overload.RunAsync(TimeSpan.FromSeconds(60 * share)),
    ["watchers"] = share => Watchers.RunAsync(TimeSpan.FromSeconds(10 * share)),
    ["failover"] = share => Failover.RunAsync(TimeSpan.FromSeconds(15 * share)),
    ["proxy"] = share => Proxy.RunAsync(TimeSpan.FromSeconds(30 * share)),
    ["streaming"] = share => Streaming.RunAsync(TimeSpan.FromSeconds(60 * share)),
    ["memory"] = share => SmallHeap.RunAsync(TimeSpan.FromSeconds(45 * share)),
    ["estimates"] = _ => Estimates.RunAsync(),
    ["chaos"] = Chaos.RunAsync,
};
var names = new Argument<string[]>("benchmarks") { Description = "Which to run. Default: all." }.AcceptOnlyFromAmong([.. benchmarks.Keys]);
var scale = new Option<int>("--percent")
{
    Description = "Shortens every run, for a trial run.",
    DefaultValueFactory = _ => 100,
};
var command = new RootCommand("Measures the service under load, on loopback. Exits with 1 if a target is missed.") { names, scale };
command.SetAction(async (parsed, _) =>
{
    var allMet = true;
    Console.WriteLine("| benchmark | measure | result | target | met |\n| --- | --- | --- | --- | --- |");
    foreach (var name in parsed.GetValue(names) is [_, ..] chosen ? chosen : [.. benchmarks.Keys])
    {
        foreach (var finding in await benchmarks[name](Math.Clamp(parsed.GetValue(scale), 5, 100) / 100.0))
        {
            allMet &= finding.IsMet;
            Console.WriteLine($"| {name} | {finding.Measure} | {finding.Result} | {finding.Target} | {(finding.IsMet ? "yes" : "NO")} |");
        }
    }

    return allMet ? 0 : 1;
});
return await command.Parse(args).InvokeAsync();
