namespace EdaGrpc.Engine.Decoding;

/// <summary>What decoding gives: times for each activity, in the candidate's direction, and the figures that follow.</summary>
public sealed class Timetable(int activityCount)
{
    /// <summary>By activity.</summary>
    public int[] Starts { get; } = new int[activityCount];

    /// <summary>By activity.</summary>
    public int[] Finishes { get; } = new int[activityCount];

    /// <summary>The plan's length, the same in either direction.</summary>
    public int Makespan { get; internal set; }

    /// <summary>The weighted delay when it is an objective, else 0.</summary>
    public long TotalDelay { get; internal set; }

    /// <summary>The periods by which deadlines and pins are missed, plus a large amount for each activity that fits nowhere. 0 in a feasible plan.</summary>
    public long Lateness { get; internal set; }

    /// <summary>Becomes equal to another timetable of the same problem.</summary>
    public void CopyFrom(Timetable other)
    {
        other.Starts.AsSpan().CopyTo(Starts);
        other.Finishes.AsSpan().CopyTo(Finishes);
        (Makespan, TotalDelay, Lateness) = (other.Makespan, other.TotalDelay, other.Lateness);
    }

    internal int FirstStartOf(ReadOnlySpan<int> activities)
    {
        var first = int.MaxValue;
        foreach (var activity in activities)
        {
            first = Math.Min(first, Starts[activity]);
        }

        return first;
    }
}
