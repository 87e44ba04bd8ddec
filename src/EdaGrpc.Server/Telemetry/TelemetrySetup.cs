using System.Collections;
using EdaGrpc.Server.Hosting;
using Microsoft.Extensions.Configuration;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EdaGrpc.Server.Telemetry;

/// <summary>Logs to standard error, and everything by OTLP when the standard variables name a collector.</summary>
internal static class TelemetrySetup
{
    public static void AddTelemetry(this WebApplicationBuilder builder, ServerSettings settings)
    {
        builder.Services.AddMetrics().AddSingleton<ServerMetrics>();
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        AddConsole(builder.Logging, settings);

        var (traces, metrics, logs) = (Exports("TRACES"), Exports("METRICS"), Exports("LOGS"));
        if (!traces && !metrics && !logs)
        {
            return;
        }

        var version = typeof(TelemetrySetup).Assembly.GetName().Version?.ToString(3);
        var telemetry = builder.Services.AddOpenTelemetry().UseOtlpExporter()
            .ConfigureResource(
                resource => resource.AddService("eda-grpc", serviceVersion: version).AddEnvironmentVariableDetector())
            .WithLogging(null, options => options.IncludeFormattedMessage = true);
        if (traces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Tracing.Name)
                .AddAspNetCoreInstrumentation(options => options.Filter = context => !context.Request.IsHealthCheck()));
        }

        if (metrics)
        {
            telemetry.WithMetrics(
                meters => meters.AddMeter(Tracing.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime"));
        }

        if (!logs)
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(null, LogLevel.None);
        }

        bool Exports(string signal) => builder.Configuration[$"OTEL_{signal}_EXPORTER"] != "none"
            && (IsSet("OTEL_EXPORTER_OTLP_ENDPOINT") || IsSet($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"));

        bool IsSet(string name) => !string.IsNullOrWhiteSpace(builder.Configuration[name]);
    }

    private static void AddConsole(ILoggingBuilder logging, ServerSettings settings)
    {
        const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        // Below warnings the libraries quote error details, and with them parts of problems.
        logging.SetMinimumLevel(settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning)
            .AddFilter("EdaGrpc", settings.LogLevel)
            // A failure to start reaches whoever called StartAsync, and failing readiness is a normal part of stopping.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None)
            .Configure(options =>
                options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (settings.JsonLogs)
        {
            logging.AddJsonConsole(
                json => (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, Timestamp));
        }
        else
        {
            logging.AddSimpleConsole(
                text => (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, $"{Timestamp} "));
        }
    }
}
