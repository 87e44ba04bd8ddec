using System.Diagnostics;
using System.Text;

namespace EdaGrpc.Testing;

/// <summary>How a program ended.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Lines => Output.Split('\n')[..^1];

    public Outcome Expect(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}.\n{Error}\n{Output[..Math.Min(Output.Length, 5_000)]}");
        return this;
    }
}

/// <summary>A program under test, without the caller's own EDA_* and OTEL_* settings. Disposing it kills it.</summary>
internal sealed class RunningCommand : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _error;
    private readonly CancellationTokenSource _timeout;
    private readonly StringBuilder _output = new();

    public RunningCommand(
        IReadOnlyList<string> command, string folder, IEnumerable<(string Name, string Value)>? variables = null, int minutes = 2)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "EDA" or "OTEL").ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _timeout = new CancellationTokenSource(TimeSpan.FromMinutes(minutes));
        _error = _process.StandardError.ReadToEndAsync();
    }

    public int Id => _process.Id;

    public static async Task<Outcome> RunAsync(
        IReadOnlyList<string> command, string folder, IEnumerable<(string, string)>? variables = null, string input = "", int minutes = 2)
    {
        using var running = new RunningCommand(command, folder, variables, minutes);
        running.Type(input);
        running._process.StandardInput.Close();
        return await running.EndAsync();
    }

    public void Type(string text) => _process.StandardInput.Write(text);

    /// <summary>Reads on to a line that holds the words.</summary>
    public async Task<string> LineWithAsync(string words)
    {
        while (await _process.StandardOutput.ReadLineAsync(_timeout.Token) is { } line)
        {
            _output.Append(line).Append('\n');
            if (line.Contains(words, StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw new InvalidOperationException($"It ended without printing '{words}'.\n{_output}\n{await _error}");
    }

    public async Task<Outcome> TerminateAsync()
    {
        (await RunAsync(["sh", "-c", $"kill -TERM {Id}"], ".")).Expect(0);
        return await EndAsync();
    }

    public async Task<Outcome> EndAsync()
    {
        _output.Append(await _process.StandardOutput.ReadToEndAsync(_timeout.Token));
        await _process.WaitForExitAsync(_timeout.Token);
        return new Outcome(_process.ExitCode, _output.ToString(), await _error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        _timeout.Dispose();
    }
}
