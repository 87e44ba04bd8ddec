namespace EdaGrpc.Formats.Drafting.Dating;

/// <summary>What is left of a renewable through time, as steps. History can take it below 0.</summary>
internal sealed class FreeCapacity(List<(int Start, int Capacity)> steps)
{
    private readonly List<int> _times = steps.ConvertAll(step => step.Start);
    private readonly List<long> _free = steps.ConvertAll(step => (long)step.Capacity);

    public int LastChange => _times[^1];

    public long Least(int from, int to)
    {
        var least = long.MaxValue;
        for (var step = StepAt(from); step < _times.Count && _times[step] < to; step++)
        {
            least = Math.Min(least, _free[step]);
        }

        return least;
    }

    /// <summary>
    /// The first time at which the amount is free again after it is short in the span: <paramref name="from"/> if it
    /// never is short, and <see cref="int.MaxValue"/> if it stays short for good. Counts the steps that it looks at.
    /// </summary>
    public int AfterShortage(int from, int to, int amount, ref long effort)
    {
        var step = StepAt(from);
        for (; step < _times.Count && _times[step] < to && _free[step] >= amount; step++)
        {
            effort++;
        }

        if (step == _times.Count || _times[step] >= to)
        {
            return from;
        }

        for (; step < _times.Count && _free[step] < amount; step++)
        {
            effort++;
        }

        return step == _times.Count ? int.MaxValue : _times[step];
    }

    public void Take(int from, int to, int amount)
    {
        if (to > from && amount > 0)
        {
            var first = Split(from);
            for (var step = Split(to) - 1; step >= first; step--)
            {
                _free[step] -= amount;
            }
        }
    }

    private int StepAt(int time) =>
        _times.BinarySearch(time) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    private int Split(int time)
    {
        var step = StepAt(time);
        if (_times[step] < time)
        {
            _times.Insert(++step, time);
            _free.Insert(step, _free[step - 1]);
        }

        return step;
    }
}
