using EdaGrpc.Engine.Tests.Solving;

namespace EdaGrpc.Engine.Tests.Explaining;

/// <summary>
/// Random problems with every feature, each with the two ends of its front. They are solved once for all tests.
/// </summary>
internal static class SolvedProblems
{
    private static readonly Lazy<List<(int Seed, Problem Problem, Plan Plan)>> Solved = new(() => [.. Solve()]);

    public static IReadOnlyList<(int Seed, Problem Problem, Plan Plan)> All => Solved.Value;

    private static IEnumerable<(int, Problem, Plan)> Solve()
    {
        for (var seed = 0; seed < 360; seed++)
        {
            var activities = 4 + (seed % 11);
            var problem = seed >= 240 ? RandomProblems.Lagged(seed, activities)
                : seed % 4 == 0 ? RandomProblems.Whole(seed, activities)
                : RandomProblems.Real(seed, activities);
            var front = Solves.Solve(problem, schedules: 60).Front;
            foreach (var plan in front.Where((_, index) => index == 0 || index == front.Count - 1))
            {
                yield return (seed, problem, plan);
            }
        }
    }
}
