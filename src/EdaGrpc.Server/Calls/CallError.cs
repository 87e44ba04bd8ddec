using System.Text;
using EdaGrpc.Engine.Validation;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace EdaGrpc.Server.Calls;

/// <summary>An error that is meant for the caller, in the standard <c>google.rpc.Status</c> form.</summary>
internal sealed class CallError(StatusCode code, string message) : Exception(message)
{
    // gRPC carries errors in headers, of which most clients take 8 KB. Base64 adds a third, percent-encoding triples.
    private const int MostDetailBytes = 4_500;
    private const int MostMessageBytes = 400;

    public static TypeRegistry DetailTypes { get; } = TypeRegistry.FromMessages(BadRequest.Descriptor, RetryInfo.Descriptor);

    public IReadOnlyList<Fault> Faults { get; private init; } = [];

    public TimeSpan? RetryAfter { get; init; }

    public static CallError Invalid(params IReadOnlyList<Fault> faults) =>
        new(StatusCode.InvalidArgument, faults.Count == 1 ? $"{faults[0]}" : $"{faults.Count} faults. The first: {faults[0]}") { Faults = faults };

    public static CallError Busy(string message) =>
        new(StatusCode.ResourceExhausted, message) { RetryAfter = TimeSpan.FromSeconds(1) };

    public static CallError ShuttingDown() =>
        new(StatusCode.Unavailable, "The server is shutting down.") { RetryAfter = TimeSpan.FromMilliseconds(200) };

    /// <summary>For throwing from a service method.</summary>
    public RpcException ToRpcException(HttpContext context)
    {
        AddRetryHeader(context);
        return ToStatus(fitsHeaders: context.Request.IsGrpc()).ToRpcException();
    }

    /// <summary>For answering a request that no service method will see.</summary>
    public Task WriteAsync(HttpContext context)
    {
        var response = context.Response;
        if (context.Request.IsGrpc())
        {
            response.ContentType = context.Request.ContentType;
            response.Headers.GrpcStatus = $"{(int)code}";
            response.Headers.GrpcMessage = Message;
            return Task.CompletedTask;
        }

        response.ContentType = "application/json; charset=utf-8";
        response.StatusCode = code switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.ResourceExhausted => StatusCodes.Status413PayloadTooLarge,
            _ => StatusCodes.Status400BadRequest,
        };
        var formatter = new JsonFormatter(JsonFormatter.Settings.Default.WithTypeRegistry(DetailTypes));
        return response.WriteAsync(formatter.Format(ToStatus(fitsHeaders: false)) + "\n");
    }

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

    private Google.Rpc.Status ToStatus(bool fitsHeaders)
    {
        var status = new Google.Rpc.Status { Code = (int)code, Message = fitsHeaders ? Cut(Message, MostMessageBytes) : Message };
        if (RetryAfter is { } delay)
        {
            status.Details.Add(Any.Pack(new RetryInfo { RetryDelay = Duration.FromTimeSpan(delay) }));
        }

        if (Faults.Count > 0)
        {
            status.Details.Add(Any.Pack(ListFaults(fitsHeaders ? MostDetailBytes : int.MaxValue)));
        }

        return status;
    }

    private BadRequest ListFaults(int mostBytes)
    {
        var list = new BadRequest();
        foreach (var (index, fault) in Faults.Index())
        {
            list.FieldViolations.Add(new BadRequest.Types.FieldViolation
            {
                Field = Cut(fault.Field, MostMessageBytes),
                Description = Cut(fault.Message, MostDetailBytes - (2 * MostMessageBytes)),
            });
            if (list.CalculateSize() > mostBytes)
            {
                list.FieldViolations[index].Description = $"This and {Faults.Count - index - 1} more faults are not listed.";
                break;
            }
        }

        return list;
    }
}
