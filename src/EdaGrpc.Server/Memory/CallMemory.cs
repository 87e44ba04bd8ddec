using EdaGrpc.Engine.Solving;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EdaGrpc.Server.Memory;

/// <summary>
/// Estimates what a call holds once its request is parsed. A search adds the engine's estimate to it.
/// </summary>
internal static class CallMemory
{
    // The request, and the copy with dates as periods that validating and checking work on.
    private const int CopiesOfAProblem = 2;

    // A reader holds the file as text, as a table or tree, and as a problem. A workbook is compressed about tenfold.
    private const int FileGrowth = 30, ArchiveGrowth = 300;

    // A row of a workbook, the costliest format.
    private const long ExportedActivityBytes = 6_000;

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
        ImportPlanRequest import => Of(import.Problem, parsedBytes) + Math.Min(OfFile(import.File), largestGuess),
        ExportPlanRequest export => Of(export.Problem, parsedBytes) + OfExport(export),
        SolveRequest solve => Of(solve.Problem, parsedBytes),
        SubmitJobRequest job => Of(job.Request?.Problem, parsedBytes),
        CheckPlanRequest check => Of(check.Problem, parsedBytes) + OfLedger(check.Problem, check.Plan, check.Ledger)
            + OfLookAhead(check.Problem, check.Plan, check.LookAhead),
        UpdateProblemRequest update => OfUpdate(update, parsedBytes),
        ComparePlansRequest compare => Of(compare.Problem, parsedBytes) + OfEfforts(compare.SecondProblem)
            + MemoryEstimate.OfComparison(compare),
        ChoosePlanRequest choose => Of(choose.Problem, parsedBytes),
        ExplainPlanRequest explain => Of(explain.Problem, parsedBytes),
        _ => parsedBytes,
    };

    /// <summary>A request with this problem, once the problem has been validated.</summary>
    public static long Of(Problem? problem, long parsedBytes) => (CopiesOfAProblem * parsedBytes) + OfEfforts(problem);

    /// <summary>
    /// The answer is one more copy. The parsed bytes hold the next version too, whose tasks may all be new.
    /// </summary>
    private static long OfUpdate(UpdateProblemRequest update, long parsedBytes) =>
        Of(update.Problem, parsedBytes) + parsedBytes + OfEfforts(update.NextVersion)
        + OfLedger(update.NextVersion ?? update.Problem, update.Plan, update.Ledger);

    private static long OfExport(ExportPlanRequest export)
    {
        var rows = Math.Max(export.Problem?.Activities.Count ?? 0, export.Plan?.Activities.Count ?? 0);
        var plans = (export.Result?.Front ?? []).Append(export.Plan).OfType<Plan>();

        // A report holds every plan's ledger and look-ahead. Any other file holds those of one plan, if it is asked to.
        var answers = export.Format == PlanFormat.Html
            ? plans.Sum(plan => OfLedger(export.Problem, plan, new()) + OfLookAhead(export.Problem, plan, new()))
            : plans.Max(plan => (long?)OfLedger(export.Problem, plan, export.Ledger)
                + OfLookAhead(export.Problem, plan, export.LookAhead)) ?? 0;
        return (ExportedActivityBytes * rows) + answers;
    }

    private static long OfEfforts(Problem? problem) => problem is null ? 0 : MemoryEstimate.OfEfforts(problem);

    private static long OfLedger(Problem? problem, Plan? plan, LedgerOptions? asked) =>
        problem is null || plan is null || asked is null ? 0 : MemoryEstimate.OfLedger(problem, plan);

    private static long OfLookAhead(Problem? problem, Plan? plan, LookAheadOptions? asked) =>
        problem is null || plan is null || asked is null ? 0 : MemoryEstimate.OfLookAhead(problem, plan, asked);

    private static long OfFile(InputFile? file)
    {
        var content = file?.Content ?? ByteString.Empty;
        return (long)content.Length * (content.Span.StartsWith("PK"u8) ? ArchiveGrowth : FileGrowth);
    }
}
