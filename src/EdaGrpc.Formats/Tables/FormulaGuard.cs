namespace EdaGrpc.Formats.Tables;

/// <summary>
/// Keeps a spreadsheet from running a CSV cell as a formula, by an apostrophe that reading takes off again.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => NeedsGuard(text) ? $"'{text}" : text;

    public static string Remove(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    // Text that already looks guarded is guarded again, so that the two are exact inverses.
    public static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..];
}
