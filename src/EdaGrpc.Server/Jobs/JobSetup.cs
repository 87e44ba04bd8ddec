using EdaGrpc.Server.Jobs.Storage;
using Quartz;

namespace EdaGrpc.Server.Jobs;

internal static class JobSetup
{
    public static void AddJobs(this IServiceCollection services, ServerSettings settings)
    {
        var source = new JobDatabase.Source(settings);
        services.AddSingleton(source).AddSingleton(settings.Jobs)
            .AddSingleton<JobDatabase>().AddSingleton<JobStore>().AddSingleton<JobQueue>()
            .AddSingleton<JobFeeds>().AddSingleton<WatchStream>().AddTransient<JobWorker>()
            .AddHostedService<JobUpkeep>()
            .AddQuartz(quartz => JobQueue.Configure(quartz, source, settings.Jobs));
    }
}
