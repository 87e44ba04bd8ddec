using System.Collections.Immutable;

namespace EdaGrpc.Engine.Model;

/// <summary>An activity with its own and its project's limits folded together.</summary>
public sealed class CompiledActivity
{
    internal CompiledActivity()
    {
    }

    /// <summary>An index into <see cref="CompiledProblem.Projects"/>.</summary>
    public int Project { get; internal init; }

    /// <summary>The index in <see cref="CompiledProblem.Modes"/> of its first mode; the others follow in the user's order.</summary>
    public int FirstMode { get; internal init; }

    /// <summary>The modes worth trying: those that can run and that no other beats in every respect.</summary>
    public ImmutableArray<int> Modes { get; internal set; }

    /// <summary>Where its team begins in a candidate's people. It has room for its largest team.</summary>
    public int FirstPlace { get; internal init; }

    /// <summary>The latest of its project's release, its earliest start and, unless its start is pinned, now.</summary>
    public int Release { get; internal init; }

    /// <summary>The earlier of its own and its project's deadline; <see cref="int.MaxValue"/> for none.</summary>
    public int Deadline { get; internal init; }

    /// <summary>The start that it must have, if any.</summary>
    public int? PinnedStart { get; internal init; }

    /// <summary>Whether it may pause, in a problem where someone is ever away.</summary>
    public bool MayPause { get; internal init; }

    /// <summary>Start, mode and people are all settled, so its resources are set aside before any decoding.</summary>
    public bool IsReserved { get; internal set; }
}
