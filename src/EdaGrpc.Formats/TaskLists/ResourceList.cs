using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Drafting;
using EdaGrpc.Formats.Reading;
using EdaGrpc.Formats.Tables;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>A task list's resources and people, and what its tasks ask of them.</summary>
internal sealed class ResourceList(Import import, TimeScale scale, ProjectList projects)
{
    // Looking a column up walks the row, which is far cheaper than making a demand.
    private const int CellsPerPart = 200;

    private readonly List<ResourceDraft> _drafts = [];
    private readonly Names<ResourceDraft> _names = new("resource");
    private readonly Names<string> _skills = new("skill");
    private readonly Dictionary<Table, List<(ResourceDraft Draft, Column Column)>> _ownColumns = [];
    private bool _hasTable;

    public void Read(IEnumerable<Table> tables, IEnumerable<Table> taskTables)
    {
        foreach (var row in tables.SelectMany(table => table.Rows))
        {
            _hasTable = true;
            ReadResource(row);
        }

        // A column headed with a resource's name holds the amounts of it.
        foreach (var table in taskTables)
        {
            import.Reserve(_drafts.Count);
            _ownColumns[table] =
                [.. from draft in _drafts let column = table.Claim(draft.Resource.Id) ?? table.Claim(draft.Resource.Name) where column is not null select (draft, column)];
        }
    }

    public void ReadUses(Row row, Mode mode)
    {
        HashSet<ResourceDraft> used = [];
        var list = row[TaskColumns.Resources];
        foreach (var item in !list.IsNothing && _names.WithId(list.Text) is not null ? [list] : ListText.Items(list))
        {
            var (name, amount) = _names.Find(item.Text, item) is not null ? (item.Text, null) : UseText.Resource(item);
            if (_names.Find(name, item) is null && _skills.Find(name, item) is { } skill)
            {
                mode.SkillNeeds.Add(amount is null ? new SkillNeed { Skill = skill } : new SkillNeed { Skill = skill, Count = amount.WholeNumber() });
            }
            else
            {
                Use(_names.Find(name, item) ?? Unlisted(name, item), amount is null ? 1 : UseText.Units(amount), item);
            }
        }

        import.Reserve((long)_ownColumns[row.Table].Count * (1 + (row.Source.Cells.Length / CellsPerPart)));
        foreach (var (draft, column) in _ownColumns[row.Table])
        {
            if (row[column] is { IsNothing: false } cell && (cell.Text is "x" or "X" ? 1 : UseText.Units(cell)) is > 0 and var amount)
            {
                Use(draft, amount, cell);
            }
        }

        foreach (var item in ListText.Items(row[TaskColumns.Skills]))
        {
            import.Reserve(1);
            var need = UseText.Skill(item);
            need.Skill = _skills.Find(need.Skill, item) ?? throw item.Error($"Nobody among the resources has the skill {Excerpt.Of(need.Skill)}.");
            mode.SkillNeeds.Add(need);
        }

        void Use(ResourceDraft draft, decimal amount, Cell cell)
        {
            import.Reserve(1);
            draft.Use(mode, used.Add(draft) ? Checked(draft, amount, cell) : throw cell.Error($"The row names {draft.Label} twice."));
        }
    }

    public IEnumerable<string> People(Cell cell) => ListText.Names(cell)
        .Select(name => _names.Find(name, cell)?.Resource.Id ?? throw cell.Error($"{Excerpt.Of(name)} is not among the resources."));

    public IEnumerable<Resource> Finish()
    {
        if (_drafts is [_, _, .., { Uses: [], Windows: [], Resource.Skills: [] } last] && Words.MeansTotal(last.Resource.Id)
            && (AddsUp(draft => (double)(draft.Capacity ?? 0)) || AddsUp(draft => draft.Resource.PricePerUnitPeriod) || AddsUp(draft => draft.Resource.PricePerUnit)))
        {
            import.Warnings.Add($"The last row of resources, {last.Label}, was taken for the totals of the others.");
            _drafts.Remove(last);
        }

        return _drafts.Select(draft => draft.Finish(import));

        bool AddsUp(Func<ResourceDraft, double> figure) => figure(_drafts[^1]) is > 0 and var total && Math.Abs(_drafts.SkipLast(1).Sum(figure) - total) < total * 1e-9;
    }

