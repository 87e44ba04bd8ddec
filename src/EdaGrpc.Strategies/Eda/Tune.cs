namespace EdaGrpc.Strategies.Eda;

internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double?> Known = [];

    public static double Get(string name, double value) =>
        Known.GetOrAdd(name, _ => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : null) ?? value;
}
