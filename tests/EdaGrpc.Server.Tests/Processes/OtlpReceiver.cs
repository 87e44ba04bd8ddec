using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace EdaGrpc.Server.Tests.Processes;

/// <summary>Takes OTLP over gRPC, and reads it by the field numbers of opentelemetry-proto.</summary>
internal sealed class OtlpReceiver
{
    private readonly ConcurrentQueue<(string Service, ByteString Body)> exports = new();

    public string Everything => string.Concat(exports.Select(export => export.Body.ToStringUtf8()));

    public List<Span> Spans => [.. Records("Trace").Select(span => new Span(
        Hex(span.Record, 1), Hex(span.Record, 2), Hex(span.Record, 4), Text(span.Record, 5), span.Resource)
    {
        Service = ServiceOf(span.ResourceBytes),
        StartMicroseconds = Nanoseconds(span.Record, 7) / 1_000,
        EndMicroseconds = Nanoseconds(span.Record, 8) / 1_000,
    })];

    public List<(string Name, string Bytes)> Metrics => [.. Records("Metrics").Select(metric => (Text(metric.Record, 1), metric.Record.ToStringUtf8()))];

    public List<(string Trace, string Body)> Logs => [.. Records("Logs").Select(log => (Hex(log.Record, 9), Text(log.Record, 5)))];

    public Task<WebApplication> StartAsync() => MockServer.StartAsync(HttpProtocols.Http2, app => app.Run(async context =>
    {
        var frame = await ByteString.FromStreamAsync(context.Request.Body);
        exports.Enqueue((context.Request.Path.Value!, ByteString.CopyFrom(frame.Span[5..])));
        context.Response.ContentType = "application/grpc";
        await context.Response.Body.WriteAsync(new byte[5]);
        context.Response.AppendTrailer("grpc-status", "0");
    }));

    private static string Hex(ByteString message, int field) => Convert.ToHexStringLower((Fields(message, field).FirstOrDefault() ?? ByteString.Empty).Span);

    private static string Text(ByteString message, int field) => Fields(message, field).FirstOrDefault()?.ToStringUtf8() ?? "";

    private static string ServiceOf(ByteString resource) =>
        Text(Fields(Fields(resource, 1).Single(attribute => Text(attribute, 1) == "service.name"), 2).Single(), 1);

    private static ulong Nanoseconds(ByteString message, int field) =>
        Fields(message, field, input => input.ReadFixed64()).Single();

    private static IEnumerable<ByteString> Fields(ByteString message, int field) =>
        Fields(message, field, input => input.ReadBytes());

    private static IEnumerable<T> Fields<T>(ByteString message, int field, Func<CodedInputStream, T> read)
    {
        using var input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) == field)
            {
                yield return read(input);
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    // All three signals nest alike: request, resource, scope, record.
    private IEnumerable<(string Resource, ByteString ResourceBytes, ByteString Record)> Records(string signal) =>
        from export in exports
        where export.Service.EndsWith($".{signal}Service/Export", StringComparison.Ordinal)
        from resource in Fields(export.Body, 1)
        from scope in Fields(resource, 2)
        from record in Fields(scope, 2)
        select (Text(resource, 1), Fields(resource, 1).Single(), record);

    internal sealed record Span(string Trace, string Id, string Parent, string Name, string Resource)
    {
        public required string Service { get; init; }

        public required ulong StartMicroseconds { get; init; }

        public required ulong EndMicroseconds { get; init; }
    }
}
