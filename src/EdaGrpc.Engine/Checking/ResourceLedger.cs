using EdaGrpc.Engine.Model;
using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Units of a resource that an activity takes, by demand or by assignment.</summary>
internal readonly record struct ResourceUse(int Resource, int Amount);

/// <summary>What one plan takes of each resource: its cost, and whether it stays within capacity and stock.</summary>
internal sealed class ResourceLedger(IndexedProblem problem, ViolationList violations)
{
    private const int MaxNamedInMessage = 5;
    private const int MaxListedActivities = 100;

    private readonly List<Booking>?[] _bookings = new List<Booking>?[problem.Source.Resources.Count];

    /// <summary>By resource, in minor units. Wide, since a plan may assign more people than validation allowed for.</summary>
    public Int128[] Costs { get; } = new Int128[problem.Source.Resources.Count];

    public void Book(int activity, PlannedActivity placed, int duration, List<ResourceUse> uses)
    {
        foreach (var (resource, amount) in uses)
        {
            Costs[resource] += amount * (problem.Prices[resource] + ((Int128)problem.Rates[resource] * duration));
            var bookings = _bookings[resource] ??= [];
            var start = placed.Start;
            if (problem.Source.Resources[resource].IsRenewable())
            {
                for (var index = 0; index < placed.Pauses.Count; index++)
                {
                    bookings.Add(new Booking(activity, start, placed.Pauses[index].Start, amount));
                    start = placed.Pauses[index].End;
                }
            }

            bookings.Add(new Booking(activity, start, placed.Finish, amount));
        }
    }

    public void CheckLimits()
    {
        for (var resource = 0; resource < _bookings.Length; resource++)
        {
            if (_bookings[resource] is not { } bookings)
            {
                continue;
            }

            if (problem.Source.Resources[resource].IsRenewable())
            {
                CheckCapacity(resource, bookings);
            }
            else
            {
                CheckStock(problem.Source.Resources[resource], bookings);
            }
        }
    }

    private void CheckStock(Resource resource, List<Booking> bookings)
    {
        var used = bookings.Sum(booking => (long)booking.Amount);
        if (used > resource.Capacity)
        {
            var largest = bookings.OrderByDescending(booking => booking.Amount).Take(MaxListedActivities);
            violations.Add(
                ViolationKind.Stock,
                $"The plan uses {used} of resource {resource.Label()}, whose stock is {resource.Capacity}.",
                largest.Select(booking => problem.Source.Activities[booking.Activity].Id),
                resource.Id);
        }
    }

    /// <summary>Sweeps over the changes of load and of capacity, and reports each unbroken stretch of overload once.</summary>
    private void CheckCapacity(int resource, List<Booking> bookings)
    {
        // The period in the high half and the change of load in the low half, so that a plain sort orders by time.
        var changes = new long[2 * bookings.Count];
        for (var index = 0; index < bookings.Count; index++)
        {
            var (_, start, end, amount) = bookings[index];
            changes[2 * index] = ((long)start << 32) | (uint)amount;
            changes[(2 * index) + 1] = ((long)end << 32) | (uint)-amount;
        }

        Array.Sort(changes);
        var steps = problem.Capacities[resource];
        var step = steps.StepAt(changes[0] >> 32);
        var load = 0L;
        Overload? overload = null;
        for (var index = 0; index + 1 < changes.Length; index++)
        {
            load += (int)changes[index];
            for (long period = changes[index] >> 32, until = changes[index + 1] >> 32; period < until;)
            {
                var end = Math.Min(until, steps.EndOf(step));
                if (load > steps.CapacityOf(step))
                {
                    overload = (overload ?? new Overload(period, end, load, steps.CapacityOf(step))) with { End = end };
                }
                else if (overload is not null)
                {
                    Report(resource, bookings, overload.Value);
                    overload = null;
                }

                step += end == steps.EndOf(step) ? 1 : 0;
                period = end;
            }
        }

        if (overload is not null)
        {
            Report(resource, bookings, overload.Value);
        }
    }

    private void Report(int index, List<Booking> bookings, Overload overload)
    {
        if (violations.TryOmit(ViolationKind.Capacity))
        {
            return;
        }

        var resource = problem.Source.Resources[index];
        var involved = bookings.Where(booking => Math.Max(booking.Start, overload.Start) < Math.Min(booking.End, overload.End))
            .Select(booking => booking.Activity).Distinct().Take(MaxListedActivities)
            .Select(activity => problem.Source.Activities[activity]).ToList();
        var names = string.Join(", ", involved.Take(MaxNamedInMessage).Select(activity => activity.Label()))
            + (involved.Count > MaxNamedInMessage ? " and others" : "");
        var when = overload.End - overload.Start == 1
            ? $"period {problem.StartText(overload.Start)}"
            : $"periods {problem.StartText(overload.Start)} to {problem.StartText(overload.End - 1)}";
        violations.Add(
            ViolationKind.Capacity,
            $"Resource {resource.Label()} is overloaded in {when} by {names}: {overload.Load} needed and {overload.Capacity} available in period {overload.Start}.",
            involved.Select(activity => activity.Id),
            resource.Id,
            overload.Start);
    }

    private readonly record struct Booking(int Activity, int Start, int End, int Amount);

    /// <summary>The load and the capacity are those of its first period.</summary>
    private readonly record struct Overload(long Start, long End, long Load, int Capacity);
}
