namespace EdaGrpc.Formats.Tests.TaskLists;

/// <summary>What the tests of task lists share.</summary>
internal static class Lists
{
    /// <summary>Settings that start the calendar on a Monday. More can follow it.</summary>
    public const string From1March = "\n\nSetting,Value\nStart date,2027-03-01\n";

    public static string Folder { get; } =
        Path.Combine(TestEnvironment.RepositoryRoot, "tests", "EdaGrpc.Formats.Tests", "TaskLists", "Files");

    public static ImportProblemResponse Open(string name) => ProblemReader.ReadFile(Path.Combine(Folder, name));

    public static ImportProblemResponse ImportWith(ImportOptions options, string text) =>
        ProblemReader.Read(new ImportProblemRequest { File = Upload(text), Options = options });

    /// <summary>Options from choices such as <c>Duration=Dauer</c>.</summary>
    public static ImportOptions Columns(params string[] choices) => new()
    {
        Columns =
            { choices.Select(choice => choice.Split('='))
                .Select(parts => new ColumnChoice { Field = parts[0], Heading = parts[1] }) },
    };

    /// <summary>Each activity's id, after its parent's if it has one: <c>1/2 1/3 4</c>.</summary>
    public static string Outline(Problem problem) =>
        string.Join(' ', problem.Activities.Select(activity => $"{activity.ParentId}/{activity.Id}".TrimStart('/')));

    public static string Durations(Problem problem) =>
        string.Join(' ', problem.Activities.Select(activity => activity.Modes[0].Duration));

    /// <summary>The day on which the fastest plan ends.</summary>
    public static string FinishDay(string list) => Fastest(Import(list).Problem).FinishDate[..10];
}
