using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>Turns a task list's durations, dates and rates into periods: the longest that make every duration and lag whole.</summary>
/// <param name="calendar">The working week. Its start date is empty if the list gives none.</param>
/// <param name="plainUnit">What a number without a unit means, unless its heading says.</param>
/// <param name="import">Takes the warnings.</param>
internal sealed class TimeScale(WorkCalendar calendar, TimeUnit plainUnit, Import import)
{
    private const int WeeksPerMonth = 4;

    // A spreadsheet stores a date as a count of days.
    private const int SerialOf2000 = 36_526;
    private const int SerialOf2050 = 54_789;

    private readonly int _dayLength = WorkingTime.DayLength(calendar);
    private PeriodCalendar? _dates;
    private int _periodLength;

    /// <summary>Working minutes.</summary>
    public decimal Length(Cell cell)
    {
        var (number, word) = NumberText.Read(cell);
        word = word.TrimEnd('?', '.', ' ');
        return number * Minutes(word.Length == 0 ? TimeUnits.In(cell.Heading) ?? plainUnit : TimeUnits.Named(word) ?? throw cell.Error(
            word is "m" or "M" ? $"{cell.Quoted} could be minutes or months. Write min or mo."
            : $"{cell.Quoted} is not a length of working time, such as 5, 5d, 2 weeks, 4h or 30 min."));
    }

    /// <summary>Fixes the period. Everything below needs it.</summary>
    public void Choose(IReadOnlyList<(Cell Cell, decimal Minutes)> lengths)
    {
        PeriodUnit[] units = [PeriodUnit.Day, .. WorkingTime.HasWholeHours(calendar) ? [PeriodUnit.Hour] : Array.Empty<PeriodUnit>(), PeriodUnit.Minute];
        units = [.. units.Where(unit => plainUnit switch { TimeUnit.Minute => unit == PeriodUnit.Minute, TimeUnit.Hour => unit != PeriodUnit.Day, _ => true })];
        var chosen = units.FirstOrDefault(unit => Odd(unit) is null, PeriodUnit.Minute);
        if (chosen != units[0])
        {
            var cell = Odd(units[0])!;
            import.Warnings.Add($"{cell.Place}: Because of {cell.Quoted}, a period is one working {chosen.ToString().ToLowerInvariant()}. A day has {_dayLength / 60.0:0.##} hours.");
        }

        calendar.Unit = chosen == PeriodUnit.Day ? PeriodUnit.Unspecified : chosen;
        _periodLength = WorkingTime.PeriodLength(chosen, _dayLength);
        _dates = calendar.StartDate.Length > 0 ? new PeriodCalendar(calendar) : null;

        Cell? Odd(PeriodUnit unit) => lengths.FirstOrDefault(length => length.Minutes % WorkingTime.PeriodLength(unit, _dayLength) != 0).Cell;
    }

    public int Periods(decimal minutes, Cell cell)
    {
        if (minutes % _periodLength != 0)
        {
            import.Warnings.Add($"{cell.Place}: {cell.Quoted} was rounded up to a whole period.");
        }

        return InRange(Math.Ceiling(minutes / _periodLength), cell);
    }

    /// <summary>The first period on or after a date, or a length of time from the start.</summary>
    public int Start(Cell cell) =>
        DateText.IsDate(cell) ? Dates(cell).PeriodAt(DateText.Read(cell).Moment) : InRange(Math.Ceiling(Offset(cell)), cell);

    /// <summary>The periods that have ended by a date, its own day included, or by a length of time from the start.</summary>
    public int Finish(Cell cell)
    {
        if (!DateText.IsDate(cell))
        {
            return InRange(Math.Floor(Offset(cell)), cell);
        }

        var (moment, hasTime) = DateText.Read(cell);
        return Dates(cell).FinishBy(hasTime ? moment : moment.AddDays(1));
    }

    public double PerPeriod(Cell cell)
    {
        var (price, per) = MoneyText.Read(cell);
        return (double)(price * _periodLength / Minutes(per.Length == 0 ? TimeUnits.In(cell.Heading) ?? plainUnit
            : TimeUnits.Named(per) ?? throw cell.Error($"{cell.Quoted} is not a rate, such as 400, 50/h or 2000/week.")));
    }

    private static int InRange(decimal periods, Cell cell) => Math.Abs(periods) <= SolverLimits.MaxHorizon
        ? (int)periods
        : throw cell.Error($"{cell.Quoted} is more than {SolverLimits.MaxHorizon:N0} periods.");

    private decimal Offset(Cell cell)
    {
        if (plainUnit >= TimeUnit.Day && NumberText.Read(cell) is ( >= SerialOf2000 and < SerialOf2050, "") and var (serial, _))
        {
            var date = WorkingTime.Day(DateTime.FromOADate((double)serial));
            var doubt = $"{cell.Quoted} looks like a date that has lost its format. Write {date}, or {cell.Text}d if days are meant.";
            import.Warnings.Add(_dates is null ? $"{cell.Place}: {doubt}" : throw cell.Error(doubt));
        }

        return Length(cell) is >= 0 and var minutes ? minutes / _periodLength : throw cell.Error($"{cell.Quoted} is negative.");
    }

    private PeriodCalendar Dates(Cell cell) =>
        _dates ?? throw cell.Error($"{cell.Quoted} is a date, but the list has no start date. Add a table headed Setting, Value with the row Start date.");

    private int Minutes(TimeUnit unit) => unit switch
    {
        TimeUnit.Minute => 1,
        TimeUnit.Hour => 60,
        TimeUnit.Day => _dayLength,
        _ => _dayLength * WorkingTime.Week(calendar).Count * (unit == TimeUnit.Month ? WeeksPerMonth : 1),
    };
}
