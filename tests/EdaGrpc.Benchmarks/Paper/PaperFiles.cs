namespace EdaGrpc.Benchmarks.Paper;

/// <summary>The 50 PSPLIB files of the paper's first experiment, in its order.</summary>
internal static class PaperFiles
{
    private static readonly string[] Groups = ["c15/c159", "c15/c1510", "m5/m510", "r5/r564", "j30/j301"];

    public static IEnumerable<string> All =>
        Groups.SelectMany(group => Enumerable.Range(1, 10).Select(number => $"psplib-mm/{group}_{number}.mm"));
}
