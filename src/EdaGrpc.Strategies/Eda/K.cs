#pragma warning disable
namespace EdaGrpc.Strategies.Eda;

internal static class K
{
    public static double Sharp = 13, Soft = 0.15, PathBias = 1.2, Alpha = 0.45, FlowShare = 0.6, StockShare = 0.7, Gamma = 0.6, Rate = 0.2, Select = 0.3, SampleShare = 0.06, Spread = 0.15;
    public static double Hot = 0.25, Cold = 0.03, ModeShare = 0.78, Pair = 0.1, Repos = 0.4, Theta = 0.3, Rev = 0.5, Floor = 0.4, Comp = 20, Reach = 0.25, Com = 0, Len = 100, Passes = 2, Pop = 40;
    public static double Over = 0.5, Swap = 0.5, Trade = 1, Proj = 0.02, Feed = 0.5, FeedHot = 1, Elites = 6, CostHot = 1.4, CostCold = 0.18, Slope = 1.1, MinPen = 0.9, CostAlpha = 0.1, FastShare = 0.2, Sweeps = 10, SweepSample = 0.05, KeepSame = 0, Leeway = 1, ProjSpread = 0.5, Choose = 0, SweepLen = 8, Ramp = 0.05, ByArea = 0.4, MinCycles = 1, Pull = 0, TrustPower = 1, GapFeed = 0.5, Steer = 1.3, LeastDev = 1, ComSure = 0.7, Margin = 0, ByPath = 1, X = 0, Y = 0, Z = 0;
}
