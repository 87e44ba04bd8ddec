using Google.Protobuf;

namespace EdaGrpc.Server.Memory;

/// <summary>Estimates what a call holds once its request is parsed. A search adds <see cref="SearchMemory"/> to it.</summary>
internal static class CallMemory
{
    // The request, and the copy with dates as periods that validating and checking work on.
    private const int CopiesOfAProblem = 2;

    // A reader holds the file as text, as a table or tree, and as a problem. A workbook is compressed about tenfold.
    private const int FileGrowth = 30, ArchiveGrowth = 300;

    // A row of a workbook, the costliest format.
    private const long ExportedActivityBytes = 6_000;

    /// <param name="request">The parsed request.</param>
    /// <param name="parsedBytes">What it takes itself.</param>
    /// <param name="total">The server's budget.</param>
    public static long Of(IMessage request, long parsedBytes, long total) => request switch
    {
        // How far a file grows is known only once it is read, so a guess may delay it, but never bars it.
        ImportProblemRequest import => parsedBytes + Math.Min(import.Companions.Append(import.File).Sum(OfFile), total / 2),
        ExportPlanRequest export => OfProblem(parsedBytes) + (ExportedActivityBytes * (export.Plan?.Activities.Count ?? 0)),
        _ => OfProblem(parsedBytes),
    };

    public static long OfProblem(long parsedBytes) => CopiesOfAProblem * parsedBytes;

    private static long OfFile(InputFile? file) =>
        file is null ? 0 : (long)file.Content.Length * (file.Content.Span.StartsWith("PK"u8) ? ArchiveGrowth : FileGrowth);
}
