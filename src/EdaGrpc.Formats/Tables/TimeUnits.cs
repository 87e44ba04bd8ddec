namespace EdaGrpc.Formats.Tables;

/// <summary>A unit of time.</summary>
internal enum TimeUnit
{
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

/// <summary>The words for units of time: English, Spanish, and those that Microsoft Project writes elsewhere.</summary>
internal static class TimeUnits
{
    private static readonly Dictionary<string, TimeUnit> ByWord = new (TimeUnit Unit, string Words)[]
    {
        (TimeUnit.Second, "sec secs second seconds segundo segundos"),
        (TimeUnit.Minute, "min mins minute minutes minuto minutos minuten minuti мин минут 分钟 分 분"),
        (TimeUnit.Hour, "h hr hrs hour hours hourly hora horas horaria heure heures std stunde stunden ora ore uur"),
        (TimeUnit.Hour, "ч час часа часов 工时 小时 時間 시간"),
        (TimeUnit.Day,
            "d dy dys day days daily wd dia dias diaria j jr jrs jour jours tag tage giorno giorni dag dagen"),
        (TimeUnit.Day, "dzień dni gun hari д дн день дня дней 天 日 工作日 个工作日 일"),
        (TimeUnit.Week, "w wk wks week weeks weekly s sem sems semana semanas semaine semaines woche wochen"),
        (TimeUnit.Week, "settimana settimane weken нед недели недель 周 週 주"),
        (TimeUnit.Month, "mo mon mons month months monthly mes meses mois monat monate mese mesi мес 月 개월"),
    }.SelectMany(entry => entry.Words.Split(' '), (entry, word) => (word, entry.Unit)).ToDictionary();

    private static readonly string[] Working =
        ["working", "work", "business", "person", "man", "habiles", "habil", "laborables", "laborable", "uteis"];

    private static readonly string[] Elapsed =
    [
        "elapsed", "calendar", "cal", "naturales", "natural", "corridos", "corrido", "decalendario", "calendario",
        "transcurridos", "transcurridas", "transcurrido", "transcurrida",
    ];

    /// <summary>A unit of working time, such as "d", "hours" or "working days".</summary>
    public static TimeUnit? Named(string text)
    {
        var key = ByWord.ContainsKey(text) ? text : Words.Key(text);
        return ByWord.TryGetValue(key, out var unit) ? unit : Qualified(key, Working);
    }

    /// <summary>
    /// A unit that runs round the clock: "calendar days", or Project's "edays" and, in Spanish, "díast".
    /// </summary>
    public static TimeUnit? NamedElapsed(string text)
    {
        var key = Words.Key(text);
        return Qualified(key, Elapsed) ?? key switch
        {
            "cd" => TimeUnit.Day,
            ['e', .. var rest] when ByWord.TryGetValue(rest, out var unit) => unit,
            [.. var rest, 't'] when ByWord.TryGetValue(rest, out var unit) => unit,
            _ => null,
        };
    }

    /// <summary>
    /// The unit in a heading such as "Duration (hours)" or "Daily rate". The plural in "Day(s)" is none.
    /// </summary>
    public static TimeUnit? In(Heading? heading)
    {
        foreach (var word in heading?.AllWords ?? [])
        {
            if (word != "s" && (ByWord.TryGetValue(word, out var unit) || ByWord.TryGetValue($"{word}s", out unit)))
            {
                return unit;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether a heading says that its lengths run round the clock, as "Duration (calendar days)" does.
    /// </summary>
    public static bool IsElapsed(Heading? heading) =>
        heading is not null && Array.Exists(heading.AllWords, word => word is "elapsed" or "calendar" or "naturale");

    public static string Plural(this TimeUnit unit) => $"{unit.ToString().ToLowerInvariant()}s";

    private static TimeUnit? Qualified(string key, string[] qualifiers)
    {
        foreach (var qualifier in qualifiers)
        {
            var rest = key.StartsWith(qualifier, StringComparison.Ordinal) ? key[qualifier.Length..]
                : key.EndsWith(qualifier, StringComparison.Ordinal) ? key[..^qualifier.Length]
                : "";
            if (ByWord.TryGetValue(rest, out var unit))
            {
                return unit;
            }
        }

        return null;
    }
}
