using System.Globalization;
using System.Runtime.InteropServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;

namespace EdaGrpc.Server.Harness;

/// <summary>
/// Offers a few random plans and then sleeps, so that a long search costs next to no processor time. It learns nothing
/// from starting plans: whatever a resumed job keeps, the server kept for it.
/// </summary>
public sealed class PacedStrategy : IStrategy
{
    public const string Name = "paced";

    private static readonly StrategyOption Pause = StrategyOptions.WholeNumber("pause", "Milliseconds after each generation.", 50, 0, 600_000);
    private static readonly StrategyOption Fault = StrategyOptions.Choice(
        "fault", "What follows the first pause.", "none", "throw", "crash", "hoard", "leak");
    private static readonly StrategyOption Declared = StrategyOptions.WholeNumber(
        "megabytes", "The memory that it says it needs.", 0, 0, 1 << 20);

    public StrategyInfo Info { get; } = new()
    {
        Name = Name,
        Description = "Samples slowly.",
        Features = { Enum.GetValues<Feature>().Skip(1) },
        Options = { Pause, Fault, Declared },
    };

    /// <summary>A request for this strategy.</summary>
    public static SolveRequest Request(double seconds, int pause = 50, string fault = "none", Problem? problem = null) => new()
    {
        Problem = problem ?? SampleProblems.TradeOff(12),
        Options = new SolveOptions
        {
            Strategy = Name,
            Threads = 1,
            TimeLimit = Google.Protobuf.WellKnownTypes.Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds)),
            StrategyOptions = { ["pause"] = $"{pause}", ["fault"] = fault },
        },
    };

    public long EstimateMemory(Problem problem, SolveOptions options) =>
        long.Parse(options.StrategyOptions.GetValueOrDefault(Declared.Name, "0"), CultureInfo.InvariantCulture) << 20;

    public void Search(SearchContext context)
    {
        List<byte[]> hoard = [];
        var (worker, candidate) = (context.Workers[0], new Candidate(context.Problem));
        while (true)
        {
            foreach (var activity in context.Problem.Activities)
            {
                candidate.SetMode(activity.Modes[worker.Random.Next(activity.Modes.Length)]);
            }

            worker.Decoder.Decode(candidate);
            worker.Offer(candidate);
            if (!context.EndGeneration())
            {
                return;
            }

            context.Budget.Cancellation.WaitHandle.WaitOne(context.Options.GetWholeNumber(Pause));
            switch (context.Options.GetChoice(Fault))
            {
                case "throw":
                    throw new InvalidOperationException($"No plan for {context.Problem.Source.Activities[0].Name}.");
                case "hoard":
                    hoard.Add(new byte[1 << 20]);
                    break;
                case "leak":
                    // Outside the heap, as a native solver's memory is.
                    Marshal.Copy(new byte[1 << 20], 0, Marshal.AllocHGlobal(1 << 20), 1 << 20);
                    break;
                case "crash":
                    System.Diagnostics.Process.GetCurrentProcess().Kill();
                    break;
            }
        }
    }
}
