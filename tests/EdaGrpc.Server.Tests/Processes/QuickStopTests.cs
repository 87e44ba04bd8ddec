using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quartz.Impl.AdoJobStore;

namespace EdaGrpc.Server.Tests.Processes;

public sealed class QuickStopTests
{
    /// <summary>The first answer about jobs comes as Quartz begins its first, slow transactions.</summary>
    [Fact]
    public async Task A_stop_just_after_the_start_logs_nothing()
    {
        TestEnvironment.Require(!OperatingSystem.IsWindows(), "POSIX signals");
        using var scratch = new Scratch();
        await using var server =
            await ServerProcess.StartAsync($"EDA_DATA_DIR={scratch.Folder}", Cluster.LightRuntime);
        await server.Client.ListJobsAsync(cancellation: Soon).AnyAsync(Soon);

        await server.Process.SignalAsync("TERM");

        Assert.Equal(0, await server.Process.ExitAsync());
        Assert.True(server.Process.Log.Trim().Length == 0, server.Process.Log);
    }

    /// <summary>A stop meets a transaction only by luck, so this holds the rule itself.</summary>
    [Fact]
    public async Task A_failed_rollback_is_logged_while_the_server_runs_and_not_while_it_stops()
    {
        using var scratch = new Scratch();
        await using var server = EdaServer.Build(
            [new PacedStrategy()], new ServerSettings { GrpcPort = 0, HttpPort = 0, DataDirectory = scratch.Folder });
        var logger = server.Services.GetRequiredService<ILogger<ConnectionAndTransactionHolder>>();
        await server.StartAsync(Soon);
        var whileRunning = logger.IsEnabled(LogLevel.Error);

        await server.StopAsync(Soon);

        Assert.Equal((true, false), (whileRunning, logger.IsEnabled(LogLevel.Error)));
    }
}
