using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Server.Memory;

/// <summary>
/// Estimates what a call holds once its request is parsed. A search adds <see cref="SearchMemory"/> to it.
/// </summary>
internal static class CallMemory
{
    // The request, and the copy with dates as periods that validating and checking work on.
    private const int CopiesOfAProblem = 2;

    // A reader holds the file as text, as a table or tree, and as a problem. A workbook is compressed about tenfold.
    private const int FileGrowth = 30, ArchiveGrowth = 300;

    // A row of a workbook, the costliest format.
    private const long ExportedActivityBytes = 6_000;

    // An effort becomes a mode for each size of its crew, each a copy of the activity's first mode.
    private const long CrewModeBytes = 500;
    private const int MostCrewSizes = 64;

    /// <summary>
    /// The least that <see cref="Of(IMessage, long, long)"/> can come to. Leasing it before parsing spares the
    /// collector a large request that would be refused as soon as it was built.
    /// </summary>
    public static long AtLeast(MessageDescriptor type, long parsedBytes) =>
        type.FindFieldByName("problem") is not null || type == SubmitJobRequest.Descriptor
            ? CopiesOfAProblem * parsedBytes
            : parsedBytes;

    /// <param name="request">The parsed request.</param>
    /// <param name="parsedBytes">What it takes itself.</param>
    /// <param name="largestGuess">For a file, since how far it grows is known only once it is read.</param>
    public static long Of(IMessage request, long parsedBytes, long largestGuess) => request switch
    {
        ImportProblemRequest import =>
            parsedBytes + Math.Min(import.Companions.Append(import.File).Sum(OfFile), largestGuess),
        ExportPlanRequest export =>
            Of(export.Problem, parsedBytes) + (ExportedActivityBytes * (export.Plan?.Activities.Count ?? 0)),
        SolveRequest solve => Of(solve.Problem, parsedBytes),
        SubmitJobRequest job => Of(job.Request?.Problem, parsedBytes),
        CheckPlanRequest check => Of(check.Problem, parsedBytes),
        ExplainPlanRequest explain => Of(explain.Problem, parsedBytes),
        _ => parsedBytes,
    };

    /// <summary>A request with this problem, once the problem has been validated.</summary>
    public static long Of(Problem? problem, long parsedBytes) =>
        (CopiesOfAProblem * parsedBytes) + (problem?.Activities.Sum(OfEffort) ?? 0);

    /// <summary>The modes that an activity's effort stands for.</summary>
    public static long CrewSizes(Activity activity) => activity.Effort is { } effort
        ? Math.Clamp(1L + effort.MaxCrew - Math.Max(1, effort.MinCrew), 0, MostCrewSizes)
        : 0;

    private static long OfEffort(Activity activity)
    {
        long copied = activity is { Effort: not null, Modes: [var first, ..] } ? first.CalculateSize() : 0;
        return CrewSizes(activity) * (CrewModeBytes + (MessageMemory.UsualGrowth * copied));
    }

    private static long OfFile(InputFile? file)
    {
        var content = file?.Content ?? ByteString.Empty;
        return (long)content.Length * (content.Span.StartsWith("PK"u8) ? ArchiveGrowth : FileGrowth);
    }
}
