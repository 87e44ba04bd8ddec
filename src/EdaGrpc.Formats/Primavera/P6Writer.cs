using System.Xml.Linq;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Drafting.Exporting;
using EdaGrpc.Formats.Drafting.Files;
using EdaGrpc.Formats.Drafting.Records;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;
using static EdaGrpc.Formats.Drafting.Records.XmlFields;
using Hours = (int Start, int End)[];

namespace EdaGrpc.Formats.Primavera;

/// <summary>Writes Primavera P6 XML. The schema has each record's fields in the order of the alphabet.</summary>
internal sealed class P6Writer
{
    // The schema of P6 17.7, which later versions import.
    private const string Namespace = "http://xmlns.oracle.com/Primavera/P6/V17.7/API/BusinessObjects";
    private const int MaxName = 100;
    private const int MaxResourceId = 20;

    private static readonly Destination P6 =
        new("P6", new(1900, 1, 2), new(2199, 12, 31), SchedulesFromStatusDate: true);

    private readonly Dictionary<FileCalendar, int> _calendars;
    private readonly HashSet<FileCalendar?> _ofTasks;

    private P6Writer(ProjectFile file, WarningList warnings)
    {
        File = file;
        Warnings = warnings;
        Array.Fill(RoundTheClock.Week, [(0, WorkingTime.MinutesPerDay)]);
        file.Calendars.AddRange(file.Tasks.Exists(task => task.IsElapsed) ? [RoundTheClock] : []);

        // In P6 only one level of calendars has a base.
        file.Calendars.Where(calendar => calendar.Base?.Base is not null).ToList()
            .ForEach(calendar => calendar.Flatten());
        _calendars = Keys.Of(file.Calendars.Prepend(file.Calendar), calendar => P6Tables.Carried(calendar, "ObjectId"));
        _ofTasks = [.. file.Tasks.Select(task => task.Calendar)];
        ResourceKeys = Keys.Of(file.Resources, _ => null);
    }

    public ProjectFile File { get; }

    public WarningList Warnings { get; }

    /// <summary>P6 has no elapsed durations, and uses a calendar that always works.</summary>
    public FileCalendar RoundTheClock { get; } = new() { Name = "Round the clock" };

    public Dictionary<FileResource, int> ResourceKeys { get; }

    /// <summary>Of a checked plan or, without one, of the problem at its earliest dates.</summary>
    public static byte[] Write(Problem problem, Plan? plan, WarningList warnings)
    {
        var file = FileExport.Of(problem, plan, P6, warnings);
        new SummaryGates(file, warnings).Apply();
        return new P6Writer(file, warnings).Write();
    }

    public static XElement? Own(OwnField field, string? value) => string.IsNullOrEmpty(value)
        ? null
        : Record("UDF", Field("TypeObjectId", Array.IndexOf(OwnField.All, field) + 1), Field("TextValue", value));

