using EdaGrpc.V1;

namespace EdaGrpc.Engine.Checking;

/// <summary>Collects violations, up to a number that fits in a response.</summary>
internal sealed class ViolationList
{
    public const int Capacity = 1_000;

    private readonly List<Violation> _violations = [];
    private ViolationKind _firstOmittedKind;
    private long _omitted;

    /// <summary>
    /// Counts one more violation without describing it, if the list is full. For those that are dear to describe.
    /// </summary>
    public bool TryOmit(ViolationKind kind)
    {
        if (_violations.Count < Capacity)
        {
            return false;
        }

        if (_omitted++ == 0)
        {
            _firstOmittedKind = kind;
        }

        return true;
    }

    public void Add(ViolationKind kind, string message, IEnumerable<string> activityIds, string? resourceId = null, long? period = null)
    {
        if (TryOmit(kind))
        {
            return;
        }

        var violation = new Violation { Kind = kind, Message = message, ActivityIds = { activityIds } };
        if (resourceId is not null)
        {
            violation.ResourceIds.Add(resourceId);
        }

        if (period is not null)
        {
            violation.Period = int.CreateSaturating(period.Value);
        }

        _violations.Add(violation);
    }

    public IReadOnlyList<Violation> ToList() => _omitted == 0
        ? _violations
        : [.. _violations, new Violation { Kind = _firstOmittedKind, Message = $"{_omitted:N0} more violations are not listed." }];
}
