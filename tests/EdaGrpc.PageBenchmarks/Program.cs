// Usage: EdaGrpc.PageBenchmarks [ACTIVITIES [CHROMIUM]]
using System.Globalization;
using EdaGrpc.PageBenchmarks;
using EdaGrpc.Web.Tests;
using PuppeteerSharp;

const int patienceInMilliseconds = 300_000;
var activities = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 5000;
var folder = Directory.CreateTempSubdirectory("eda-page-benchmark-");
var file = Path.Combine(folder.FullName, "estate.json");
File.WriteAllText(file, Estate.Of(activities).ToString());

await using var server = await TestServer.StartAsync();
await using var browser = await Puppeteer.LaunchAsync(new()
{
    ExecutablePath = args.Length > 1 ? args[1] : "/usr/bin/chromium",

    // Chromium's sandbox refuses to start as root.
    Args = Environment.IsPrivilegedProcess ? ["--disable-gpu", "--no-sandbox"] : ["--disable-gpu"],
    DefaultViewport = new() { Width = 1440, Height = 900 },
    ProtocolTimeout = patienceInMilliseconds,
});
var page = await browser.NewPageAsync();
page.DefaultTimeout = patienceInMilliseconds;

// A count of schedules gives the same front on any machine.
await page.EvaluateExpressionOnNewDocumentAsync("""
    const send = fetch;
    const budget = '"seed":1,"maxSchedules":300,"timeLimit":"200s"';
    const counted = async call => ({ ...call, body: (await call.body.text()).replace('"timeLimit":"3s"', budget) });
    fetch = (path, call) => path === "v1/solve" ? counted(call).then(each => send(path, each)) : send(path, call);
    """);
await page.GoToAsync(server.Addresses.Http.ToString());
await (await page.WaitForSelectorAsync("input[type=file]")).UploadFileAsync(file);
await page.WaitForSelectorAsync(".plan:not([inert]) .grid-label");
folder.Delete(recursive: true);

using var script = new StreamReader(typeof(Estate).Assembly.GetManifestResourceStream("measure.js")!);
var timings = await page.EvaluateExpressionAsync<Timing[]>(script.ReadToEnd());
Console.WriteLine($"{activities:N0} activities. Milliseconds from input to paint, less the server's time.");
Console.WriteLine("| action | median | slowest |\n| --- | ---: | ---: |");
foreach (var (action, milliseconds) in timings)
{
    var median = milliseconds.Order().ElementAt(milliseconds.Length / 2);
    Console.WriteLine($"| {action} | {median:F0} | {milliseconds.Max():F0} |");
}

internal sealed record Timing(string Action, double[] Milliseconds);
