using Google.Protobuf.Reflection;
using Grpc.Core;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace EdaGrpc.Server.Contract;

/// <summary>The contract's services.</summary>
internal static class Services
{
    public static IReadOnlyList<ServiceDescriptor> All { get; } = [SolverService.Descriptor, JobService.Descriptor];

    /// <returns>Null for a method of another service, such as health.</returns>
    public static MethodDescriptor? Find(IMethod? method) =>
        All.FirstOrDefault(service => service.FullName == method?.ServiceName)?.FindMethodByName(method!.Name);
}
