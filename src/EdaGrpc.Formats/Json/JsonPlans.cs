using EdaGrpc.Formats.Reading;
using EdaGrpc.V1;

namespace EdaGrpc.Formats.Json;

/// <summary>
/// A <see cref="Plan"/> as proto3 JSON: alone, as the <c>plan</c> of another message, or in a result's front.
/// </summary>
internal static class JsonPlans
{
    public static IReadOnlyList<Plan> Read(Import import)
    {
        // More fields may join a result line, but in a plan typed by hand an unknown field is a slip.
        var json = new JsonMessageReader(import);
        return json.HasRootField("front") || json.HasRootField("status") ? json.Read<SolveResult>(ignoreUnknownFields: true).Front
            : json.HasRootField("plan") ? [json.Read<CheckPlanRequest>(ignoreUnknownFields: true).Plan ?? new Plan()]
            : [json.Read<Plan>()];
    }
}
