using EdaGrpc.Server.Hosting;

namespace EdaGrpc.Server.Jobs.Storage;

/// <summary>
/// Keeps a second server out of a SQLite data folder. Without clustering, Quartz takes every running job that it finds
/// at its start for a crashed one. The system frees the lock when its process ends, however it ends.
/// </summary>
internal sealed class DataFolderLock(ServerSettings settings) : LifecycleService, IDisposable
{
    private FileStream? held;

    public override Task StartingAsync(CancellationToken cancellationToken)
    {
        var path = Path.Combine(settings.DataDirectory, "jobs.lock");
        try
        {
            held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            return Task.CompletedTask;
        }
        catch (UnauthorizedAccessException error)
        {
            throw new ServerSettingsException($"The data folder (EDA_DATA_DIR) cannot be locked: {error.Message}");
        }
        catch (IOException)
        {
            throw new ServerSettingsException(
                $"Another server is using the data folder '{settings.DataDirectory}', and two would take over each "
                + "other's running jobs. Stop it, choose another folder with --data-dir or EDA_DATA_DIR, or give both "
                + "one PostgreSQL database with EDA_DATABASE.");
        }
    }

    public override Task StoppedAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose() => held?.Dispose();
}
