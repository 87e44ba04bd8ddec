using System.Runtime.CompilerServices;
using EdaGrpc.Engine.Decoding;
using EdaGrpc.Engine.Search;
using EdaGrpc.Strategies.Eda.Goals;
using EdaGrpc.Strategies.Eda.Modelling;
using EdaGrpc.Strategies.Eda.Sampling;

namespace EdaGrpc.Strategies.Eda.Annealing;

/// <summary>
/// Simulated annealing of one plan. The energy that a move may reach is drawn first, so that most moves are refused before
/// they are decoded, or a few activities into it.
/// </summary>
internal sealed class Annealer : ILocalSearch
{
    // A run is short enough for its temperature to stand still.
    private const int MostMovesPerRun = 64;
    private const int MostSchedulesPerRun = 8;

    // Turning after every accepted move costs too many schedules; never turning leaves gaps open.
    private const double TurnShare = 0.5;

    // Moving a whole project takes three full schedules. On MISTA this did better than a tenth as many.
    private const double ProjectMoveShare = 0.02;

    private readonly ProblemTraits traits;
    private readonly SearchWorker worker;
    private readonly Energy energy;
    private readonly Candidate current;
    private readonly Candidate saved;
    private readonly Draft draft;
    private readonly Moves moves;
    private readonly Cutoffs cutoffs;
    private readonly Justifier justifier;
    private Timetable trial;
    private double turnShare;
    private double currentEnergy;
    private (double Goal, double Prices) bestEnergy;

    public Annealer(ProblemTraits traits, SearchWorker worker, ModeDistribution modes, Energy energy)
    {
        (this.traits, this.worker, this.energy) = (traits, worker, energy);
        (current, saved, Best, trial) = (new(traits.Problem), new(traits.Problem), new(traits.Problem), new(traits.ActivityCount));
        draft = new Draft(traits, current, energy);
        cutoffs = new Cutoffs(traits, current);
        moves = new Moves(traits, draft, modes, worker.Random);
        justifier = new Justifier(traits, worker, energy);
    }

    public Candidate Best { get; }

    public void Begin(Candidate start)
    {
        current.CopyFrom(start);
        worker.Decoder.Forget(0);
        bestEnergy = (double.MaxValue, 0);

        // Packing a plan would undo every start that is kept.
        turnShare = energy.Goal.ChangesWeight > 0 ? 0 : TurnShare;
        moves.Prepare(energy.Goal);
        draft.Recount();
        Settle(packedTails: null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(double progress)
    {
        var temperature = energy.Goal.Hot * Math.Pow(energy.Goal.Cold / energy.Goal.Hot, progress);
        var (tried, end) = (0, worker.Decoder.StartsAssigned + ((long)MostSchedulesPerRun * traits.ActivityCount));
        for (; tried < MostMovesPerRun && worker.Decoder.StartsAssigned < end && !worker.ShouldStop; tried++)
        {
            var threshold = currentEnergy - (temperature * MathF.Log((float)worker.Random.NextDouble() + 1e-12f));
            if (cutoffs.AreByProject && turnShare > 0 && worker.Random.NextDouble() < ProjectMoveShare)
            {
                TryProjectMove(threshold);
            }
            else if (!moves.Propose() || !Accepts(threshold))
            {
                draft.Undo();
            }
        }

        return Math.Max(1, tried);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Accepts(double threshold)
    {
        var room = threshold - draft.Energy;
        var limit = cutoffs.LimitFor(energy.Goal, room);
        if (limit == Cutoffs.Hopeless || (!cutoffs.AreByProject && draft.IsOverloaded(limit)))
        {
            return false;
        }

        var edit = new Edit { First = draft.First, End = draft.End, OrderOnly = draft.IsOrderOnly, Tails = cutoffs.Tails, Limit = limit, Leeway = draft.Leeway };
        if (worker.Decoder.DecodeEdit(current, edit, trial) != TrialOutcome.Decoded)
        {
            return false;
        }

        (current.Times, trial) = (trial, current.Times);
        var times = current.Times;
        if (worker.Front.Admits(worker.ValuesOf(times, draft.Cost)))
        {
            worker.Offer(current);
        }

        if (TimeEnergy() > room)
        {
            (current.Times, trial) = (trial, current.Times);
            return false;
        }

        worker.Decoder.Forget(draft.First);
        draft.Keep();
        if (worker.Random.NextDouble() < turnShare)
        {
            Turn();
        }
        else
        {
            cutoffs.Follow();
            NoteEnergy();
        }

        return true;
    }

    /// <summary>A backward pass knows nothing of pins and capacity windows, so turning can lose ground; then it is taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn()
    {
        if (traits.Problem.IsReversible && !traits.WaitsCanPay && !traits.Problem.HasExtraUnits)
        {
            Settle(justifier.Turn(current, stocks: null) ? justifier.Tails : null);
            return;
        }

        saved.CopyFrom(current);
        var turned = justifier.Turn(current, stocks: null);
        if (energy.Goal.EnergyOf(current.Times) > energy.Goal.EnergyOf(saved.Times))
        {
            current.CopyFrom(saved);
            turned = false;
        }

        Settle(turned ? justifier.Tails : null);
    }

    private void TryProjectMove(double threshold)
    {
        saved.CopyFrom(current);
        moves.ShiftProjects(worker.Sorter);
        worker.Decoder.Decode(current);
        worker.Offer(current);
        var turned = justifier.Turn(current, stocks: null);
        if (draft.Energy + TimeEnergy() <= threshold)
        {
            Settle(turned ? justifier.Tails : null);
        }
        else
        {
            current.CopyFrom(saved);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int[]? packedTails)
    {
        draft.IndexOrder();
        draft.AimLoadsAt(Math.Max(energy.Goal.MakespanTarget, Math.Min(current.Times.Makespan, bestEnergy.Goal < double.MaxValue ? Best.Times.Makespan : int.MaxValue) - 1));
        cutoffs.Update(energy.Goal, packedTails);
        NoteEnergy();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TimeEnergy() =>
        energy.Goal.EnergyOf(current.Times) + (energy.Goal.CrowdingWeight > 0 ? Crowding() : 0);

    /// <summary>
    /// Of two plans that take as long, the one with fewer activities at its very end is nearer a shorter one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Crowding()
    {
        var last = current.Times.Finishes.AsSpan().Count(current.Times.Makespan);
        return energy.Goal.CrowdingWeight * (1 - (2.0 / Math.Max(2, last)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteEnergy()
    {
        currentEnergy = draft.Energy + TimeEnergy();
        var ofCost = energy.Goal.CostWeight * draft.Cost;
        var ofExcess = energy.ExcessWeight * draft.Stocks.Excess;
        var rank = (Goal: energy.Goal.EnergyOf(current.Times) + ofCost + ofExcess, Prices: draft.Energy);
        if (rank.Goal < bestEnergy.Goal || (rank.Goal == bestEnergy.Goal && rank.Prices < bestEnergy.Prices))
        {
            bestEnergy = rank;
            Best.CopyFrom(current);
        }
    }
}
