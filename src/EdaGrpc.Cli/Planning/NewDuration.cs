using EdaGrpc.Cli.Arguments;
using EdaGrpc.Engine.Model;

namespace EdaGrpc.Cli.Planning;

/// <summary>What <c>--duration</c> does to a mode, and to the progress made in it.</summary>
internal static class NewDuration
{
    /// <summary>"12" periods, or "1.5d", "6h" or "2w" rounded up to periods. Null for anything else.</summary>
    public static int? Parse(string text, Problem problem, Mode mode)
    {
        var number = string.Concat(text.TakeWhile(letter => char.IsAsciiDigit(letter) || letter == '.'));
        var unit = text[number.Length..];
        var count = Amounts.Number(number);
        var periods = unit.Length > 0 ? count * new TimeUnits(problem).PeriodsIn(unit, mode.Elapsed)
            : count % 1 == 0 ? count
            : null;
        return periods <= int.MaxValue ? (int)Math.Ceiling(Math.Round(periods.Value, 6)) : null;
    }

    /// <returns>How long these people then take, at their pace.</returns>
    public static int Apply(Activity activity, Mode mode, int duration, IReadOnlyList<Resource> people)
    {
        var paced = new Mode(mode) { Duration = duration }.DurationWith(people);
        if (activity.HasBegun() && Worked(activity.Progress, mode.DurationWith(people)) is { } worked)
        {
            activity.Progress.ClearPercentComplete();
            activity.Progress.ActualDuration = worked;
            activity.Progress.RemainingDuration = paced > worked ? paced - worked : throw new CommandException(
                $"--duration: Activity {activity.Label()} has taken that long already. "
                + "If it is done, say so in the file.");
        }

        // Estimates and booked work were made for the old duration, and keep their proportion to it.
        var scale = mode.Duration > 0 ? (double)duration / mode.Duration : 1;
        if (mode.HasOptimisticDuration)
        {
            mode.OptimisticDuration = Math.Min(duration, mode.OptimisticDuration * scale);
        }

        if (mode.HasPessimisticDuration)
        {
            mode.PessimisticDuration = Math.Max(duration, mode.PessimisticDuration * scale);
        }

        foreach (var demand in mode.Demands.Where(demand => demand.HasWork))
        {
            demand.Work *= scale;
        }

        mode.Duration = duration;
        return paced;
    }

    /// <summary>Null where only dates are known, from which the engine works out the remainder.</summary>
    private static int? Worked(Progress progress, int duration) =>
        progress.HasActualDuration ? progress.ActualDuration
        : progress.HasRemainingDuration ? Math.Max(0, duration - progress.RemainingDuration)
        : progress.HasPercentComplete ? (int)Math.Floor(Math.Round(duration * progress.PercentComplete / 100, 6))
        : null;
}
