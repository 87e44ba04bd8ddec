using EdaGrpc.Server.Hosting;
using EdaGrpc.Server.Jobs.Storage;
using Quartz;

namespace EdaGrpc.Server.Jobs;

internal static class JobSetup
{
    // It logs nothing but transactions and connections that could not be closed.
    private const string QuartzTransactions = "Quartz.Impl.AdoJobStore.ConnectionAndTransactionHolder";

    public static void AddJobs(this IServiceCollection services, ServerSettings settings)
    {
        var source = new JobDatabase.Source(settings);
        if (!source.IsPostgres)
        {
            services.AddHostedService<DataFolderLock>();
        }

        services.AddSingleton(source).AddSingleton(settings.Jobs)
            .AddSingleton<JobDatabase>().AddSingleton<JobStore>().AddSingleton<JobQueue>()
            .AddSingleton<JobFeeds>().AddSingleton<WatchStream>().AddSingleton<JobResults>().AddSingleton<JobMemory>()
            .AddTransient<JobWorker>().AddHostedService<JobUpkeep>()
            .AddQuartz(quartz => JobQueue.Configure(quartz, source, settings.Jobs));

        // To stop, Quartz cancels its own upkeep, then rolls that back with the cancelled token and logs that this
        // failed. Nothing is wrong: closing the connection rolls it back.
        services.AddOptions<LoggerFilterOptions>().Configure<Drain>((logging, drain) => logging.AddFilter(
            QuartzTransactions, level => level >= LogLevel.Warning && level >= settings.LogLevel && !drain.HasBegun));
    }
}
