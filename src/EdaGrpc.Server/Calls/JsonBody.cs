using System.Buffers;
using EdaGrpc.Engine.Validation;
using EdaGrpc.Formats;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;

namespace EdaGrpc.Server.Calls;

/// <summary>
/// Reads JSON requests in place of the transcoder, which skips unknown fields and names no place in its errors.
/// A misspelt <c>links</c> must be refused, not answered with a plan that ignores them.
/// </summary>
internal sealed class JsonBody(int megabytes)
{
    public static T? Of<T>(ServerCallContext call)
        where T : class => call.GetHttpContext().Features.Get<IMessage>() as T;

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { HttpRule.Body: "*" } method)
        {
            try
            {
                context.Features.Set(Parse(await ReadAsync(context.Request), method.MethodDescriptor.InputType));
            }
            catch (CallError error)
            {
                await error.WriteAsync(context);
                return;
            }

            (context.Request.Body, context.Request.ContentType) = (new MemoryStream("{}"u8.ToArray()), "application/json");
        }

        await next(context);
    }

    private static IMessage Parse(ByteString body, MessageDescriptor type)
    {
        try
        {
            return JsonMessages.Read(new InputFile { Name = "request", Content = body }, type);
        }
        catch (ProblemFormatException error)
        {
            throw CallError.Invalid(new Fault("body", error.Message));
        }
    }

    private async Task<ByteString> ReadAsync(HttpRequest request)
    {
        if (!request.HasJsonContentType())
        {
            throw new CallError(StatusCode.InvalidArgument, "Send the request with 'Content-Type: application/json'.");
        }

        var limit = megabytes << 20;
        if (!(request.ContentLength > limit))
        {
            var read = await request.BodyReader.ReadAsync();
            for (; !read.IsCompleted && read.Buffer.Length <= limit; read = await request.BodyReader.ReadAsync())
            {
                request.BodyReader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            }

            var body = read.Buffer.Length <= limit ? read.Buffer.ToArray() : null;
            request.BodyReader.AdvanceTo(read.Buffer.End);
            if (body is not null)
            {
                return UnsafeByteOperations.UnsafeWrap(body);
            }
        }

        throw new CallError(StatusCode.ResourceExhausted, $"The request is larger than the limit of {megabytes} MB.");
    }
}
