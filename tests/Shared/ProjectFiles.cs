using System.Text;

namespace EdaGrpc.Testing;

/// <summary>
/// One invented plan of any size, as each scheduling program would save it. It has phases of six tasks with every type
/// of link, a six-day calendar, a holiday, someone's leave, and work that is done and under way. Twelve tasks show all.
/// </summary>
internal static class ProjectFiles
{
    private const int PhaseSize = 6;
    private const int PhasesInChain = 20;

    private static readonly string[] Weekdays =
        ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

    /// <summary>As an import names them.</summary>
    public static string[] Formats { get; } = ["mspdi", "projectlibre", "xer", "p6-xml", "ganttproject"];

    private static ReadOnlySpan<byte> PodSeparator => "@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@"u8;

    public static byte[] Generate(string format, int tasks)
    {
        Row[] rows = [.. Enumerable.Range(0, tasks).Select(index => new Row(index, People: 3 + (tasks / 50)))];
        return format switch
        {
            "mspdi" => Bytes(Mspdi(rows)),
            "projectlibre" =>
                [0xAC, 0xED, 0x00, 0x05, 0x74, 0x00, 0x05, .. "1.0.0"u8, .. new byte[1024], .. PodSeparator, .. Bytes(Mspdi(rows))],
            "xer" => Bytes(Xer(rows)),
            "p6-xml" => Bytes(P6Xml(rows)),
            "ganttproject" => Bytes(GanttProject(rows)),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    private static byte[] Bytes(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");

    private static string Tag(string name, params object?[] content) =>
        string.Concat(content) is { Length: > 0 } text ? $"<{name}>{text}</{name}>" : "";

    private static string Each<T>(IEnumerable<T> items, Func<T, string> text) => string.Concat(items.Select(text));

    private static string Week(int days, Func<int, bool, string> text) =>
        Each(Enumerable.Range(0, 7), day => text(day, day >= 1 && day <= days));

    private static IEnumerable<int> People(Row[] rows) => Enumerable.Range(1, rows[0].People);

    private static IEnumerable<string> Mspdi(Row[] rows)
    {
        yield return """<?xml version="1.0" encoding="UTF-8"?>""";
        yield return """<Project xmlns="http://schemas.microsoft.com/project"><SaveVersion>14</SaveVersion><Title>Quay</Title>""";
        yield return "<StartDate>2027-03-01T08:00:00</StartDate><CalendarUID>1</CalendarUID><StatusDate>2027-03-03T17:00:00</StatusDate><Calendars>";
        yield return Calendar(1, "Standard", -1, Days(5), DayOff("2027-03-10"));
        yield return Calendar(2, "Six days", -1, Days(6), "");
        yield return Calendar(3, "Person 2", 1, "", DayOff("2027-03-16"));
        yield return "</Calendars><Tasks>";
        foreach (var row in rows)
        {
            yield return row.Step > 0 ? "" : Tag(
                "Task",
                Tag("UID", row.PhaseKey),
                Tag("ID", row.Index + row.Phase),
                Tag("Name", row.PhaseName),
                Tag("OutlineLevel", 1),
                Tag("Summary", 1));
            yield return Tag(
                "Task",
                Tag("UID", row.Key) + Tag("ID", row.Key + row.Phase) + Tag("Name", row.Name) + Tag("OutlineLevel", 2),
                Tag("Duration", Hours(row.Hours)) + Tag("DurationFormat", 7) + Tag("FixedCost", row.FixedCost * 100),
                Tag("PercentComplete", row.Percent) + Tag("ActualStart", row.ActualStart)
                    + Tag("ActualFinish", row.ActualFinish),
                Tag("RemainingDuration", Hours(row.RemainingHours))
                    + Tag("ConstraintType", row.NotBefore is null ? 0 : 4),
                Tag("CalendarUID", row.HasSixDays ? 2 : -1) + Tag("ConstraintDate", row.NotBefore),
                Each(row.Links, link => Tag(
                    "PredecessorLink",
                    Tag("PredecessorUID", link.From) + Tag("Type", Array.IndexOf(["FF", "FS", "SF", "SS"], link.Type)),
                    Tag("LinkLag", link.Days * 4800) + Tag("LagFormat", 7))));
        }

        yield return "</Tasks><Resources>";
        yield return string.Join('\n', People(rows).Select(person => Tag(
            "Resource",
            Tag("UID", person) + Tag("ID", person) + Tag("Name", $"Person {person}") + Tag("Type", 1)
                + Tag("MaxUnits", 1),
            Tag("StandardRate", 50) + Tag("CalendarUID", person == 2 ? 3 : null))));
        yield return "</Resources><Assignments>";
        yield return string.Join('\n', rows.Where(row => row.IsStaffed).Select(row => Tag(
            "Assignment",
            Tag("UID", row.Key) + Tag("TaskUID", row.Key) + Tag("ResourceUID", row.Person),
            Tag("Units", row.Percentage / 100m) + Tag("Work", Hours(row.Work)))));
        yield return "</Assignments></Project>";

        static string Hours(int hours) => $"PT{hours}H0M0S";

        static string Calendar(int uid, string name, int baseUid, string days, string exceptions) => Tag(
            "Calendar",
            Tag("UID", uid) + Tag("Name", name) + Tag("IsBaseCalendar", baseUid < 0 ? 1 : 0)
                + Tag("BaseCalendarUID", baseUid),
            Tag("WeekDays", days) + Tag("Exceptions", exceptions));

        static string Days(int days) => Week(days, (day, works) => Tag(
            "WeekDay",
            Tag("DayType", day + 1) + Tag("DayWorking", works ? 1 : 0),
            Tag("WorkingTimes", works ? Time("08:00:00", "12:00:00") + Time("13:00:00", "17:00:00") : "")));

        static string Time(string from, string to) => Tag("WorkingTime", Tag("FromTime", from), Tag("ToTime", to));

        static string DayOff(string date) => Tag(
            "Exception",
            Tag("TimePeriod", Tag("FromDate", $"{date}T00:00:00"), Tag("ToDate", $"{date}T23:59:00")),
            Tag("Occurrences", 1) + Tag("Type", 1) + Tag("DayWorking", 0));
    }

    private static IEnumerable<string> Xer(Row[] rows)
    {
        yield return "ERMHDR\t19.12\t2027-03-04\tProject\tadmin\tadmin\tdb\tProject Management\tEUR";
        yield return Table(
            "CURRTYPE",
            "curr_id decimal_digit_cnt curr_symbol decimal_symbol digit_group_symbol curr_short_name",
            [[1, 2, "EUR", ".", ",", "EUR"]]);
        yield return Table(
            "PROJECT",
            "proj_id proj_short_name clndr_id plan_start_date last_recalc_date export_flag",
            [[1, "Quay", 1, "2027-03-01 08:00", "2027-03-04 08:00", "Y"]]);
        yield return Table(
            "CALENDAR", "clndr_id default_flag clndr_name base_clndr_id clndr_type day_hr_cnt clndr_data",
        [
            [1, "Y", "Standard", null, "CA_Base", 8, Calendar(5, "(0||0(d|46456)())")],
            [2, "N", "Six days", null, "CA_Base", 8, Calendar(6, "")],
            [3, "N", "Person 2", 1, "CA_Rsrc", 8, Calendar(5, "(0||0(d|46462)())")],
        ]);
        yield return Table("PROJWBS", "wbs_id proj_id seq_num proj_node_flag wbs_short_name wbs_name parent_wbs_id",
        [
            [900_000, 1, 0, "Y", "Quay", "Quay", null],
            .. rows.Where(row => row.Step == 0).Select(
                row => new object[] { row.PhaseKey, 1, row.Phase, "N", $"P{row.Phase}", row.PhaseName, 900_000 }),
        ]);
        yield return Table("RSRC", "rsrc_id clndr_id rsrc_name rsrc_short_name rsrc_type", People(rows).Select(person =>
            new object[] { person, person == 2 ? 3 : 1, $"Person {person}", $"R{person}", "RT_Labor" }));
        yield return Table(
            "RSRCRATE", "rsrc_rate_id rsrc_id max_qty_per_hr cost_per_qty start_date", People(rows).Select(person =>
            new object[] { person, person, 1, 50, "2027-01-01 00:00" }));
        yield return Table(
            "TASK",
            "task_id proj_id wbs_id clndr_id task_type status_code task_code task_name target_drtn_hr_cnt "
            + "remain_drtn_hr_cnt "
            + "act_start_date act_end_date cstr_type cstr_date",
            rows.Select(row => new object?[]
            {
                row.Key,
                1,
                row.PhaseKey,
                row.HasSixDays ? 2 : 1,
                row.Hours == 0 ? "TT_FinMile" : row.IsStaffed ? "TT_Rsrc" : "TT_Task",
                row.Percent switch { 0 => "TK_NotStart", 100 => "TK_Complete", _ => "TK_Active" },
                $"A{row.Key}",
                row.Name,
                row.Hours,
                row.RemainingHours,
                Date(row.ActualStart),
                Date(row.ActualFinish),
                row.NotBefore is null ? null : "CS_MSOA",
                Date(row.NotBefore),
            }));
        yield return Table(
            "PROJCOST",
            "cost_item_id proj_id task_id cost_name act_cost remain_cost target_cost",
            rows.Where(row => row.FixedCost > 0)
            .Select(row => new object[] { row.Key, 1, row.Key, "Hire", 0, row.FixedCost, row.FixedCost }));
        yield return Table(
            "TASKPRED", "task_pred_id task_id pred_task_id proj_id pred_proj_id pred_type lag_hr_cnt", rows
            .SelectMany(row => row.Links, (row, link) => (row.Key, Link: link))
            .Select(
                (entry, index) => new object[] { index + 1, entry.Key, entry.Link.From, 1, 1, $"PR_{entry.Link.Type}", entry.Link.Days * 8 }));
        yield return Table(
            "TASKRSRC",
            "taskrsrc_id task_id proj_id rsrc_id target_qty act_reg_qty remain_qty target_qty_per_hr",
            rows.Where(row => row.IsStaffed).Select(row =>
                new object[] { row.Key, row.Key, 1, row.Person, row.Work, row.Work - row.RemainingWork, row.RemainingWork, row.Percentage / 100m }));
        yield return "%E";

        static string? Date(string? moment) => moment?[..16].Replace('T', ' ');

        static string Table(string name, string fields, IEnumerable<object?[]> values) =>
            $"%T\t{name}\n%F\t{fields.Replace(' ', '\t')}{Each(values, row => $"\n%R\t{string.Join('\t', row)}")}";

        static string Calendar(int days, string exceptions) => "(0||CalendarData()((0||DaysOfWeek()("
            + Week(
                days,
                (day, works) =>
                    $"(0||{day + 1}()({(works ? "(0||0(s|08:00|f|12:00)())(0||1(f|17:00|s|13:00)())" : "")}))")
            + $"))(0||VIEW(ShowTotal|Y)())(0||Exceptions()({exceptions}))))";
    }

    private static IEnumerable<string> P6Xml(Row[] rows)
    {
        yield return """<?xml version="1.0" encoding="UTF-8"?>""";
        yield return """<APIBusinessObjects xmlns="http://xmlns.oracle.com/Primavera/P6/V17.7/API/BusinessObjects">""";
        yield return Calendar(1, "Standard", null, 5, "2027-03-10");
        yield return Calendar(2, "Six days", null, 6, null);
        yield return Calendar(3, "Person 2", 1, 5, "2027-03-16");
        yield return string.Join('\n', People(rows).Select(person => Tag(
            "Resource",
            Tag("CalendarObjectId", person == 2 ? 3 : 1) + Tag("Id", $"R{person}") + Tag("Name", $"Person {person}"),
            Tag("ObjectId", person) + Tag("ResourceType", "Labor"))));
        yield return string.Join('\n', People(rows).Select(person => Tag(
            "ResourceRate",
            Tag("EffectiveDate", "2027-01-01T00:00:00") + Tag("MaxUnitsPerTime", 1) + Tag("ObjectId", person),
            Tag("PricePerUnit", 50) + Tag("ResourceObjectId", person))));
        yield return "<Project><ActivityDefaultCalendarObjectId>1</ActivityDefaultCalendarObjectId><DataDate>2027-03-04T08:00:00</DataDate>";
        yield return "<Id>Quay</Id><Name>Quay</Name><ObjectId>1</ObjectId><PlannedStartDate>2027-03-01T08:00:00</PlannedStartDate>";
        yield return string.Join('\n', rows.Where(row => row.Step == 0).Select(row => Tag(
            "WBS",
            Tag("Code", $"P{row.Phase}"),
            Tag("Name", row.PhaseName),
            Tag("ObjectId", row.PhaseKey),
            Tag("SequenceNumber", row.Phase))));
        yield return string.Join('\n', rows.Select(row => Tag(
            "Activity",
            Tag("ActualFinishDate", row.ActualFinish) + Tag("ActualStartDate", row.ActualStart)
                + Tag("CalendarObjectId", row.HasSixDays ? 2 : 1),
            Tag("Id", $"A{row.Key}") + Tag("Name", row.Name) + Tag("ObjectId", row.Key)
                + Tag("PlannedDuration", row.Hours),
            Tag("PlannedStartDate", row.ActualStart ?? "2027-03-04T08:00:00"),
            Tag("PrimaryConstraintDate", row.NotBefore)
                + Tag("PrimaryConstraintType", row.NotBefore is null ? null : "Start On or After"),
            Tag("RemainingDuration", row.RemainingHours),
            Tag("Type", row.Hours == 0 ? "Finish Milestone" : row.IsStaffed ? "Resource Dependent" : "Task Dependent"),
            Tag("WBSObjectId", row.PhaseKey))));
        yield return string.Join('\n', rows.Where(row => row.IsStaffed).Select(row => Tag(
            "ResourceAssignment",
            Tag("ActivityObjectId", row.Key) + Tag("ActualUnits", row.Work - row.RemainingWork)
                + Tag("AtCompletionUnits", row.Work),
            Tag("ObjectId", row.Key) + Tag("PlannedUnits", row.Work)
                + Tag("PlannedUnitsPerTime", row.Percentage / 100m),
            Tag("RemainingUnits", row.RemainingWork) + Tag("ResourceObjectId", row.Person))));
        yield return string.Join('\n', rows.Where(row => row.FixedCost > 0).Select(row => Tag(
            "ActivityExpense",
            Tag("ActivityObjectId", row.Key),
            Tag("ActualCost", 0),
            Tag("ObjectId", row.Key),
            Tag("RemainingCost", row.FixedCost))));
        yield return string.Join(
            '\n', rows.SelectMany(row => row.Links, (row, link) => (row.Key, Link: link)).Select((entry, index) => Tag(
            "Relationship",
            Tag("Lag", entry.Link.Days * 8) + Tag("ObjectId", index + 1)
                + Tag("PredecessorActivityObjectId", entry.Link.From),
            Tag("SuccessorActivityObjectId", entry.Key)
                + Tag("Type", $"{End(entry.Link.Type[0])} to {End(entry.Link.Type[1])}"))));
        yield return "</Project></APIBusinessObjects>";

        static string End(char letter) => letter == 'S' ? "Start" : "Finish";

        static string Time(string start, string last) => Tag("WorkTime", Tag("Start", start), Tag("Finish", last));

        static string Calendar(int key, string name, int? baseKey, int days, string? dayOff) => Tag(
            "Calendar",
            Tag("BaseCalendarObjectId", baseKey) + Tag("HoursPerDay", 8) + Tag("IsDefault", key == 1 ? 1 : 0)
                + Tag("Name", name),
            Tag("ObjectId", key) + Tag("Type", baseKey is null ? "Global" : "Resource"),
            Tag("StandardWorkWeek", Week(days, (day, works) => Tag(
                "StandardWorkHours",
                Tag("DayOfWeek", Weekdays[day]),
                works ? Time("08:00:00", "11:59:00") + Time("13:00:00", "16:59:00") : ""))),
            dayOff is null
                ? ""
                : Tag("HolidayOrExceptions", Tag("HolidayOrException", Tag("Date", $"{dayOff}T00:00:00"))));
    }

    private static IEnumerable<string> GanttProject(Row[] rows)
    {
        var successors = rows.SelectMany(row => row.Links, (row, link) => (row.Key, Link: link))
            .ToLookup(entry => entry.Link.From);
        yield return """<?xml version="1.0" encoding="UTF-8"?><project name="Quay" webLink="" version="3.3" locale="en"><calendars><day-types>""";
        yield return """<default-week id="1" name="default" sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="1"/></day-types>""";
        yield return """<date year="2027" month="3" date="10" type="HOLIDAY"/></calendars><tasks empty-milestones="true"><taskproperties/>""";
        foreach (var phase in rows.Chunk(PhaseSize))
        {
            yield return $"""<task id="{phase[0].PhaseKey}" name="{phase[0].PhaseName}" start="2027-03-01" duration="1" complete="0">""";
            foreach (var row in phase)
            {
                var start = (row.ActualStart ?? "2027-03-01")[..10];
                yield return $"""<task id="{row.Key}" name="{row.Name}" meeting="{(row.Hours == 0 ? "true" : "false")}" start="{start}" """
                    + $"""duration="{row.Hours / 8}" complete="{row.Percent}" """
                    + (row.NotBefore is { } date ? $"""thirdDate="{date[..10]}" thirdDate-constraint="1">""" : ">")
                    + Each(successors[row.Key], entry => $"""<depend id="{entry.Key}" difference="{entry.Link.Days}" hardness="Strong" """
                        + $"""type="{Array.IndexOf(["", "SS", "FS", "FF", "SF"], entry.Link.Type)}"/>""")
                    + "</task>";
            }

            yield return "</task>";
        }

        yield return "</tasks>" + Tag("resources", Each(People(rows), person =>
            $"""<resource id="{person}" name="Person {person}" function="0"><rate name="standard" value="400"/></resource>{'\n'}"""));
        yield return Tag("allocations", Each(rows.Where(row => row.IsStaffed), row =>
            $"""<allocation task-id="{row.Key}" resource-id="{row.Person}" function="0" load="{row.Percentage}.0"/>{'\n'}"""));
        yield return """<vacations><vacation start="2027-03-16" end="2027-03-17" resourceid="2"/></vacations><roles/></project>""";
    }

    private sealed record Row(int Index, int People)
    {
        public int Key => Index + 1;

        public string Name => $"Task {Key}";

        public int Step => Index % PhaseSize;

        public int Phase => (Index / PhaseSize) + 1;

        public int PhaseKey => 1_000_000 + Phase;

        public string PhaseName => $"Phase {Phase}";

        public int Hours => 8 * new[] { 2, 4, 2, 1, 2, 0 }[Step];

        public int Percent => Index switch { 0 => 100, 1 => 25, _ => 0 };

        public int RemainingHours => Hours * (100 - Percent) / 100;

        public string? ActualStart =>
            Index switch { 0 => "2027-03-01T08:00:00", 1 => "2027-03-03T08:00:00", _ => null };

        public string? ActualFinish => Index == 0 ? "2027-03-02T17:00:00" : null;

        public string? NotBefore => Step == 4 ? "2027-03-15T08:00:00" : null;

        public bool HasSixDays => Step == 2;

        public int FixedCost => Step == 2 ? 300 : 0;

        public bool IsStaffed => Hours > 0 && !HasSixDays;

        public int Person => ((Index + Phase - 1) % People) + 1;

        public int Percentage => Step == 3 ? 50 : 100;

        public int Work => Hours * Percentage / 100;

        public int RemainingWork => RemainingHours * Percentage / 100;

        public (int From, string Type, int Days)[] Links => Step switch
        {
            0 => Phase % PhasesInChain == 1 ? [] : [(Index, "FS", 0)],
            2 => [(Index, "SS", 1)],
            3 => [(Index, "FF", 0)],
            4 => [(Index, "FS", 1), (Index - 2, "SF", -1)],
            _ => [(Index, "FS", 0)],
        };
    }
}
