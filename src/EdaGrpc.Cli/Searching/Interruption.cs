using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EdaGrpc.Cli.Searching;

/// <summary>Turns Ctrl-C or SIGTERM into a cancellation. A later one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    // A launcher such as `dotnet run` or `timeout` may pass on a signal that has already reached us.
    private static readonly TimeSpan SameKeyPress = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    public Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
    ];

    public CancellationToken Token => _source.Token;

    // The source stays usable, since a handler may be running.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext signal)
    {
        var first = Interlocked.CompareExchange(ref _firstSignal, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = first == 0 || Stopwatch.GetElapsedTime(first) < SameKeyPress;
        _source.Cancel();
    }
}
