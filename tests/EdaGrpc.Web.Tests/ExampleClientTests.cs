using System.Diagnostics;

namespace EdaGrpc.Web.Tests;

/// <summary>Runs the programs in examples/clients, as their README says, against a server that needs a key.</summary>
[Collection(Site.Collection)]
public sealed class ExampleClientTests(Site site)
{
    private static readonly Lazy<Task> Generated = new(() => RunAsync(TestEnvironment.Tool("npm"), "run", "generate"));

    [Fact]
    public async Task Python()
    {
        // Debian's packages are for Debian's interpreter, which another on PATH may hide.
        TestEnvironment.Require(Directory.Exists("/usr/lib/python3/dist-packages/grpc"), "Debian's python3-grpcio");
        await GenerateAsync();
        Verify(await RunAsync("/usr/bin/python3", "examples/clients/python/client.py", site.Guarded.Addresses.Grpc.Authority));
    }

    [Fact]
    public async Task TypeScript()
    {
        await GenerateAsync();
        Verify(await RunAsync(TestEnvironment.Tool("node"), "--import", "tsx", "examples/clients/typescript/client.ts", site.Guarded.Addresses.Grpc.ToString()));
    }

    [Fact]
    public async Task Curl()
    {
        TestEnvironment.Tool("curl");
        TestEnvironment.Tool("jq");
        Verify(await RunAsync(TestEnvironment.Tool("bash"), "examples/clients/curl/client.sh", site.Guarded.Addresses.Http.GetLeftPart(UriPartial.Authority)));
    }

    private static void Verify(string[] lines)
    {
        Assert.Matches(@"^generation \d+: \d days for \d+", lines[0]);
        Assert.Equal(
            ["4 days for 2900", "5 days for 2500", "6 days for 2200", "7 days for 2100", "9 days for 1800"],
            lines.Where(line => line.StartsWith("plan of ", StringComparison.Ordinal)).Select(line => line["plan of ".Length..line.IndexOf(':')]));
        Assert.Equal("cancelled", lines[^2]);
        Assert.StartsWith("refused problem.activities[1].modes[0].duration: Activity 'roof'", lines[^1], StringComparison.Ordinal);
    }

    private static Task GenerateAsync()
    {
        TestEnvironment.Require(Directory.Exists(Path.Combine(TestEnvironment.RepositoryRoot, "node_modules")), "npm ci");
        TestEnvironment.Tool("grpc_python_plugin");
        return Generated.Value;
    }

    private static async Task<string[]> RunAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = TestEnvironment.RepositoryRoot,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["EDA_API_KEY"] = Site.ApiKey, ["PYTHONPATH"] = "examples/clients/python/generated", ["no_proxy"] = "127.0.0.1" },
        })!;
        try
        {
            var streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(Tab.Patience);
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, string.Concat(streams));
            return streams[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
