using System.Text;
using ClosedXML.Excel;
using EdaGrpc.Formats;
using EdaGrpc.Testing;

namespace EdaGrpc.Benchmarks.Speed;

/// <summary>A file of any number of tasks in each format that we read.</summary>
internal static class LargeFiles
{
    private const int TasksPerPhase = 50;
    private const int People = 40;
    private const string MistaPart = "part.mm";

    public static IReadOnlyList<string> Formats { get; } =
    [
        "csv", "xlsx", "json", "psplib", "patterson", "mplib", "mista", "imopse", "job-shop", "progen-max",
        .. ProjectFiles.Formats,
    ];

    /// <summary>Writes the file, and any that it names, into a folder of its own.</summary>
    public static string Write(string format, int tasks, string folder)
    {
        Directory.CreateDirectory(folder);
        if (format == "mista")
        {
            File.WriteAllText(Path.Combine(folder, MistaPart), Psplib(TasksPerPhase));
        }

        var path = Path.Combine(folder, $"large.{format}");
        File.WriteAllBytes(path, format switch
        {
            "xlsx" => Workbook(tasks),
            "json" => ProblemWriter.Write(LargeProblem.Generate(tasks, seed: 1), PlanFormat.Json).Content.ToByteArray(),
            _ when ProjectFiles.Formats.Contains(format) => ProjectFiles.Generate(format, tasks),
            _ => Encoding.UTF8.GetBytes(Text(format, tasks)),
        });
        return path;
    }

    private static string Text(string format, int tasks) => format switch
    {
        "csv" =>
            string.Join(
                "\n\n", Tables(tasks).Select(table => string.Join('\n', table.Select(row => string.Join(';', row))))),
        "psplib" => Psplib(tasks),
        "patterson" => $"{tasks} 1\n9\n" + Lines(tasks, job => $"{Days(job)} 2 {(job < tasks ? $"1 {job + 1}" : "0")}"),
        "mplib" => $"1\n1\n9\n\n{tasks} 0\n1\n"
            + Lines(tasks, job => $"{Days(job)} 2 {(job < tasks ? $"1 1:{job + 1}" : "0")}"),
        "mista" => $"{tasks / TasksPerPhase}\n" + Lines(tasks / TasksPerPhase, project => $"{project}\n9\n{MistaPart}")
            + "1\n9\n",
        "imopse" => Imopse(tasks),
        "job-shop" => $"{tasks / TasksPerPhase} {People} 2\n" + Lines(tasks / TasksPerPhase, JobOfAShop),
        "progen-max" => ProGenMax(tasks),
        _ => throw new FormatException($"'{format}' is not a format. There are: {string.Join(", ", Formats)}."),
    };

    private static int Days(int task) => 1 + (task * 7 % 9);

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(1, count).Select(number => line(number) + '\n'));

    /// <summary>As Microsoft Project exports a plan under way, so that each kind of evidence is weighed.</summary>
    private static IEnumerable<string[]>[] Tables(int tasks)
    {
        string[] headings =
            ["ID", "Task Name", "Duration", "Start", "Finish", "Predecessors", "Resource Names", "% Complete", "Cost"];
        string[] resourceHeadings = ["Resource Name", "Max Units", "Std. Rate"];
        return
        [
            Enumerable.Range(1, tasks).Select(Row).Prepend(headings),
            Enumerable.Range(0, People).Select(person => new[] { $"Person {person}", "200%", "$50.00/hr" })
                .Prepend(resourceHeadings),
        ];

        static string[] Row(int id)
        {
            var phase = (id - 1) / TasksPerPhase;
            var position = (id - 1) % TasksPerPhase;
            var monday = new DateOnly(2027, 3, 1).AddDays(7 * phase);
            var days = position == 0 ? 5 : 1 + (id % 5);
            var start = $"{monday:ddd M/d/yy}";
            var finish = $"{monday.AddDays(days - 1):ddd M/d/yy}";
            return position == 0
                ? [$"{id}", $"Phase {phase}", "5 days", start, finish, phase > 0
                    ? $"{id - TasksPerPhase}" : "", "", "", ""]
                :
                [
                    $"{id}", $"   Task number {id}", $"{days} days", start, finish, position > 2
                        ? $"{id - 1}SS+1 day, {id - 2}"
                        : "",
                    $"Person {id % People}, Person {(id + 1) % People}[50%]", phase < 2
                        ? "100%"
                        : "0%", $"${days * 600}.00",
                ];
        }
    }

    private static byte[] Workbook(int tasks)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in Tables(tasks))
        {
            workbook.AddWorksheet().Cell(1, 1).InsertData(table);
        }

        var content = new MemoryStream();
        workbook.SaveAs(content);
        return content.ToArray();
    }

    private static string Psplib(int jobs) =>
        $"jobs (incl. supersource/sink ):  {jobs}\nRESOURCES\n  - renewable : 1 R\n  - nonrenewable : 0 N\n****\n"
        + "PRECEDENCE RELATIONS:\njobnr. #modes #successors successors\n"
        + Lines(jobs, job => $"{job} 1 {(job < jobs ? $"1 {job + 1}" : "0")}")
        + "****\nREQUESTS/DURATIONS:\njobnr. mode duration R 1\n----\n"
        + Lines(jobs, job => $"{job} 1 {Days(job)} 2")
        + "****\nRESOURCEAVAILABILITIES:\n R 1\n 9\n****\n";

    private static string JobOfAShop(int job) => $"{TasksPerPhase}" + string.Concat(
        Enumerable.Range(job, TasksPerPhase)
            .Select(step => $" 2 {1 + (step % People)} {Days(step)} {1 + ((step + 7) % People)} {Days(step + 1)}"));

    /// <summary>A chain in which each job starts within 20 periods of the one before. The two dummies count.</summary>
    private static string ProGenMax(int jobs) =>
        $"{jobs - 2} 1 0 0\n0 1 1 1 [0]\n"
        + Lines(jobs - 2, job => $"{job} 1 2 {job + 1} {job - 1} [{Days(job)}] [-20]")
        + $"{jobs - 1} 1 0\n0 1 0 0\n"
        + Lines(jobs - 2, job => $"{job} 1 {Days(job)} 2")
        + $"{jobs - 1} 1 0 0\n9\n";

    private static string Imopse(int tasks) =>
        $"General characteristics:\nTasks: {tasks}\nResources: {People}\nPrecedence relations: {tasks - 1}\nNumber of "
        + "skill types: 2\n====\nResourceID Salary Skills\n"
        + Lines(People, person => $"{person} 50.5 Q0: 1 Q1: 1")
        + "====\nTaskID Duration Skill Predecessor IDs\n"
        + Lines(tasks, task => $"{task} {Days(task)} Q{task % 2}: 1 {(task > 1 ? task - 1 : null)}")
        + "====\n";
}
