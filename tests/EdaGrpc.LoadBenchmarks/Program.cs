using System.CommandLine;
using EdaGrpc.LoadBenchmarks;

var benchmarks = new Dictionary<string, (Func<TimeSpan, Task<Finding[]>> Run, int Seconds)>
{
    ["overload"] = (Overload.RunAsync, 60),
    ["watchers"] = (Watchers.RunAsync, 10),
    ["failover"] = (Failover.RunAsync, 15),
    ["proxy"] = (Proxy.RunAsync, 30),
    ["streaming"] = (Streaming.RunAsync, 60),
};
var names = new Argument<string[]>("benchmarks") { Description = "Which to run. Default: all." }.AcceptOnlyFromAmong([.. benchmarks.Keys]);
var scale = new Option<int>("--percent") { Description = "Shortens every duration, for a trial run.", DefaultValueFactory = _ => 100 };
var command = new RootCommand("Measures the service under load, on loopback. Exits with 1 if a target is missed.") { names, scale };
command.SetAction(async (parsed, _) =>
{
    var allMet = true;
    Console.WriteLine("| benchmark | measure | result | target | met |\n| --- | --- | --- | --- | --- |");
    foreach (var name in parsed.GetValue(names) is [_, ..] chosen ? chosen : [.. benchmarks.Keys])
    {
        var (run, seconds) = benchmarks[name];
        foreach (var finding in await run(TimeSpan.FromSeconds(seconds * Math.Clamp(parsed.GetValue(scale), 10, 100) / 100.0)))
        {
            allMet &= finding.IsMet;
            Console.WriteLine($"| {name} | {finding.Measure} | {finding.Result} | {finding.Target} | {(finding.IsMet ? "yes" : "NO")} |");
        }
    }

    return allMet ? 0 : 1;
});
return await command.Parse(args).InvokeAsync();
