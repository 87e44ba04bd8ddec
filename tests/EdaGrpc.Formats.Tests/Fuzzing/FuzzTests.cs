using System.Globalization;

namespace EdaGrpc.Formats.Tests.Fuzzing;

/// <summary>
/// Mutates our own samples for every reader. Set EDA_FUZZ_INPUTS for a longer run, and EDA_FUZZ_SEED for another one.
/// An input that fails is saved beside the test program.
/// </summary>
public class FuzzTests
{
    // All that a small input may allocate, kept or not. It bounds the work too, and does not depend on the machine.
    private const long MaxAllocatedBytes = 1L << 30;

    // Only there to end a run that hangs.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly HashSet<string> _readersThatAccepted = [];
    private readonly Dictionary<string, string> _failures = [];
    private volatile Attempt? _current;

    [Fact]
    public async Task Every_damaged_file_ends_in_a_result_or_a_refusal_that_names_it()
    {
        var targets = FuzzTarget.All();
        var cancellation = TestContext.Current.CancellationToken;

        var run = Task.Run(() => Run(targets), cancellation);
        var watched = _current;
        while (await Task.WhenAny(run, Task.Delay(Patience, cancellation)) != run)
        {
            if (watched is not null && ReferenceEquals(watched, _current))
            {
                Assert.Fail($"Reading {watched.Save()} does not end.");
            }

            cancellation.ThrowIfCancellationRequested();
            watched = _current;
        }

        await run;
        Assert.True(_failures.Count == 0, string.Join("\n\n", _failures.Values));

        // Damage that is always refused at the door would test nothing behind it.
        Assert.Equal(targets.Select(target => target.Reader).Distinct().Order(), _readersThatAccepted.Order());
    }

    // Task lists have the most rules to get wrong. A workbook takes many times as long as text, and shares most rules.
    private static int Turns(string reader) =>
        reader == "csv" ? 40 : reader.EndsWith("xlsx", StringComparison.OrdinalIgnoreCase) ? 1 : 8;

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private void Run(List<FuzzTarget> targets)
    {
        var seed = Setting("EDA_FUZZ_SEED", 1);
        var random = new Random(seed);
        var mutator = new Mutator(random);
        var turns = targets.GroupBy(target => target.Reader)
            .SelectMany(samples => Enumerable.Repeat(samples.ToArray(), Turns(samples.Key)))
            .ToList();
        foreach (var index in Enumerable.Range(0, Setting("EDA_FUZZ_INPUTS", 6000)))
        {
            var samples = turns[index % turns.Count];
            var target = samples[random.Next(samples.Length)];
            var attempt = _current = new Attempt($"fuzz-{seed}-{index}.{target.Reader}", mutator.Mutate(target.Sample));
            if (Record.Exception(() => Read(target, attempt.Input)) is { } failure)
            {
                var kind = $"{target.Reader} {failure.StackTrace}";
                _failures[kind] = _failures.GetValueOrDefault(kind) ?? $"{attempt.Save()}: {failure}";
            }
        }
    }

    private void Read(FuzzTarget target, byte[] input)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            target.Read(Upload(input));
            _readersThatAccepted.Add(target.Reader);
        }
        catch (ProblemFormatException refusal)
        {
            Assert.Matches(@"^(file|part\.mm)[,:] \S", refusal.Message);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MaxAllocatedBytes);
    }

    private sealed record Attempt(string Name, byte[] Input)
    {
        public string Save()
        {
            var path = Path.Combine(AppContext.BaseDirectory, Name);
            File.WriteAllBytes(path, Input);
            return path;
        }
    }
}
