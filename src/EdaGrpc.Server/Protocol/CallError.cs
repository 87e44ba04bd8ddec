using System.Text;
using EdaGrpc.Engine.Validation;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace EdaGrpc.Server.Protocol;

/// <summary>An error that is meant for the caller, in the standard <c>google.rpc.Status</c> form.</summary>
internal sealed class CallError(StatusCode code, string message) : Exception(message)
{
    private const int MostMessageBytes = 400;

    // The status, content type, date and header names, and the note on the faults that are left out.
    private const int OtherHeaderBytes = 600;

    private ImportFailure? failure;

    public static TypeRegistry DetailTypes { get; } =
        TypeRegistry.FromMessages(BadRequest.Descriptor, RetryInfo.Descriptor, ImportFailure.Descriptor);

    public IReadOnlyList<Fault> Faults { get; private init; } = [];

    public TimeSpan? RetryAfter { get; init; }

    public static CallError Invalid(params IReadOnlyList<Fault> faults) =>
        new(StatusCode.InvalidArgument,
            faults.Count == 1 ? $"{faults[0]}" : $"{faults.Count} faults. The first: {faults[0]}")
        { Faults = faults };

    public static CallError Unreadable(string field, ImportFailure failure)
    {
        var error = Invalid([.. failure.Faults.Select(fault => new Fault(field, fault.Message))]);
        error.failure = failure;
        return error;
    }

    public static CallError Busy(string message) =>
        new(StatusCode.ResourceExhausted, message) { RetryAfter = TimeSpan.FromSeconds(1) };

    public static CallError ShuttingDown() =>
        new(StatusCode.Unavailable, "The server is shutting down.") { RetryAfter = TimeSpan.FromMilliseconds(200) };

    public static CallError TooLarge(string message) => new(StatusCode.ResourceExhausted, message);

    public static CallError OutOfMemory() =>
        TooLarge("The server ran out of memory for this request. Send a smaller one, or give the server more memory.");

    /// <summary>For throwing from a service method.</summary>
    public RpcException ToRpcException(HttpContext context)
    {
        AddRetryHeader(context);
        if (code == StatusCode.ResourceExhausted && RetryAfter is null)
        {
            OwnAnswer.TrySet(context, WriteAsync);
        }

        return ToStatus(context).ToRpcException();
    }

    /// <summary>For answering a request that no service method will see.</summary>
    public Task WriteAsync(HttpContext context)
    {
        AddRetryHeader(context);
        var response = context.Response;
        var status = ToStatus(context);
        if (context.Request.IsGrpc())
        {
            response.ContentType = context.Request.ContentType;
            response.Headers.GrpcStatus = $"{status.Code}";
            response.Headers.GrpcMessage = PercentEncode(status.Message);
            response.Headers[MetadataExtensions.StatusDetailsTrailerName] = status.ToByteString().ToBase64();
            return Task.CompletedTask;
        }

        response.ContentType = "application/json; charset=utf-8";
        response.StatusCode = code switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.DeadlineExceeded => StatusCodes.Status408RequestTimeout,
            StatusCode.ResourceExhausted when RetryAfter is null => StatusCodes.Status413PayloadTooLarge,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        };
        var formatter = new JsonFormatter(JsonFormatter.Settings.Default.WithTypeRegistry(DetailTypes));
        return response.WriteAsync(formatter.Format(status) + "\n");
    }

    /// <summary>Leaves out what serves a dialog, since headers have no room for it.</summary>
    private static ImportFailure WithoutExamples(ImportFailure whole)
    {
        var brief = whole.Clone();
        brief.Report?.Fields.Clear();
        foreach (var column in brief.Report?.Columns ?? [])
        {
            column.Samples.Clear();
        }

        return brief;
    }

    private static string PercentEncode(string text) => string.Concat(Encoding.UTF8.GetBytes(text)
        .Select(unit => unit is >= 0x20 and <= 0x7E and not (byte)'%' ? $"{(char)unit}" : $"%{unit:X2}"));

    private static string Cut(string text, int bytes)
    {
        Encoding.UTF8.GetEncoder().Convert(text, new byte[bytes], flush: true, out var kept, out _, out var isWhole);
        return isWhole ? text : $"{text[..kept]}…";
    }

    private void AddRetryHeader(HttpContext context)
    {
        if (RetryAfter is { } delay && !context.Response.HasStarted)
        {
            context.Response.Headers.RetryAfter = $"{(int)Math.Ceiling(delay.TotalSeconds)}";
        }
    }

    private Google.Rpc.Status ToStatus(HttpContext context)
    {
        var fitsHeaders = context.Request.IsGrpc();
        var message = fitsHeaders ? Cut(Message, MostMessageBytes) : Message;
        var status = new Google.Rpc.Status { Code = (int)code, Message = message };
        if (RetryAfter is { } delay)
        {
            status.Details.Add(Any.Pack(new RetryInfo { RetryDelay = Duration.FromTimeSpan(delay) }));
        }

        if (Faults.Count > 0)
        {
            // gRPC carries errors in headers: the message percent-encoded, and again with the details, in base64.
            var headerBytes = context.RequestServices.GetRequiredService<ServerSettings>().MaxErrorKilobytes << 10;
            var base64Bytes = headerBytes - OtherHeaderBytes - PercentEncode(status.Message).Length;
            var detailBytes = (base64Bytes * 3 / 4) - status.CalculateSize();
            status.Details.Add(Any.Pack(ListFaults(fitsHeaders ? detailBytes : null)));
            if (failure is not null && Any.Pack(fitsHeaders ? WithoutExamples(failure) : failure) is var packed
                && (!fitsHeaders || status.CalculateSize() + packed.CalculateSize() <= base64Bytes * 3 / 4))
            {
                status.Details.Add(packed);
            }
        }

        return status;
    }

    private BadRequest ListFaults(int? mostBytes)
    {
        var list = new BadRequest();
        foreach (var (index, fault) in Faults.Index())
        {
            var field = Cut(fault.Field, MostMessageBytes / 2);
            var description = mostBytes is { } room ? Cut(fault.Message, room - MostMessageBytes) : fault.Message;
            list.FieldViolations.Add(new BadRequest.Types.FieldViolation { Field = field, Description = description });
            if (mostBytes is not null && list.CalculateSize() > mostBytes)
            {
                list.FieldViolations[index].Description =
                    $"This and {Faults.Count - index - 1} more faults are not listed.";
                break;
            }
        }

        return list;
    }
}
