using EdaGrpc.Engine.Pareto;

namespace EdaGrpc.Benchmarks.Statistics;

/// <summary>
/// One box for the hypervolumes of all fronts of an instance: from their best values to a tenth of the range beyond the
/// worst values of their joint front.
/// </summary>
internal sealed class CommonBox
{
    // Figures are held in hundredths, so that a tenth of a short range is still a whole number.
    private const int Scale = 100;

    private readonly Objective[] objectives;
    private readonly ObjectiveValues ideal;
    private readonly ObjectiveValues reference;

    public CommonBox(IEnumerable<Point> allPoints, IEnumerable<Objective> objectives)
    {
        this.objectives = [.. objectives];
        var points = allPoints.Select(Scaled).Distinct().ToArray();
        var joint = points.Where(point => !points.Any(other => other.Covers(point, this.objectives) && !point.Covers(other, this.objectives))).DefaultIfEmpty().ToArray();
        ideal = new((int)Best(Objective.Makespan), Best(Objective.Cost), Best(Objective.TotalDelay)) { Extra = Best(Objective.Extra) };
        reference = new((int)Beyond(Objective.Makespan), Beyond(Objective.Cost), Beyond(Objective.TotalDelay)) { Extra = Beyond(Objective.Extra) };

        long Best(Objective objective) => joint.Min(point => point[objective]);

        long Beyond(Objective objective) => joint.Max(point => point[objective]) is var worst && worst > Best(objective) ? worst + ((worst - Best(objective) + 9) / 10) : worst + Scale;
    }

    /// <summary>From 0 to 1.</summary>
    public double HypervolumeOf(IEnumerable<Point> front) => Hypervolume.Of(front.Select(Scaled), objectives, ideal, reference);

    private static ObjectiveValues Scaled(Point point) =>
        new(checked(point.Makespan * Scale), (long)Math.Round(point.Cost * Scale), (long)point.TotalDelay * Scale) { Extra = (long)Math.Round(point.Extra * Scale) };
}
