using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;

namespace EdaGrpc.Server.Harness;

/// <summary>A program that we started, with its output.</summary>
public sealed class ChildProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly Channel<string> output = Channel.CreateUnbounded<string>();
    private readonly ConcurrentQueue<string> errors = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => _ = line.Data is null ? output.Writer.TryComplete() : output.Writer.TryWrite(line.Data);
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public bool HasExited => process.HasExited;

    /// <summary>Standard error so far.</summary>
    public string Log => string.Join('\n', errors);

    public long ResidentBytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64;
        }
    }

    public async Task<string> ReadLineAsync() => await output.Reader.WaitToReadAsync().AsTask().WaitAsync(Wait.Longest)
        ? await output.Reader.ReadAsync()
        : throw new InvalidOperationException($"{process.StartInfo.FileName} ended with {await ExitAsync()}: {Log}");

    /// <param name="signal">A name that <c>kill</c> knows, such as TERM.</param>
    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        await kill.WaitForExitAsync().WaitAsync(Wait.Longest);
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Wait.Longest);
        return process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill(entireProcessTree: true);
        await ExitAsync();
        process.Dispose();
    }
}