    /// <summary>Ids as P6 takes them: short, on one line, and different whatever their case.</summary>
    public static Dictionary<T, string> Codes<T>(IEnumerable<T> parts, int maxLength)
        where T : FilePart
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        return parts.ToDictionary(part => part, part =>
        {
            var wanted = P6Tables.Carried(part, "Id") ?? part.Id;
            var code = OneLine(wanted, maxLength);
            for (var copy = taken.Count; code.Length == 0 || !taken.Add(code); copy++)
            {
                code = $"{OneLine(wanted, maxLength - $"-{copy}".Length)}-{copy}";
            }

            return code;
        });
    }

    public static string TypeOf(FileResource resource) => resource.Type != ResourceType.Work ? "Material"
        : P6Tables.Carried(resource, "ResourceType") == "Nonlabor" ? "Nonlabor"
        : "Labor";

    public int Key(FileCalendar? calendar) => _calendars[calendar ?? File.Calendar];

    private static IEnumerable<XElement> WorkTimes(Hours hours) => hours.Select(shift => Record(
        "WorkTime",
        Field("Start", $"{WorkingTime.Clock(shift.Start)}:00"),
        Field("Finish", $"{WorkingTime.Clock(shift.End - 1)}:00")));

    private byte[] Write()
    {
        var codes = Codes(File.Resources, MaxResourceId);
        var rateKey = 0;
        var root = Record(
            "APIBusinessObjects",
            File.Currency.Length == 0 ? null : Record(
                "Currency",
                Field("DecimalPlaces", File.CurrencyDigits),
                Field("ExchangeRate", 1),
                Field("Id", File.Currency),
                Field("Name", File.Currency),
                Field("ObjectId", 1),
                Field("Symbol", File.Currency)),
            OwnField.All.Select((field, index) => Record(
                "UDFType",
                Field("DataType", "Text"),
                Field("ObjectId", index + 1),
                Field("SubjectArea", field.SubjectArea),
                Field("Title", field.Title))),
            File.Calendars.Prepend(File.Calendar).Select(Calendar),
            File.Resources.Select(resource => Resource(resource, codes[resource])),
            File.Resources.SelectMany(Changes, (resource, change) => Record(
                "ResourceRate",
                Field("EffectiveDate", change.From > P6.FirstDate ? change.From : P6.FirstDate),
                Field("MaxUnitsPerTime", change.Units),
                Field("ObjectId", ++rateKey),
                Field("PricePerUnit", resource.Rate),
                Field("ResourceObjectId", ResourceKeys[resource]))),
            new P6ProjectWriter(this).All());
        return Save(root, Namespace);

        static IEnumerable<(DateTime From, decimal Units)> Changes(FileResource resource) => resource.CapacityChanges();
    }

    private XElement Calendar(FileCalendar calendar)
    {
        var times = calendar.Week.Concat(calendar.Exceptions.Values).SelectMany(day => day);
        Warnings.AddIf(
            times.Any(shift => shift.Start % 30 != 0 || shift.End % 30 != 0),
            "P6 counts working time in half hours, and will round that of these calendars",
            Excerpt.Of(calendar.Name));
        return Record(
            "Calendar",
            Field("BaseCalendarObjectId", calendar.Base is null ? null : Key(calendar.Base)),
            Field("HoursPerDay", calendar.Week.Max(WorkingTime.Length) / 60m),
            Field("HoursPerWeek", calendar.Week.Sum(WorkingTime.Length) / 60m),
            Field("IsDefault", false),
            Field("Name", OneLine(calendar.Name, MaxName)),
            Field("ObjectId", Key(calendar)),
            Field("Type", calendar.Base is null || _ofTasks.Contains(calendar) ? "Global" : "Resource"),
            Record("StandardWorkWeek", Enum.GetValues<DayOfWeek>().Select(day =>
                Record("StandardWorkHours", Field("DayOfWeek", $"{day}"), WorkTimes(calendar.Week[(int)day])))),
            Record("HolidayOrExceptions", calendar.Exceptions.OrderBy(day => day.Key).Select(day =>
                Record("HolidayOrException", Field("Date", day.Key), WorkTimes(day.Value)))));
    }

    private XElement Resource(FileResource resource, string code)
    {
        Warnings.AddIf(
            resource.CostPerUse > 0,
            "P6 has no cost per use, so it is only in the assignments' costs of",
            resource);
        return Record(
            "Resource",
            Field("CalculateCostFromUnits", true),
            Field("CalendarObjectId", Key(resource.Calendar)),
            Field("DefaultUnitsPerTime", 1),
            Field("Id", code),
            Field("IsActive", true),
            Field("IsOverTimeAllowed", resource.OvertimeRate > 0),
            Field("Name", OneLine(resource.Title, MaxName)),
            Field("ObjectId", ResourceKeys[resource]),
            Field("OvertimeFactor", resource.Rate > 0 ? resource.OvertimeRate / resource.Rate : 0),
            Field("ResourceType", TypeOf(resource)),
            Own(OwnField.ResourceId, code == resource.Id ? null : resource.Id));
    }
}
