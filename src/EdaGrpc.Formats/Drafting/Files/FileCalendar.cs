using EdaGrpc.Formats.Reading;
using Hours = (int Start, int End)[];

namespace EdaGrpc.Formats.Drafting.Files;

/// <summary>Working time: a week, and dates that differ from it. Times of day are minutes from midnight.</summary>
internal sealed class FileCalendar : FilePart
{
    /// <summary>Laying out a day is far cheaper than making an activity.</summary>
    public const int DaysPerPart = 8;

    // Project itself allows five, and Primavera counts in half hours.
    private const int MaxShifts = 48;

    /// <summary>Its exceptions hold here too, unless this has its own for the date.</summary>
    public FileCalendar? Base { get; private set; }

    /// <summary>
    /// By <see cref="DayOfWeek"/>, with what it takes from its base. The default is the standard week.
    /// </summary>
    public Hours[] Week { get; private init; } = [[], .. Enumerable.Repeat(WorkingTime.UsualShifts, 5), []];

    /// <summary>Without those of its base.</summary>
    public Dictionary<DateTime, Hours> Exceptions { get; } = [];

    public bool HasWorkingWeek => Array.Exists(Week, day => day.Length > 0);

    /// <summary>Whether it says nothing but that its base holds.</summary>
    public bool IsAlias => Base is not null && Exceptions.Count == 0 && HasWeekOf(Base);

    public static FileCalendar BasedOn(FileCalendar? inherited) =>
        inherited is null ? new() : new() { Base = inherited, Week = [.. inherited.Week] };

    public static IEnumerable<DateTime> Days(DateTime from, DateTime to) =>
        Enumerable.Range(0, Math.Max(0, (to.Date - from.Date).Days + 1)).Select(day => from.Date.AddDays(day));

    /// <summary>Puts a day's working times in order, and joins those that overlap. An end of 0 is midnight.</summary>
    public static Hours Shifts(IEnumerable<(int Start, int End)> times, Import import, int line)
    {
        List<(int Start, int End)> shifts = [];
        foreach (var (start, given) in times.Order())
        {
            var end = given == 0 ? WorkingTime.MinutesPerDay : given;
            if (end < start)
            {
                var text = $"{WorkingTime.Clock(start)}-{WorkingTime.Clock(end)}";
                import.Faults.Add(line, $"The working time {text} runs backwards. Split a night shift at midnight.");
            }
            else if (shifts.Count > 0 && start < shifts[^1].End)
            {
                shifts[^1] = (shifts[^1].Start, Math.Max(end, shifts[^1].End));
            }
            else if (end > start)
            {
                shifts.Add((start, end));
            }
        }

        if (shifts.Count > MaxShifts)
        {
            import.Faults.Add(line, $"A day has more than {MaxShifts} working times.");
        }

        return [.. shifts.Take(MaxShifts)];
    }

    public Hours On(DateTime date) => ExceptionOn(date.Date) ?? Week[(int)date.DayOfWeek];

    public IEnumerable<DateTime> UnusualDates() => Exceptions.Keys.Union(Base?.UnusualDates() ?? []);

    public bool HasWeekOf(FileCalendar other) => Week.Zip(other.Week).All(day => day.First.SequenceEqual(day.Second));

    public bool IsSameAs(FileCalendar other) => HasWeekOf(other)
        && UnusualDates().Concat(other.UnusualDates()).All(date => On(date).SequenceEqual(other.On(date)));

    /// <summary>Takes over its base's exceptions, and then has no base.</summary>
    public void Flatten()
    {
        foreach (var date in Base?.UnusualDates() ?? [])
        {
            Exceptions.TryAdd(date, Base!.On(date));
        }

        Base = null;
    }

    public void Close(DateTime from, DateTime to)
    {
        foreach (var date in Days(from, to))
        {
            var first = (int)(from - date).TotalMinutes;
            var last = (int)(to - date).TotalMinutes;
            Hours left =
            [
                .. On(date)
                    .SelectMany(shift => new[]
                    {
                        shift with { End = Math.Min(shift.End, first) },
                        shift with { Start = Math.Max(shift.Start, last) },
                    })
                    .Where(shift => shift.End > shift.Start),
            ];
            if (!left.SequenceEqual(On(date)))
            {
                Exceptions[date] = left;
            }
        }
    }

    public long MinutesBetween(DateTime from, DateTime to) => Days(from, to).Sum(date => On(date).Sum(shift =>
        (long)Math.Max(
            0, Math.Min(shift.End, (to - date).TotalMinutes) - Math.Max(shift.Start, (from - date).TotalMinutes))));

    /// <summary>
    /// The moment after so much work, or before it for a negative amount. It looks two centuries far.
    /// </summary>
    public DateTime After(DateTime moment, double minutes)
    {
        var step = minutes < 0 ? -1 : 1;
        var left = Math.Abs(minutes);
        for (var date = moment.Date; Math.Abs(date.Year - moment.Year) < 200; date = date.AddDays(step))
        {
            var time = (moment - date).TotalMinutes;
            foreach (var (start, end) in step > 0 ? On(date) : Enumerable.Reverse(On(date)))
            {
                var from = Math.Clamp(time, start, end);
                var room = step > 0 ? end - from : from - start;
                if (left <= room && room > 0)
                {
                    return date.AddSeconds(Math.Round((from + (step * left)) * 60));
                }

                left -= room;
            }
        }

        return moment;
    }

    private Hours? ExceptionOn(DateTime date) => Exceptions.GetValueOrDefault(date) ?? Base?.ExceptionOn(date);
}
