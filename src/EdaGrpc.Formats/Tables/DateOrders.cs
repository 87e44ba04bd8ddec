using EdaGrpc.V1;

namespace EdaGrpc.Formats.Tables;

/// <summary>
/// The orders in which a sheet's dates, such as 3/4/27, can still be read. Evidence narrows them down.
/// </summary>
internal sealed class DateOrders
{
    // A sheet may have a few slips. One in which each order is needed this often mixes them.
    private const int Lopsided = 4;

    // Read in the wrong order, days become years, so that a plan of weeks spans decades.
    private const int WrongSpanFactor = 5;
    private const int LongSpanDays = 360;

    private readonly bool _isChosen;
    private readonly bool _suggestsDayFirst;
    private DateOrder[] _orders = [DateOrder.DayMonthYear, DateOrder.MonthDayYear, DateOrder.YearMonthDay];

    public DateOrders(Sheet sheet)
    {
        if (sheet.Options.DateOrder != DateOrder.Unspecified)
        {
            _orders = [sheet.Options.DateOrder];
            _isChosen = true;
            return;
        }

        var dates = sheet.Rows.SelectMany(row => row.Cells)
            .Where(cell => !cell.IsStoredNumber && cell.Text.AsSpan().ContainsAny('/', '-', '.'))
            .Select(cell => cell.Text).Distinct()
            .SelectMany(
                text => text.Split([",", ";", "..", " to ", " - ", " every ", "="], StringSplitOptions.TrimEntries))
            .Select(DateParts.Of).OfType<DateParts>().Where(date => date.NeedsOrder)
            .ToList();
        Narrow(order => dates.Count(date => !Fits(date, order)));
        SettleYearFirst(dates);

        // Locales that write dates with dots, or separate cells with semicolons, put the day first.
        _suggestsDayFirst = sheet.Separator == ';' || (dates.Count > 0 && dates.TrueForAll(date => date.HasDots));
    }

    /// <summary>The orders that the evidence so far leaves open.</summary>
    public IReadOnlyList<DateOrder> Open => _orders;

    /// <summary>For reports; empty while the order is in doubt.</summary>
    public string Description => Likely switch
    {
        [DateOrder.DayMonthYear] => "day first",
        [DateOrder.MonthDayYear] => "month first",
        [DateOrder.YearMonthDay] => "year first",
        _ => "",
    };

    private DateOrder[] Likely =>
        _suggestsDayFirst && _orders.Contains(DateOrder.DayMonthYear) ? [DateOrder.DayMonthYear] : _orders;

    /// <summary>Keeps the orders under which the sheet contradicts itself least.</summary>
    public void Narrow(Func<DateOrder, int> contradictions)
    {
        var counts = _orders.ToDictionary(order => order, contradictions);
        var least = counts.Values.Min();
        _orders = [.. _orders.Where(order => counts[order] <= least * Lopsided)];
    }

    /// <summary>The orders to try for a date. One that makes no date in the sheet's order may in another.</summary>
    public DateOrder[] For(DateParts date) => _isChosen || Likely.Any(order => date.In(order) is not null)
        ? Likely
        : [DateOrder.DayMonthYear, DateOrder.MonthDayYear];

    private static bool Fits(DateParts date, DateOrder order) =>
        date.In(order) is { } moment && (date.Weekday is null || date.Weekday == WeekdayNames.Of(moment));

    private static double Span(List<DateParts> dates, DateOrder order)
    {
        var moments = dates.Select(date => date.In(order)).OfType<DateTime>().DefaultIfEmpty().ToList();
        return (moments.Max() - moments.Min()).TotalDays;
    }

    /// <summary>A two-digit year at the front is rare, so it needs evidence in its favour.</summary>
    private void SettleYearFirst(List<DateParts> dates)
    {
        DateOrder[] others = [.. _orders.Where(order => order != DateOrder.YearMonthDay)];
        if (others.Length == 0 || others.Length == _orders.Length)
        {
            return;
        }

        var otherSpan = others.Min(order => Span(dates, order));
        var isYearFirst = dates.TrueForAll(date => Fits(date, DateOrder.YearMonthDay))
            && otherSpan > Math.Max(LongSpanDays, WrongSpanFactor * Span(dates, DateOrder.YearMonthDay));
        _orders = isYearFirst ? [DateOrder.YearMonthDay] : others;
    }
}
