using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace EdaGrpc.Cli.Tests;

/// <summary>What can go wrong around <c>eda serve</c>.</summary>
public sealed class ServeTests : IDisposable
{
    private readonly Eda _eda = new();

    public void Dispose() => _eda.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("cp-sat")]
    public async Task When_CP_SAT_is_killed_the_search_goes_on_as_eda_and_the_next_one_has_it_again(string strategy)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It finds the server's child in /proc.");
        using var server = _eda.Start("serve", "--grpc-port", "0", "--http-port", "0", "--data-dir", "data");
        string[] solve =
            ["solve", "--json", "--strategy", strategy, "--server", (await server.LineWithAsync("gRPC")).Split(' ')[^1]];

        var hard = _eda.RunAsync([.. solve, Example("portfolio.json"), "--time-limit", "4s"]);
        while (!hard.IsCompleted)
        {
            ChildrenOf(server.Id).ForEach(child => child.Kill());
            await Task.WhenAny(hard, Task.Delay(200, TestContext.Current.CancellationToken));
        }

        var result = Result(await hard);
        Assert.NotEmpty(result.Front);
        Assert.Contains(
            result.Summary.Warnings, warning => warning.Contains("CP-SAT's process ended", StringComparison.Ordinal));
        Assert.Contains(result.Summary.Methods, method => method is { Name: "annealing", Ran: true });
        var next = Result(await _eda.RunAsync([.. solve, Example("clinic-fit-out.json"), "--time-limit", "60s"]));
        Assert.Equal(SolveStatus.Optimal, next.Status);
    }

    [Fact]
    public async Task A_problem_that_is_too_large_for_CP_SAT_gets_413_and_the_remedy()
    {
        using var server = _eda.Start("serve", "--grpc-port", "0", "--http-port", "0", "--data-dir", "data");
        await server.LineWithAsync("gRPC");
        using var http = new HttpClient { BaseAddress = new((await server.LineWithAsync("http")).Split(' ')[^1]) };
        var request = new SolveRequest { Problem = RandomProblems.CountlessTeams(), Options = new() { Strategy = "cp-sat" } };
        using var body = new StringContent($"{request}", null, "application/json");

        using var answer = await http.PostAsync("v1/solve-and-wait", body, TestContext.Current.CancellationToken);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
        Says("'eda'", await answer.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_busy_port_is_named_in_one_line()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = $"{((IPEndPoint)taken.LocalEndpoint).Port}";

        var outcome = await _eda.RunAsync("serve", "--grpc-port", port, "--http-port", "0", "--data-dir", "data");

        Assert.NotEqual(0, outcome.Code);
        Assert.Contains(port, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", outcome.Error + outcome.Output, StringComparison.Ordinal);
    }

    private static List<Process> ChildrenOf(int parent)
    {
        try
        {
            return [.. Directory.GetDirectories($"/proc/{parent}/task")
                .SelectMany(
                    thread => File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(id => Process.GetProcessById(int.Parse(id, CultureInfo.InvariantCulture)))];
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            // A thread or a child has just ended.
            return [];
        }
    }
}
