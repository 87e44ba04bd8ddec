using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Mspdi;

/// <summary>Reads the file's resources and assignments. Times and rates are by the minute.</summary>
internal sealed class FileResources(ProjectFile file)
{
    private readonly OrderedDictionary<int, FileResource> _resources = [];
    private readonly List<(FileTask Task, FileResource Resource, XmlRecord Record, decimal Units)> _bookings = [];
    private readonly WarningList _warnings = file.Import.Warnings;

    public IEnumerable<ResourceDraft> Drafts => _resources.Values.Where(resource => !resource.IsCost).Select(resource => resource.Draft);

    /// <summary>The resources that are no blank rows or placeholders, with their ids.</summary>
    public static IEnumerable<(int Uid, string Id, XmlRecord Record)> AllOf(XmlRecord project)
    {
        var records = project.All("Resources", "Resource")
            .Where(record => !record.Flag("IsNull") && record.Integer("UID") is { } uid && (uid > 0 || (uid == 0 && record.Text("Name") is not ("" or "Unassigned"))))
            .DistinctBy(record => record.Integer("UID")).ToList();
        var ownId = Schema.ResourceId.In(project);
        var ids = new UniqueIds(records.Select(ownId));
        return records.Select(record => (record.Integer("UID")!.Value, ids.Take(ownId(record), record.Text("Name") is { Length: > 0 } name ? name : record.Text("UID")), record)).ToList();
    }

    public void Read(IReadOnlyDictionary<int, FileTask> tasks)
    {
        foreach (var (uid, id, record) in AllOf(file.Root))
        {
            _resources[uid] = ReadResource(id, record);
        }

        foreach (var record in file.Root.All("Assignments", "Assignment"))
        {
            if (record.Integer("ResourceUID") is not { } uid || uid == Schema.UnassignedResource || !tasks.TryGetValue(record.Integer("TaskUID") ?? -1, out var task))
            {
                continue;
            }

            if (_resources.TryGetValue(uid, out var resource))
            {
                Assign(task, resource, record);
            }
            else
            {
                _warnings.AddIf(uid > 0, "Assignments of resources that the file does not list were left out", task.Label);
            }
        }
    }

    public ILookup<FileTask, FileResource> ByTask() => _bookings.ToLookup(booking => booking.Task, booking => booking.Resource);

    /// <summary>Turns the assignments into demands, once the tasks' durations and pins are known.</summary>
    public void Book()
    {
        foreach (var bookings in _bookings.GroupBy(booking => booking.Resource))
        {
            var (draft, inUse) = (bookings.Key.Draft, 0m);
            PriorityQueue<decimal, long> underWay = new();
            foreach (var assignments in bookings.GroupBy(booking => booking.Task).OrderBy(group => group.Key.Activity.Pin?.Start))
            {
                var (task, units) = (assignments.Key, assignments.Sum(booking => booking.Units));
                if (draft.Resource.IsRenewable() && task.Record.Date("ActualStart") is not null && task.Mode.Duration > 0)
                {
                    while (underWay.TryPeek(out _, out var finish) && finish <= task.Activity.Pin.Start)
                    {
                        inUse -= underWay.Dequeue();
                    }

                    // What has happened cannot be levelled, and must not make the rest impossible.
                    if (inUse + units > draft.Capacity)
                    {
                        _warnings.Add("Work that has begun overloads a resource, so it counts as a fixed cost and books nothing", $"{draft.Label} on {task.Label}");
                        task.Mode.FixedCost += (double)units * (draft.Resource.PricePerUnit + (draft.Resource.PricePerUnitPeriod * task.Mode.Duration));
                        continue;
                    }

                    inUse += units;
                    underWay.Enqueue(units, (long)task.Activity.Pin.Start + task.Mode.Duration);
                }

                draft.Use(task.Mode, units);
                var work = assignments.Sum(booking => booking.Record.Minutes("Work") ?? 0);
                if (draft.Resource.IsRenewable() && work > 0 && Math.Abs(work - (units * task.Mode.Duration)) > 1 + (work / 100))
                {
                    _warnings.Add("A resource is booked and paid for the whole of a task, though the file gives it other work (a contour, a delay or overtime)", $"{draft.Label} on {task.Label}");
                }
            }
        }
    }

    private static decimal NotNegative(XmlRecord record, string field, decimal otherwise = 0) =>
        (record.Number(field) ?? otherwise) is >= 0 and var number ? number : throw record.Error($"{field} must be 0 or more.");

    private FileResource ReadResource(string id, XmlRecord record)
    {
        var isMaterial = record.Integer("Type") == 0;
        var (rate, perUse) = ((double)NotNegative(record, "StandardRate"), (double)(NotNegative(record, "CostPerUse") / Schema.CostScale));
        var draft = new ResourceDraft(isMaterial
            ? new Resource { Id = id, Kind = ResourceKind.NonRenewable, PricePerUnit = rate }
            : new Resource { Id = id, PricePerUnitPeriod = rate / 60, PricePerUnit = perUse });
        draft.Resource.Name = record.Text("Name") == id ? "" : record.Text("Name");
        var resource = new FileResource(draft, record.Flag("IsCostResource") || record.Integer("Type") == 2, isMaterial ? perUse : 0);
        if (!isMaterial && !resource.IsCost)
        {
            draft.Capacity = NotNegative(record, "MaxUnits", 1);
            Availability.Read(record, resource, file);
        }

        _warnings.AddIf(record.Number("OvertimeRate") > 0, "Overtime rates were not read", draft.Label);
        _warnings.AddIf(
            record.All("Rates", "Rate").Any(other => other.Number("StandardRate") > 0 && other.Number("StandardRate") != record.Number("StandardRate")),
            "Only the current standard rate was read, not the other rate tables or dated rates",
            draft.Label);
        return resource;
    }

    private void Assign(FileTask task, FileResource resource, XmlRecord record)
    {
        if (resource.IsCost)
        {
            task.Mode.FixedCost += (double)(NotNegative(record, "Cost") / Schema.CostScale);
        }
        else if (task.IsSummary)
        {
            _warnings.Add("Resources assigned to summary tasks were left out", $"{resource.Draft.Label} on {task.Label}");
        }
        else
        {
            // Material used at a rate, such as 2 tons a day, has its total in Work, an hour to the unit.
            var isByRate = !resource.Draft.Resource.IsRenewable() && record.Integer("RateScale") > 0;
            task.Mode.FixedCost += resource.CostPerAssignment;
            _bookings.Add((task, resource, record, isByRate ? Math.Abs(record.Minutes("Work") ?? 0) / 60 : NotNegative(record, "Units", 1)));
        }
    }
}

/// <summary>A Resource of the file.</summary>
/// <param name="draft">What it becomes.</param>
/// <param name="isCost">A cost resource only adds to its tasks' fixed costs.</param>
/// <param name="costPerAssignment">A material's cost per use, which does not grow with the amount.</param>
internal sealed class FileResource(ResourceDraft draft, bool isCost, double costPerAssignment)
{
    public ResourceDraft Draft => draft;

    public bool IsCost => isCost;

    public double CostPerAssignment => costPerAssignment;

    /// <summary>Whether its usual week has hours outside the project's, which a problem cannot hold.</summary>
    public bool WorksOtherHours { get; set; }

    /// <summary>Whether it has no capacity at some time.</summary>
    public bool IsEverAway { get; set; }
}
