using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Microsoft Project XML (MSPDI), which ProjectLibre and others write too.</summary>
internal sealed class MspdiFormat : IProblemFormat
{
    public string Name => "mspdi";

    // A task list's title may begin with a bracket too, but it closes no element.
    public bool Recognises(SourceFile file) => file.FirstCharacter == '<'
        && (file.Text.AsSpan().TrimStart() is [_, '?' or '!', ..] or [_, 'P', 'r', 'o', 'j', 'e', 'c', 't', ..] || file.Text.Contains("</", StringComparison.Ordinal));

    public Problem Read(Import import)
    {
        var file = new ProjectFile(import);
        var tasks = FileTask.AllOf(file.Root, file.Tasks, import.Warnings);
        var byUid = tasks.ToDictionary(task => task.Record.Integer("UID")!.Value);
        var outline = new Outline(tasks, import);
        var resources = new FileResources(file);
        resources.Read(byUid);
        var reader = new TaskReader(file, byUid, resources.ByTask());
        tasks.ForEach(reader.Read);

        var problem = new Problem
        {
            Name = new[] { file.Root.Text("Title"), file.Root.Text("Name"), import.File.Title }.FirstOrDefault(name => name.Length > 0, ""),
            Calendar = file.WorkCalendar,
            Currency = file.Root.Text("CurrencyCode") is { Length: > 0 } code ? new Currency { Code = code } : null,
        };
        ReadDeadlines(file, tasks, ReadProjects(file, tasks, outline, problem));
        outline.AddTo(problem, [.. tasks.SelectMany(reader.Links).Distinct()]);
        new DateCheck(file, problem, tasks).Run();
        resources.Book();
        Coarsening.Apply(problem, [.. resources.Drafts]);
        problem.Resources.AddRange(resources.Drafts.Select(draft => draft.Finish(import)));
        Prices.Settle(problem, import);
        WarnOfTheRest(file, tasks);
        return problem;
    }

    /// <summary>Projects that we wrote are the top summary tasks, each with our id, if no task has since been put outside them.</summary>
    private static HashSet<FileTask> ReadProjects(ProjectFile file, List<FileTask> tasks, Outline outline, Problem problem)
    {
        var ownId = Schema.TaskId.In(file.Root);
        var tops = tasks.FindAll(task => task.Level == 1);
        if (tasks.Exists(task => task.Level < 1 && !task.IsSummary) || !tops.TrueForAll(task => task.IsSummary && ownId(task.Record) is not null)
            || tops.DistinctBy(task => task.Activity.Id).Count() < tops.Count)
        {
            return [];
        }

        foreach (var top in tops)
        {
            var project = new Project { Id = top.Activity.Id, Name = top.Activity.Name == top.Activity.Id ? "" : top.Activity.Name, Release = top.Activity.EarliestStart };
            if (file.Minute(top.Record, "Deadline") is { } due)
            {
                project.Due = due;
            }

            problem.Projects.Add(project);
            outline.Under(top).ToList().ForEach(task => task.Activity.ProjectId = project.Id);
        }

        return [.. tops];
    }

    private static void ReadDeadlines(ProjectFile file, List<FileTask> tasks, HashSet<FileTask> projects)
    {
        foreach (var task in tasks.Where(task => !projects.Contains(task)))
        {
            if (file.Minute(task.Record, "Deadline") is { } deadline)
            {
                task.Activity.FinishBy(deadline);
                file.Import.Warnings.Add("Project only flags a missed deadline, but here no plan may miss it", task.Label);
            }

            file.Import.Warnings.AddIf(task is { IsSummary: true, Level: > 0 }, "Summary tasks are not in plans; their links and dates apply to the tasks under them", task.Label);
        }
    }

    private static void WarnOfTheRest(ProjectFile file, List<FileTask> tasks)
    {
        var warnings = file.Import.Warnings;
        warnings.AddIf(!file.HasDates, $"The file has no start date, so its dates begin on {Schema.AssumedStartDate}.");
        warnings.AddIf(file.Root.IsOff("ScheduleFromStart"), "The project is scheduled from its finish date. It is planned forwards from its start here.");
        warnings.AddIf(file.Root.Date("StatusDate") is not null, "The status date was not read. Set 'now' to keep work that has not begun out of the past.");
        var (ownId, ownMode, resourceId) = (Schema.TaskId.In(file.Root), Schema.TaskMode.In(file.Root), Schema.ResourceId.In(file.Root));
        var records = tasks.Select(task => (task.Label, task.Record)).Concat(FileResources.AllOf(file.Root).Select(resource => (Excerpt.Of(resource.Id), resource.Record)));
        foreach (var (label, record) in records)
        {
            var ours = new[] { ownId(record), ownMode(record), resourceId(record) }.Count(value => value is not null);
            warnings.AddIf(record.Text("Notes").Length > 0, "Notes were not read", label);
            warnings.AddIf(record.All("Baseline").Any(), "Baselines were not read", label);
            warnings.AddIf(record.All("ExtendedAttribute").Count() > ours || record.All("OutlineCode").Any(), "Custom fields were not read", label);
        }
    }
}
