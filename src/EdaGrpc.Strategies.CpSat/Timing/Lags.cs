using EdaGrpc.Engine.Model;

namespace EdaGrpc.Strategies.CpSat.Timing;

/// <summary>Tells the links that are a plain sum from those that need a <see cref="Staircase"/>.</summary>
internal static class Lags
{
    public static bool FollowsCalendar(CompiledProblem problem, IncomingLink link) => !problem.CalendarOf(link).IsAll;

    /// <summary>Equal for links whose lags end at the same times.</summary>
    public static IncomingLink KindOf(IncomingLink link) => link with { Predecessor = 0 };
}
