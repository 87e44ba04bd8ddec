namespace EdaGrpc.Server;

/// <summary>Where a started server listens.</summary>
/// <param name="Grpc">For gRPC clients.</param>
/// <param name="Http">For browsers, JSON and gRPC-Web.</param>
/// <param name="Health">The port for health checks only, if there is one.</param>
public sealed record ServerAddresses(Uri Grpc, Uri Http, Uri? Health);
