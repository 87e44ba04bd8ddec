using System.Collections.Concurrent;
using EdaGrpc.Engine.Search;
using Google.OrTools.Sat;

namespace EdaGrpc.Strategies.CpSat;

/// <summary>Runs CP-SAT on a thread of its own, while the search's thread passes on its plans and watches the budget.</summary>
internal sealed class StepSolver(SearchContext context, PlanOutlet outlet, int workers)
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(10);

    private readonly SeededRandom seeds = new(context.Seed);

    /// <returns>A proven lower bound of the step's objective within its limits; <see cref="long.MaxValue"/> if they hold no plan.</returns>
    public long Solve(Step step, TimeSpan time)
    {
        if (SchedulingModel.Build(context, step, () => outlet.IsOpen) is not { } model)
        {
            return 0;
        }

        var seconds = Math.Max(0, Math.Min(time.TotalSeconds, (context.Budget.Time - context.Budget.Elapsed).TotalSeconds));
        using var solver = new CpSolver
        {
            // Ctrl+C is the host's to handle. Pushing tasks left is what OR-Tools' own project-scheduling example asks for.
            StringParameters = FormattableString.Invariant(
                $"num_workers:{workers} max_time_in_seconds:{seconds:F4} random_seed:{seeds.Next(int.MaxValue)} catch_sigint_signal:false push_all_tasks_toward_start:true"),
        };
        return Run(solver, model) switch
        {
            CpSolverStatus.Optimal or CpSolverStatus.Feasible => (long)Math.Round(solver.BestObjectiveBound),
            CpSolverStatus.Infeasible when step.Incumbent is null => long.MaxValue,
            CpSolverStatus.Infeasible => throw new InvalidOperationException("CP-SAT found no plan in a model that is known to hold one."),
            CpSolverStatus.ModelInvalid => throw new InvalidOperationException($"CP-SAT cannot take this problem: {solver.SolutionInfo()}"),
            _ => 0,
        };
    }

    private CpSolverStatus Run(CpSolver solver, SchedulingModel model)
    {
        using var solutions = new BlockingCollection<IReadOnlyList<long>>();
        using var callback = new SolutionRelay(solutions);
        var solving = Task.Factory.StartNew(SolveAndClose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (!solutions.IsCompleted)
            {
                if (solutions.TryTake(out var solution, WatchInterval))
                {
                    outlet.Offer(worker => model.Decode(solution, worker));
                }

                // Asked again and again, since a request that comes before CP-SAT has begun is lost.
                if (!outlet.IsOpen)
                {
                    solver.StopSearch();
                }
            }
        }
        finally
        {
            // If the engine threw, CP-SAT must still end before what it uses is disposed.
            while (Task.WaitAny([solving], WatchInterval) < 0)
            {
                solver.StopSearch();
            }
        }

        return solving.GetAwaiter().GetResult();

        CpSolverStatus SolveAndClose()
        {
            try
            {
                return solver.Solve(model.Model, callback);
            }
            finally
            {
                solutions.CompleteAdding();
            }
        }
    }

    /// <summary>Called on CP-SAT's threads, which wait for it.</summary>
    private sealed class SolutionRelay(BlockingCollection<IReadOnlyList<long>> solutions) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => solutions.Add(Response().Solution);
    }
}
