using Grpc.Core;

namespace EdaGrpc.Server.Solving;

internal sealed partial class SolverEndpoint
{
    public override Task<SolveResult> SolveAndWait(SolveRequest request, ServerCallContext context) =>
        solve.WaitAsync(request, context);
}