    private static decimal Checked(ResourceDraft draft, decimal amount, Cell cell) => draft.Resource.Skills.Count == 0 || amount is 0 or 1
        ? amount
        : throw cell.Error($"{draft.Label} has skills and so is one whole person, not {cell.Quoted}. Give each person a row, and list days off under Away.");

    private static ResourceKind Kind(Cell cell) => Words.Key(cell.Text) switch
    {
        "" or "renewable" or "work" or "person" or "people" or "team" or "labour" or "labor" or "equipment" or "machine" or "room"
            or "renovable" or "trabajo" or "persona" or "equipo" or "maquina" => ResourceKind.Unspecified,
        "nonrenewable" or "material" or "stock" or "consumable" or "budget" or "cost"
            or "norenovable" or "consumible" or "presupuesto" or "costo" or "coste" => ResourceKind.NonRenewable,
        _ => throw cell.Error($"{cell.Quoted} is not a type of resource. Write renewable (people, machines) or material (used up)."),
    };

    private void ReadResource(Row row)
    {
        var (id, name) = (row[row.Table.Has(ResourceColumns.Id) ? ResourceColumns.Id : ResourceColumns.Name], row[ResourceColumns.Name]);
        var resource = new Resource { Id = id.Text, Name = id == name ? "" : name.Text, Kind = Kind(row[ResourceColumns.Kind]) };
        var draft = Add(resource, id);
        foreach (var item in ListText.Items(row[ResourceColumns.Skills]))
        {
            import.Reserve(1);
            var skill = UseText.Skill(item);
            var known = _skills.Find(skill.Skill, item) ?? skill.Skill;
            _skills.TryAdd(known, "", known);
            resource.Skills.Add(new Skill { Name = known, Level = skill.Level });
        }

        var (capacity, rate, perUse) = (row[ResourceColumns.Capacity], row[ResourceColumns.Rate], row[ResourceColumns.PerUse]);
        draft.Capacity = !capacity.IsNothing ? Checked(draft, UseText.Units(capacity), capacity) : resource.IsRenewable() && resource.Skills.Count == 0 ? 1 : null;
        resource.PricePerUnit = MoneyText.Amount(perUse);
        if (resource.IsRenewable() && Words.Key(rate.Heading?.Note ?? "") is not ("use" or "uso" or "unit" or "unidad"))
        {
            resource.PricePerUnitPeriod = scale.PerPeriod(rate);
        }
        else
        {
            resource.PricePerUnit += (double)MoneyText.Read(rate).Price;
        }

        resource.ProjectId = row[ResourceColumns.Project] is { IsNothing: false } project ? projects.Find(project) : "";
        foreach (var item in ListText.Items(row[ResourceColumns.Away]))
        {
            import.Reserve(1);
            if (RangeText.ReadWindow(item, scale) is var (window, left) && (!window.HasEnd || window.End > window.Start))
            {
                draft.Windows.Add((window, Checked(draft, left, item)));
            }
        }
    }

    private ResourceDraft Unlisted(string name, Cell item)
    {
        if (_hasTable)
        {
            throw item.Error($"{Excerpt.Of(name)} is not among the resources, which are {Excerpt.List([.. _drafts.Select(draft => draft.Label)])}.");
        }

        import.Warnings.Add("There is no table of resources, so each is free of charge and has just the units that its largest task needs", Excerpt.Of(name));
        return Add(new Resource { Id = name }, item);
    }

    private ResourceDraft Add(Resource resource, Cell cell)
    {
        import.Reserve(1);
        var draft = new ResourceDraft(resource);
        _drafts.Add(resource.Id.Length == 0 ? throw cell.Error("The row names no resource.")
            : _names.TryAdd(resource.Id, resource.Name, draft) ? draft
            : throw cell.Error($"{cell.Quoted} is listed twice."));
        return draft;
    }
}
