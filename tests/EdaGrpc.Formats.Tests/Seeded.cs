using CsCheck;

namespace EdaGrpc.Formats.Tests;

/// <summary>CsCheck's own seed fixes only the first sample. This fixes them all, so that a run can be repeated.</summary>
internal static class Seeded
{
    public static void Check<T>(Gen<T> generator, int count, Action<T> assert)
    {
        var random = new PCG(1, 2027);
        Assert.All(Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _)), assert);
    }
}
