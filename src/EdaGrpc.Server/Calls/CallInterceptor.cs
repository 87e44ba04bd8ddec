using EdaGrpc.Engine.Solving;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Server.Protocol;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EdaGrpc.Server.Calls;

/// <summary>
/// Hands a service its request and turns its exceptions into statuses, so that services deal with neither.
/// </summary>
internal sealed class CallInterceptor : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(RequestBody.Of<TRequest>(context) ?? request, context);
        }
        catch (Exception error) when (Translate(error, context) is { } status)
        {
            throw status.ToRpcException(context.GetHttpContext());
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(RequestBody.Of<TRequest>(context) ?? request, responseStream, context);
        }
        catch (Exception error) when (Translate(error, context) is { } status)
        {
            throw status.ToRpcException(context.GetHttpContext());
        }
    }

    private static CallError? Translate(Exception error, ServerCallContext context) => error switch
    {
        CallError meant => meant,
        InvalidRequestException invalid => CallError.Invalid(invalid.Faults),
        StrategyFailedException { InnerException: InsufficientMemoryException } => CallError.TooLarge(error.Message),
        OutOfMemoryException or StrategyFailedException { InnerException: OutOfMemoryException } =>
            CallError.OutOfMemory(),
        StrategyFailedException => new(StatusCode.Internal, error.Message),
        // A caller that goes away in the middle of a write is no fault to log.
        OperationCanceledException or IOException or InvalidOperationException when context.CancellationToken.IsCancellationRequested =>
            new(StatusCode.Cancelled, "The call was cancelled."),
        _ => null,
    };
}
