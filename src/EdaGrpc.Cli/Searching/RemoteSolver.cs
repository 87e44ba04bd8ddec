using EdaGrpc.Cli.Display;
using EdaGrpc.Client;
using EdaGrpc.Engine.Checking;
using EdaGrpc.Engine.Choosing;

namespace EdaGrpc.Cli.Searching;

internal sealed class RemoteSolver(EdaClient client) : ISolverEndpoint
{
    public async Task<SolveResult> SolveAsync(
        SolveRequest request, LiveProgress progress, CancellationToken interruption)
    {
        // A cancelled call sends nothing more, so the plans for a Ctrl-C must already be here.
        request.Options.StreamPlans = true;
        var result = await FollowAsync(client.SolveAsync(request, interruption), progress, interruption);

        // Protobuf skips the fields that it does not know, so an older server plans without the newer rules.
        var checker = new Lazy<PlanChecker>(() => new(request.Problem));
        if (result.Front.SelectMany(plan => checker.Value.Check(plan).Violations).FirstOrDefault() is { } broken)
        {
            throw new CommandException(
                $"The server's plan breaks a rule, so the server may be older than this tool. {broken.Message}",
                ExitCode.Failure);
        }

        return result;
    }

    /// <summary>Reads a search or a job to its result. When interrupted, makes a result of the latest plans.</summary>
    public static async Task<SolveResult> FollowAsync(
        IAsyncEnumerable<SearchUpdate> updates, LiveProgress progress, CancellationToken interruption)
    {
        var (started, generation) = (new Started(), new Generation());
        IReadOnlyList<Plan> plans = [];
        try
        {
            await foreach (var update in updates)
            {
                if (update.Result is { } result)
                {
                    return result;
                }

                (started, generation, plans) =
                    (update.Started ?? started, update.Generation ?? generation, update.InterimPlans ?? plans);
                progress.Show(started);
                progress.Show(() => generation);
                if (plans.Count > 0)
                {
                    progress.OfferStop();
                }
            }
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
        }

        var summary = new Summary
        {
            Status = plans.Count > 0 ? SolveStatus.Feasible : SolveStatus.Unknown,
            StopReason = StopReason.Cancelled,
            Strategy = started.Strategy,
            Seed = started.Seed,
            Threads = started.Threads,
            Objectives = { started.Objectives },
            LowerBounds = generation.LowerBounds ?? started.LowerBounds,
            Generations = generation.Number,
            Schedules = generation.Schedules,
            Elapsed = generation.Elapsed,
            FrontSize = plans.Count,
            BalancedIndex =
                BalancedPlan.IndexIn(progress.Problem, [.. plans.Select(plan => plan.ToPoint())], started.Objectives),
            Warnings = { started.Warnings },
        };
        return new SolveResult { Status = summary.Status, Front = { plans }, Summary = summary };
    }

    public async Task<Explanation> ExplainAsync(
        ExplainPlanRequest request, LiveProgress progress, CancellationToken interruption)
    {
        var explanation = new Explanation();
        try
        {
            await foreach (var message in client.ExplainPlanAsync(request, interruption))
            {
                switch (message.EventCase)
                {
                    case ExplainPlanResponse.EventOneofCase.Explanation:
                        explanation.MergeFrom(message.Explanation);
                        break;
                    case ExplainPlanResponse.EventOneofCase.Progress:
                        progress.Show(message.Progress);
                        break;
                    case ExplainPlanResponse.EventOneofCase.Advice:
                        explanation.Advice.Add(message.Advice);
                        break;
                    case ExplainPlanResponse.EventOneofCase.AdvicePlanPart:
                        explanation.Advice[^1].Plan.MergeFrom(message.AdvicePlanPart);
                        break;
                }
            }
        }
        catch (OperationCanceledException) when (explanation.Activities.Count == request.Problem.Activities.Count)
        {
            explanation.Advice.Clear();
            explanation.NoGains.Clear();
            explanation.Warnings.Add("The search for advice was interrupted.");
        }

        return explanation;
    }

    public Task<CheckPlanResponse> CheckAsync(CheckPlanRequest request) => client.CheckPlanAsync(request);

    public Task<ComparePlansResponse> CompareAsync(ComparePlansRequest request) => client.ComparePlansAsync(request);

    public Task<IReadOnlyList<StrategyInfo>> ListStrategiesAsync() => client.ListStrategiesAsync();

    public void Dispose() => client.Dispose();
}
