using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Engine.Resolving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Answers;

/// <summary>The time and the resources that a look-ahead covers.</summary>
internal sealed class LookAheadScope
{
    private const int UsualWeeks = 3;
    private const int MostWeeks = 52;
    private const int MostDays = 366;
    private const int MostUnknownNames = 100;
    private const int PeriodsInWeekWithoutCalendar = 5;

    private readonly List<Fault> _faults = [];

    /// <exception cref="InvalidRequestException">The options are faulty.</exception>
    public LookAheadScope(ResolvedProblem resolved, LookAheadOptions options)
    {
        var weeks = options.HasWeeks ? options.Weeks : UsualWeeks;
        Require(weeks is >= 1 and <= MostWeeks, "weeks", $"A look-ahead covers 1 to {MostWeeks} weeks, not {weeks}.");
        Require(!options.HasWeeks || options.LastDate.Length == 0, "weeks",
            "Give a number of weeks or a last day, not both.");
        var (first, last) = (DayOf(options.FirstDate, "first_date"), DayOf(options.LastDate, "last_date"));
        var renewables = resolved.Problem.Resources.Where(resource => resource.IsRenewable()).ToList();
        Resources = Find(renewables, options.ResourceIds);
        if (resolved.Timeline is not { } timeline)
        {
            Require((first ?? last) is null, first is null ? "last_date" : "first_date",
                "A date needs a calendar, and the problem has none.");
            (Start, End) = (resolved.Problem.Now, resolved.Problem.Now + (weeks * PeriodsInWeekWithoutCalendar));
        }
        else if (_faults.Count == 0)
        {
            var now = Moments.Parse(resolved.Problem.NowDate, isEnd: false) ?? timeline.StartOf(resolved.Problem.Now);
            first ??= Math.Max(timeline.FirstDay, DateOnly.FromDateTime(now).DayNumber);
            last ??= first + (weeks * 7) - 1;
            var count = last.Value - first.Value + 1;
            Require(count is >= 1 and <= MostDays, "last_date",
                $"The last day must be from 0 to {MostDays - 1} days after the first.");
            Require(last < DateOnly.MaxValue.DayNumber, "last_date",
                "The last day must be before the end of the year 9999.");
            if (_faults.Count == 0)
            {
                Days = [.. Enumerable.Range(first.Value, count).Select(day => PeriodsOf(day, timeline))];
                (Start, End) = (Days[0].Start, Days[^1].End);
            }
        }

        if (_faults.Count > 0)
        {
            throw new InvalidRequestException(_faults);
        }

        int? DayOf(string date, string field)
        {
            var day = CalendarText.Day(date);
            Require(date.Length == 0 || day is not null, field, $"'{date}' is not a date of the form YYYY-MM-DD.");
            return day;
        }
    }

    public int Start { get; }

    public int End { get; }

    /// <summary>Each calendar day, with the periods that begin on it. Empty without a calendar.</summary>
    public List<(string Date, int Start, int End)> Days { get; } = [];

    /// <summary>The ids of those that were asked for.</summary>
    public HashSet<string> Resources { get; }

    private static (string, int, int) PeriodsOf(int day, Timeline timeline)
    {
        var midnight = DateOnly.FromDayNumber(day).ToDateTime(TimeOnly.MinValue);
        return (Moments.DayText(midnight), timeline.PeriodAt(midnight), timeline.PeriodAt(midnight.AddDays(1)));
    }

    private HashSet<string> Find(List<Resource> renewables, IEnumerable<string> names)
    {
        var ids = renewables.Select(resource => resource.Id).ToHashSet();
        var byName = renewables
            .SelectMany(resource => new[] { resource.Name, resource.Id }, (resource, name) => (name, resource.Id))
            .Where(entry => entry.name.Length > 0)
            .ToLookup(entry => entry.name, entry => entry.Id, StringComparer.OrdinalIgnoreCase);
        foreach (var unknown in names.Distinct().Where(name => !byName.Contains(name)).Take(MostUnknownNames))
        {
            Require(false, "resource_ids", $"There is no person, crew or machine '{unknown}'.");
        }

        return [.. names.Distinct().SelectMany(name => ids.Contains(name) ? [name] : byName[name])];
    }

    /// <summary>The most days that these options can cover, whether or not they are valid.</summary>
    public static int MostDaysOf(LookAheadOptions options) => options.LastDate.Length > 0
        ? MostDays
        : 7 * Math.Clamp(options.HasWeeks ? options.Weeks : UsualWeeks, 1, MostWeeks);

    private void Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            _faults.Add(new Fault($"look_ahead.{field}", message));
        }
    }
}
