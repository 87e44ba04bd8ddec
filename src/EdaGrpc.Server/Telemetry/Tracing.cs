using System.Diagnostics;

namespace EdaGrpc.Server.Telemetry;

internal static class Tracing
{
    /// <summary>The name of our activity source and of our meter.</summary>
    public const string Name = "EdaGrpc";

    public static ActivitySource Source { get; } = new(Name);
}
