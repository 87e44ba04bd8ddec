namespace EdaGrpc.Cli.Planning;

internal static class ObjectiveReading
{
    public static Point Point(this Plan plan) => new() { Makespan = plan.Makespan, Cost = plan.Cost, TotalDelay = plan.TotalDelay };

    public static double Value(this Plan plan, Objective objective) => plan.Point().Value(objective);

    public static double Value(this Point point, Objective objective) => objective switch
    {
        Objective.Makespan => point.Makespan,
        Objective.Cost => point.Cost,
        _ => point.TotalDelay,
    };
}
