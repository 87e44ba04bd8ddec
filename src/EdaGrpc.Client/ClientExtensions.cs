using EdaGrpc.V1;
using Google.Rpc;
using Grpc.Core;

namespace EdaGrpc.Client;

/// <summary>Short ways to what most callers want from a stream or an error.</summary>
public static class ClientExtensions
{
    /// <summary>Skips the progress and returns the final front.</summary>
    public static async Task<SolveResult> ResultAsync(
        this IAsyncEnumerable<SearchUpdate> updates, CancellationToken cancellation = default) =>
        (await updates.FirstAsync(update => update.Result is not null, cancellation).ConfigureAwait(false)).Result!;

    /// <summary>The faulty fields of a refused request; empty for any other error.</summary>
    public static IReadOnlyList<BadRequest.Types.FieldViolation> GetFieldViolations(this RpcException error) =>
        error.GetRpcStatus()?.GetDetail<BadRequest>()?.FieldViolations ?? [];
}
