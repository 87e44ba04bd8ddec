using EdaGrpc.Engine.Checking;
using Npgsql;

namespace EdaGrpc.LoadBenchmarks;

/// <summary>What the recorded history of all jobs shows.</summary>
internal sealed class ChaosAudit
{
    public int Saves { get; private set; }

    public int Worse { get; private set; }

    public int EndedTwice { get; private set; }

    public int Infeasible { get; private set; }

    public static async Task<ChaosAudit> ReadAsync(
        NpgsqlDataSource database, Problem problem, CancellationToken cancellation)
    {
        var audit = new ChaosAudit();
        var checker = new PlanChecker(problem);
        Dictionary<string, List<Point>> lastFronts = [];
        await using var history = database.CreateCommand("SELECT id, was, progress, plans FROM history ORDER BY step");
        await using var row = await history.ExecuteReaderAsync(cancellation);
        while (await row.ReadAsync(cancellation))
        {
            var id = row.GetString(0);
            var reported = Generation.Parser.ParseFrom(row[2] as byte[] ?? []).Front;
            var plans = SolveResult.Parser.ParseFrom(row[3] as byte[] ?? []).Front;
            var toKeep = lastFronts.GetValueOrDefault(id, []).Concat(reported);
            var keepsAll = toKeep.All(
                point => plans.Any(plan => plan.Makespan <= point.Makespan && plan.Cost <= point.Cost));

            audit.Saves += plans.Count > 0 ? 1 : 0;
            audit.Worse += keepsAll ? 0 : 1;
            audit.EndedTwice += (JobState)row.GetInt32(1) > JobState.Running ? 1 : 0;
            audit.Infeasible += plans.Count(plan => !checker.Check(plan).Feasible);
            lastFronts[id] = [.. reported];
        }

        return audit;
    }
}
