using EdaGrpc.Engine.Calendars;

namespace EdaGrpc.Formats.Drafting.Files;

/// <summary>Numbered as Microsoft Project does. The last two are Primavera's: links may push such a task.</summary>
internal enum ConstraintKind
{
    AsSoonAsPossible,
    AsLateAsPossible,
    MustStartOn,
    MustFinishOn,
    StartNoEarlierThan,
    StartNoLaterThan,
    FinishNoEarlierThan,
    FinishNoLaterThan,
    StartOn,
    FinishOn,
}

/// <summary>A limit on a task's dates. "As late as possible" has no use for its date.</summary>
internal readonly record struct Constraint(ConstraintKind Kind, DateTime Date)
{
    public bool IsPin => Kind is ConstraintKind.MustStartOn or ConstraintKind.MustFinishOn;

    public bool IsFloor => Kind is ConstraintKind.StartNoEarlierThan or ConstraintKind.FinishNoEarlierThan
        or ConstraintKind.StartOn or ConstraintKind.FinishOn;

    public bool IsCeiling => Kind is ConstraintKind.StartNoLaterThan or ConstraintKind.FinishNoLaterThan
        or ConstraintKind.StartOn or ConstraintKind.FinishOn;

    public bool IsOnFinish => Kind is ConstraintKind.MustFinishOn or ConstraintKind.FinishNoEarlierThan
        or ConstraintKind.FinishNoLaterThan or ConstraintKind.FinishOn;

    /// <summary>For <see cref="Notes.Constraints"/>.</summary>
    public static string Text(IEnumerable<Constraint> constraints) => string.Join(", ", constraints.Select(each =>
        each.Kind == ConstraintKind.AsLateAsPossible ? $"{each.Kind}" : $"{each.Kind} {Moments.Text(each.Date)}"));

    public static IEnumerable<Constraint> Parse(string text)
    {
        foreach (var words in text.Split(", ").Select(part => part.Split(' ')))
        {
            if (words is [nameof(ConstraintKind.AsLateAsPossible)])
            {
                yield return new(ConstraintKind.AsLateAsPossible, default);
            }
            else if (words is [var name, var date]
                && Enum.TryParse<ConstraintKind>(name, out var kind)
                && kind is >= ConstraintKind.MustStartOn and <= ConstraintKind.FinishOn
                && Moments.Parse(date, isEnd: false) is { } moment)
            {
                yield return new(kind, moment);
            }
        }
    }

    /// <summary>The start of a task that just meets the date.</summary>
    public int StartPeriod(Timeline timeline, WorkMask mask, int duration)
    {
        var period = IsOnFinish ? mask.Add(timeline.FinishBy(Date), -duration) : timeline.PeriodAt(Date);
        return duration == 0 ? period : mask.Next(Math.Max(0, period));
    }

    /// <summary>The finish of a task that just meets the date.</summary>
    public int FinishPeriod(Timeline timeline, WorkMask mask, int duration) =>
        IsOnFinish ? timeline.FinishBy(Date) : mask.Add(timeline.PeriodAt(Date), duration);
}
