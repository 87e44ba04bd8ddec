using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace EdaGrpc.Server.Tests;

/// <summary>Stands in, on loopback, for something that the server calls.</summary>
internal static class MockServer
{
    public static async Task<WebApplication> StartAsync(HttpProtocols protocols, Action<WebApplication> map)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = protocols));
        builder.Services.AddRouting();
        var app = builder.Build();
        map(app);
        await app.StartAsync(Soon);
        return app;
    }
}
