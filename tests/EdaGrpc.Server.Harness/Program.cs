using EdaGrpc.Server;
using EdaGrpc.Server.Harness;
using EdaGrpc.Strategies;
using Microsoft.Extensions.Hosting;

await using var server = EdaServer.Build([.. BuiltInStrategies.All, new PacedStrategy()], ServerSettings.FromEnvironment());
await server.StartAsync();
Console.WriteLine($"gRPC  {server.GetAddresses().Grpc}\nPage  {server.GetAddresses().Http}");

// Standard input closes when the parent ends, however it ends, so no server is left behind.
new Thread(() =>
{
    Console.In.ReadToEnd();
    server.Lifetime.StopApplication();
})
{ IsBackground = true }.Start();
await server.WaitForShutdownAsync();
