#pragma warning disable
namespace EdaGrpc.Strategies.Eda;

internal static class K
{
    public static double Sharp = 6, Soft = 0.15, PathBias = 1, Alpha = 1.5, FlowShare = 0.3, StockShare = 1, Gamma = 5, Rate = 0.4, Select = 0.3, SampleShare = 0.12, Spread = 0.15;
    public static double Hot = 0.25, Cold = 0.04, ModeShare = 0.8, Pair = 0.15, Repos = 0.15, Theta = 0.5, Rev = 0.5, Floor = 0.15, Comp = 12, Reach = 0.25, Com = 0, Len = 30, Passes = 2, Pop = 40;
    public static double Over = 0.5, Swap = 0.5, Trade = 1, Proj = 0.02, Feed = 0.5, FeedHot = 1, Elites = 6, CostHot = 0.5, CostCold = 0.05, Slope = 2, MinPen = 0.5, CostAlpha = 0.1, FastShare = 0.25, Sweeps = 3, SweepSample = 0.05, KeepSame = 0, Leeway = 1, ProjSpread = 0.5, Choose = 0, X = 0, Y = 0, Z = 0;
}
