using EdaGrpc.Benchmarks.Data;

namespace EdaGrpc.Benchmarks.Running;

/// <summary>A finished trial's outcomes.</summary>
internal sealed class Results(Trial trial, IEnumerable<Outcome> outcomes)
{
    private readonly ILookup<(string File, string Run), Outcome> byFileAndRun =
        outcomes.Where(outcome => outcome.Seed <= trial.Seeds).OrderBy(outcome => outcome.Seed).ToLookup(outcome => (outcome.File, outcome.Run));

    public Trial Trial => trial;

    public IReadOnlyList<string> Faults =>
        [.. trial.Instances.SelectMany(Of).Where(outcome => outcome.Fault.Length > 0).Select(outcome => $"{outcome.File}, {outcome.Run}, seed {outcome.Seed}: {outcome.Fault}")];

    /// <summary>One for each seed, in order.</summary>
    public IEnumerable<Outcome> Of(Instance instance, RunSettings run) => byFileAndRun[(instance.File, run.Label)];

    public IEnumerable<Outcome> Of(Instance instance) => trial.Runs.SelectMany(run => Of(instance, run));

    public IEnumerable<(Instance Instance, Outcome Outcome)> Of(IEnumerable<Instance> instances, RunSettings run) =>
        instances.SelectMany(instance => Of(instance, run), (instance, outcome) => (instance, outcome));

    /// <summary>Over the seeds. A search without a value counts as infinitely bad.</summary>
    public double MeanOf(Instance instance, RunSettings run, Func<Outcome, double?> value) =>
        Of(instance, run).Average(outcome => value(outcome) ?? double.PositiveInfinity);
}
