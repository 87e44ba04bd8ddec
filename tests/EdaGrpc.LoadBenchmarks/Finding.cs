namespace EdaGrpc.LoadBenchmarks;

/// <summary>A row of the table.</summary>
internal sealed record Finding(string Measure, string Result, string Target, bool IsMet);
