using EdaGrpc.Engine.Calendars;
using EdaGrpc.Engine.Model;
using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Drafting.Dating;

/// <summary>
/// Other programs flag an over-allocation and go on, where the solver would find no plan. This builds a plan within the
/// pins and deadlines, and accepts as overbooked what does not fit into it. The problem then has a plan for certain.
/// </summary>
internal sealed class Overbooking
{
    // Whether any plan fits is NP-complete. These keep the tries on a large file to a fraction of a second.
    private const int MaxTries = 200;
    private const int MaxPlacements = 50_000;
    private const long MaxEffort = 50_000_000;
    private const int EffortOfProbe = 20;

    private readonly TaskNetwork _network;
    private readonly List<Demand>[] _demands;
    private readonly Dictionary<string, List<(int Start, int Capacity)>> _steps;
    private readonly WarningList _warnings;
    private long _effort;

    private Overbooking(TaskNetwork network, WarningList warnings)
    {
        _network = network;
        _warnings = warnings;
        _demands = [.. network.Staffing.Select(staffed => staffed.Mode.Demands.Where(demand =>
            staffed.Mode.Duration > 0 && demand.Amount > 0
                && network.ResourceOf(demand.ResourceId).IsRenewable()).ToList())];
        _steps = _demands.SelectMany(demands => demands).Select(demand => demand.ResourceId).Distinct()
            .ToDictionary(id => id, id => CapacitySteps.Of(network.ResourceOf(id)));
    }

    /// <summary>For a problem in periods, whose activities have one mode each and no skill needs.</summary>
    public static void Accept(Problem problem, Timeline timeline, WarningList warnings) =>
        new Overbooking(new TaskNetwork(problem, timeline), warnings).Accept();

    private static int Booked(Demand demand) => demand.Amount - demand.Overbooked;

    private void Accept()
    {
        var problem = _network.Problem;
        var most = _steps.ToDictionary(entry => entry.Key, entry => entry.Value.Max(step => step.Capacity));
        Apply(
            "These assignments need more than the resource ever has, and the excess is accepted as an over-allocation",
            from activity in Enumerable.Range(0, _network.ActivityCount)
            where _network.RemainingOf(activity) > 0
            from demand in _demands[activity]
            where demand.Amount > most[demand.ResourceId]
            select new Excess(activity, demand, demand.Amount - most[demand.ResourceId]));

        var isLimitedInTime = problem.Activities.Any(activity => activity.HasDeadline || activity.Pin is not null)
            || problem.Summaries.Any(summary => summary.HasDeadline)
            || problem.Projects.Any(project => project.HasDeadline)
            || _steps.Any(entry => entry.Value[^1].Capacity < most[entry.Key]);
        if (isLimitedInTime && _steps.Count > 0)
        {
            Apply(
                "No plan was found that keeps the fixed dates and the availability without these over-allocations, "
                + "so they are accepted",
                LeastExcess());
        }
    }

    private void Apply(string warning, IEnumerable<Excess> excesses)
    {
        foreach (var (index, demand, amount) in excesses)
        {
            demand.Overbooked += amount;
            var resource = _network.ResourceOf(demand.ResourceId);
            var activity = _network.Problem.Activities[index];
            _warnings.Add(
                warning, $"{Excerpt.Label(resource.Id, resource.Name)} on {Excerpt.Label(activity.Id, activity.Name)}");
        }
    }

    private List<Excess> LeastExcess()
    {
        var earliest = Timetable.Earliest(_network, _network.Problem.Now);
        var latest = LatestStarts.Of(_network, earliest);
        var random = new Random(1);
        var best = new Attempt(this, earliest, latest).Run(activity => latest[activity]);
        var tries = Math.Min(MaxTries, MaxPlacements / latest.Length);
        for (var tried = 1; best.Count > 0 && tried < tries && _effort < MaxEffort; tried++)
        {
            var excesses = new Attempt(this, earliest, latest).Run(AtRandom);
            best = Size(excesses) < Size(best) ? excesses : best;
        }

        return best;

        // Some time between its earliest start and its latest finish.
        double AtRandom(int activity) => latest[activity] == LatestStarts.Unbounded
            ? LatestStarts.Unbounded + random.NextDouble()
            : double.Lerp(
                earliest.ResumeOf(activity), earliest.FinishFrom(activity, latest[activity]), random.NextDouble());
    }

    private double Size(List<Excess> excesses) => excesses.Sum(excess => (double)_network.RemainingOf(excess.Activity)
        * excess.Amount / _network.ResourceOf(excess.Demand.ResourceId).UnitsInWhole());

    private readonly record struct Excess(int Activity, Demand Demand, int Amount);

    /// <summary>
    /// One plan, by serial schedule generation. What does not fit by its latest start goes at its earliest.
    /// </summary>
    private sealed class Attempt(Overbooking owner, Timetable earliest, int[] latest)
    {
        private readonly TaskNetwork _network = owner._network;
        private readonly Timetable _timetable = new(owner._network);
        private readonly List<Excess> _excesses = [];
        private readonly Dictionary<string, FreeCapacity> _free =
            owner._steps.ToDictionary(entry => entry.Key, entry => new FreeCapacity(entry.Value));

        public List<Excess> Run(Func<int, double> priority)
        {
            foreach (var (index, activity) in _network.Problem.Activities.Index().Where(entry => entry.Item.HasBegun()))
            {
                owner._demands[index].ForEach(demand =>
                    _free[demand.ResourceId].Take(
                        activity.Progress.ActualStart, earliest.StopOf(index), demand.Amount));
            }

            // What cannot move goes first, so that the rest is planned around it.
            foreach (var index in Enumerable.Range(0, latest.Length).Where(IsFixed).OrderBy(index => latest[index]))
            {
                Book(index, latest[index]);
            }

            foreach (var index in _timetable.InOrder(priority))
            {
                var start = IsFixed(index) ? latest[index] : _timetable.Ready(index, _network.Problem.Now);
                if (!IsFixed(index) && _network.RemainingOf(index) > 0)
                {
                    start = FirstFit(index, start) ?? start;
                    Book(index, start);
                }

                _timetable.Place(index, start);
            }

            return _excesses;
        }

        private bool IsFixed(int index) => latest[index] == earliest.ResumeOf(index);

        private int? FirstFit(int index, int start)
        {
            var demands = owner._demands[index].FindAll(demand => Booked(demand) > 0);
            while (start <= latest[index] && start < int.MaxValue)
            {
                var finish = _timetable.FinishFrom(index, start);
                var next = start;
                foreach (var demand in demands)
                {
                    var free = _free[demand.ResourceId];
                    owner._effort += EffortOfProbe;

                    // Out of effort, it no longer looks for gaps.
                    next = Math.Max(next, owner._effort < MaxEffort
                        ? free.AfterShortage(start, finish, Booked(demand), ref owner._effort)
                        : free.LastChange);
                }

                if (next == start)
                {
                    return start;
                }

                start = next == int.MaxValue ? next : _network.Masks[index].Next(next);
            }

            return null;
        }

        private void Book(int index, int start)
        {
            var finish = _timetable.FinishFrom(index, start);
            foreach (var demand in finish > start ? owner._demands[index] : [])
            {
                var free = _free[demand.ResourceId];
                var fits = (int)Math.Clamp(free.Least(start, finish), 0, Booked(demand));
                free.Take(start, finish, fits);
                if (fits < Booked(demand))
                {
                    _excesses.Add(new(index, demand, Booked(demand) - fits));
                }
            }
        }
    }
}
