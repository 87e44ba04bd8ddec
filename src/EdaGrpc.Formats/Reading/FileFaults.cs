using EdaGrpc.V1;

namespace EdaGrpc.Formats.Reading;

/// <summary>Gathers what is wrong with a file, so that one answer names it all.</summary>
internal sealed class FileFaults(SourceFile file)
{
    private const int MaxShown = 100;

    // Faults are not found in the file's order, so more are gathered than shown. Past this many, reading on is futile.
    private const int MaxGathered = 1000;

    private readonly List<FileFault> _faults = [];
    private readonly HashSet<string> _messages = [];
    private readonly List<(string File, string Sheet)> _sheets = [];

    public bool Any => _faults.Count > 0;

    public static bool IsInOneRow(ProblemFormatException error) => error.Failure.Faults is [{ Row: > 0 }];

    /// <summary>Names the next sheet in the file's order.</summary>
    public void AddSheet(string fileName, string sheet) => _sheets.Add((fileName, sheet));

    public void Add(int line, string cause) => Add(file.Error(line, cause));

    /// <exception cref="ProblemFormatException">There are too many faults to go on.</exception>
    public void Add(ProblemFormatException error)
    {
        _faults.AddRange(error.Failure.Faults.Where(fault => _messages.Add(fault.Message)));
        if (_faults.Count >= MaxGathered)
        {
            ThrowIfAny();
        }
    }

    /// <summary>
    /// Notes a fault in a row and goes on. One of the whole file, such as its size, ends the reading.
    /// </summary>
    public bool Try(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (ProblemFormatException error) when (IsInOneRow(error))
        {
            Add(error);
            return false;
        }
    }

    /// <summary>The value, or its type's default after a fault.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ProblemFormatException error) when (IsInOneRow(error))
        {
            Add(error);
            return default;
        }
    }

    public void ThrowIfAny()
    {
        if (!Any)
        {
            return;
        }

        List<FileFault> sorted =
        [
            .. _faults.OrderBy(fault => _sheets.IndexOf((fault.File, fault.Sheet)))
                .ThenBy(fault => fault.Row)
                .ThenBy(fault => fault.Column.Length)
                .ThenBy(fault => fault.Column, StringComparer.Ordinal),
        ];
        if (sorted.Count > MaxShown)
        {
            var more = file.Error($"There are at least {sorted.Count - MaxShown + 1} more faults.");
            sorted = [.. sorted.Take(MaxShown - 1), .. more.Failure.Faults];
        }

        throw new ProblemFormatException(sorted, innerException: null);
    }
}
